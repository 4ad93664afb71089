// A solution counts modes from 0 within each node. A pass numbers them through the whole instance.
import { type Demands, lastFinish } from '@netplan/graph/internal/network';
import type { Instance, Solution } from './instance';
import { usableModes } from './usable-modes';

export function instanceModes({ firstMode }: Instance, mode: Int32Array): Int32Array {
  return mode.map((own, node) => firstMode[node] + own);
}

export function nodeModes({ firstMode }: Instance, mode: Int32Array): Int32Array {
  return mode.map((chosen, node) => chosen - firstMode[node]);
}

export function durationsIn({ duration, firstMode, modeDuration }: Instance, mode: Int32Array): Float64Array {
  return duration.map((_, node) => modeDuration[firstMode[node] + mode[node]]);
}

/** For methods that minimise the makespan of an instance without calendars. */
export function plainSolution(instance: Instance, start: Float64Array, mode: Int32Array): Solution {
  const duration = durationsIn(instance, mode);
  const makespan = lastFinish(start, duration);
  return { value: makespan, makespan, start, finish: duration.map((length, node) => start[node] + length), mode };
}

/** Per node, its usable modes, numbered through the instance, in the order of `compare`. */
export function modesByNode(instance: Instance, compare: (mode: number, other: number) => number): number[][] {
  const { nodeCount, firstMode } = instance;
  const usable = usableModes(instance);
  return Array.from({ length: nodeCount }, (_, node) =>
    Array.from({ length: firstMode[node + 1] - firstMode[node] }, (_, mode) => firstMode[node] + mode)
      .filter((mode) => usable?.[mode])
      .sort(compare),
  );
}

export function cheapestFirst(instance: Instance): number[][] {
  const { modeCost, modeDuration } = instance;
  return modesByNode(instance, (a, b) => modeCost[a] - modeCost[b] || modeDuration[a] - modeDuration[b]);
}

type Uses = Pick<Demands, 'firstUse' | 'useResource' | 'useUnits' | 'useSpan'>;

/**
 * Other uses for the same modes. For each mode, `rewrite` adds them by rising resource; each has the span of the old
 * use that it is `like`, or else lasts the whole task.
 */
export function rewriteUses(
  { firstMode, useSpan }: Demands,
  rewrite: (mode: number, node: number, add: (resource: number, units: number, like?: number) => void) => void,
): Uses {
  const firstUse = new Int32Array(firstMode[firstMode.length - 1] + 1);
  const [resources, amounts, from, to]: number[][] = [[], [], [], []];
  const add = (resource: number, units: number, like = -1): void => {
    resources.push(resource);
    amounts.push(units);
    if (useSpan === undefined) return;
    from.push(useSpan.from[like] ?? 0);
    to.push(useSpan.to[like] ?? Infinity);
  };
  for (let node = 0; node + 1 < firstMode.length; node++) {
    for (let mode = firstMode[node]; mode < firstMode[node + 1]; mode++) {
      rewrite(mode, node, add);
      firstUse[mode + 1] = resources.length;
    }
  }
  const hasSpans = from.some((begin, use) => begin > 0 || to[use] < Infinity);
  return {
    firstUse,
    useResource: new Int32Array(resources),
    useUnits: new Float64Array(amounts),
    useSpan: hasSpans ? { from: new Float64Array(from), to: new Float64Array(to) } : undefined,
  };
}

export function filterUses(demands: Demands, keep: (use: number, mode: number, node: number) => boolean): Uses {
  const { firstUse, useResource, useUnits } = demands;
  return rewriteUses(demands, (mode, node, add) => {
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++)
      if (keep(use, mode, node)) add(useResource[use], useUnits[use], use);
  });
}
