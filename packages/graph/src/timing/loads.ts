// Who holds which units when, and where that is more than there is. O(uses log uses).
import type { Overload } from '../analysis/analysis';
import { clearlyLess, tidy } from '../core/tolerance';
import type { Demands } from '../network/demands';
import type { Resource } from '../plan/plan';
import type { Timing } from './timing';

/** The units of one renewable resource that a task holds, from one instant to another. */
export interface Holding {
  node: number;
  units: number;
  from: number;
  to: number;
  /** The task's working days before it takes the units, and up to when it keeps them; Infinity is its finish. */
  fromDay: number;
  toDay: number;
}

/** Holds from `time` up to the next step. */
export interface LoadStep {
  time: number;
  /** The units at work. */
  units: number;
  capacity: number;
}

/**
 * Per resource, in the order of the tasks. `mode` counts from 0 within each node. A work task holds `crewOf` it, by
 * default the least that it can do with.
 */
export function holdingsOf(
  timing: Timing,
  demands: Demands,
  mode?: Int32Array,
  crewOf = (node: number): number => timing.network.plan.tasks[node].work?.minUnits ?? 1,
): Holding[][] {
  const { firstMode, firstUse, useResource, useUnits, useSpan, renewable, workResource } = demands;
  const holdings = Array.from(renewable, (): Holding[] => []);
  const hold = (node: number, resource: number, units: number, fromDay: number, toDay: number): void => {
    const [start, finish] = [timing.start[node], timing.finish[node]];
    const from = fromDay === 0 ? start : timing.add(node, start, fromDay);
    const to = toDay === Infinity ? finish : Math.min(finish, timing.add(node, start, toDay));
    if (renewable[resource] && to > from)
      holdings[resource].push({ node, units, from, to, fromDay, toDay: to < finish ? toDay : Infinity });
  };
  for (let node = 0; node < timing.network.taskCount; node++) {
    if (!timing.isPending(node)) continue;
    const chosen = firstMode[node] + (mode?.[node] ?? 0);
    for (let use = firstUse[chosen]; use < firstUse[chosen + 1]; use++)
      hold(node, useResource[use], useUnits[use], useSpan?.from[use] ?? 0, useSpan?.to[use] ?? Infinity);
    if (workResource[node] >= 0) hold(node, workResource[node], crewOf(node), 0, Infinity);
  }
  return holdings;
}

/** In instants; the first step begins at -Infinity. */
export function loadSteps(
  timing: Pick<Timing, 'instantAt' | 'tolerance'>,
  { capacity, capacityChanges = [] }: Resource,
  holdings: readonly Pick<Holding, 'units' | 'from' | 'to'>[],
): LoadStep[] {
  const changes = new Map<number, { units: number; holders: number; capacity?: number }>();
  const changeAt = (time: number): { units: number; holders: number; capacity?: number } => {
    const change = changes.get(time) ?? { units: 0, holders: 0, capacity: undefined };
    if (change.units === 0) changes.set(time, change);
    return change;
  };
  changeAt(-Infinity).capacity = capacity;
  for (const change of capacityChanges)
    changeAt(change.time === 0 ? -Infinity : timing.instantAt(change.time)).capacity = change.capacity;
  for (const { units, from, to } of holdings) {
    const [taken, returned] = [changeAt(from), changeAt(to)];
    taken.units += units;
    taken.holders++;
    returned.units -= units;
    returned.holders--;
  }
  const steps: LoadStep[] = [];
  let [units, holders, available] = [0, 0, capacity];
  Float64Array.from(changes.keys())
    .sort()
    .forEach((time, index, times) => {
      const change = changeAt(time);
      holders += change.holders;
      // Counting the holders leaves no rounding error on an idle resource.
      units = holders === 0 ? 0 : tidy(units + change.units, available);
      available = change.capacity ?? available;
      const last = steps.at(-1);
      if (times[index + 1] <= time + timing.tolerance || (last?.capacity === available && last.units === units)) return;
      steps.push({ time, units, capacity: available });
    });
  return steps;
}

/** The number of leading items that pass a test, in a list where those come first. */
export function countLeading<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let low = 0;
  for (let high = items.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (passes(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

function overloadsOf(timing: Timing, resource: Resource, holdings: Holding[]): Overload[] {
  const { tolerance } = timing;
  const found: Overload[] = [];
  loadSteps(timing, resource, holdings).forEach(({ time, units, capacity }, step, steps) => {
    if (!clearlyLess(capacity, units)) return;
    const [last, to] = [found.at(-1), steps[step + 1]?.time ?? Infinity];
    // A night or a weekend does not end an overload.
    if (last?.capacity === capacity && timing.timeAt(last.to) === timing.timeAt(time))
      Object.assign(last, { to, units: Math.max(last.units, units) });
    else found.push({ resource: resource.id, from: time, to, units, capacity, tasks: [] });
  });
  for (const { node, from, to } of found.length > 0 ? holdings : []) {
    let index = countLeading(found, (overload) => overload.to <= from + tolerance);
    for (; found[index]?.from < to - tolerance; index++) found[index].tasks.push(timing.network.plan.tasks[node].id);
  }
  return found.map((overload) => {
    const [from, to] = [timing.dateAt(overload.from), timing.dateAt(overload.to)];
    const times = { from: timing.timeAt(overload.from), to: timing.timeAt(overload.to) };
    return { ...overload, ...times, ...(from && to && { dates: { from, to } }) };
  });
}

/** By resource, and then by time. */
export function findOverloads(timing: Timing, holdings: Holding[][]): Overload[] {
  return (timing.network.plan.resources ?? []).flatMap((stated, resource) =>
    overloadsOf(timing, stated, holdings[resource]),
  );
}
