import type { Plan } from '@netplan/graph';
import { timeCost } from '@netplan/graph/internal/network';
import { usableModes } from '../bounds/usable-modes';
import type { Problem, Solution } from '../model/problem';

/** The objective is the modes' cost plus what the duration costs under `tariff`. */
export interface CostProblem {
  problem: Problem;
  /** In the plan's units. Empty when the goal is the least direct cost. */
  tariff: Pick<Plan, 'indirectCost' | 'dueDate'>;
  /** Whether `problem` has a best schedule of the plan among its own, so that its bounds hold for the plan. */
  isExact: boolean;
  /** No schedule of `problem` is shorter. */
  leastDuration: number;
}

export function durationCost({ problem, tariff }: CostProblem, duration: number): number {
  return timeCost(tariff, duration * problem.timeUnit);
}

export function directCost({ firstMode, modeCost }: Problem, mode: Int32Array): number {
  return mode.reduce((sum, chosen, node) => sum + modeCost[firstMode[node] + chosen], 0);
}

export function priced(costProblem: CostProblem, solution: Solution): Solution {
  const cost = directCost(costProblem.problem, solution.mode) + durationCost(costProblem, solution.duration);
  return { ...solution, cost };
}

/** Per node, its usable modes, numbered through the problem, in the order of `compare`. */
export function modesByNode(problem: Problem, compare: (mode: number, other: number) => number): number[][] {
  const { nodeCount, firstMode } = problem;
  const usable = usableModes(problem);
  return Array.from({ length: nodeCount }, (_, node) =>
    Array.from({ length: firstMode[node + 1] - firstMode[node] }, (_, mode) => firstMode[node] + mode)
      .filter((mode) => usable?.[mode])
      .sort(compare),
  );
}

export function cheapestFirst(problem: Problem): number[][] {
  const { modeCost, modeDuration } = problem;
  return modesByNode(problem, (a, b) => modeCost[a] - modeCost[b] || modeDuration[a] - modeDuration[b]);
}

export function leastDirectCost(problem: Problem): number {
  return cheapestFirst(problem).reduce((sum, modes) => sum + problem.modeCost[modes[0]], 0);
}

/** The problem in which each node has only the given mode. */
export function inModes(problem: Problem, mode: Int32Array): Problem {
  const chosen = mode.map((own, node) => problem.firstMode[node] + own);
  const uses: number[] = [];
  const firstUse = new Int32Array(chosen.length + 1);
  chosen.forEach((kept, node) => {
    for (let use = problem.firstUse[kept]; use < problem.firstUse[kept + 1]; use++) uses.push(use);
    firstUse[node + 1] = uses.length;
  });
  const duration = Float64Array.from(chosen, (kept) => problem.modeDuration[kept]);
  return {
    ...problem,
    duration,
    firstMode: firstUse.map((_, node) => node),
    modeDuration: duration,
    modeCost: Float64Array.from(chosen, (kept) => problem.modeCost[kept]),
    firstUse,
    useResource: Int32Array.from(uses, (use) => problem.useResource[use]),
    useUnits: Float64Array.from(uses, (use) => problem.useUnits[use]),
  };
}

/** The problem with money as one more non-renewable resource: `spare` is what may be spent beyond the cheapest modes. */
export function withBudget(problem: Problem, spare: number): Problem {
  const { modeCost, resourceCount, firstMode } = problem;
  const firstUse = new Int32Array(problem.firstUse.length);
  const useResource: number[] = [];
  const useUnits: number[] = [];
  cheapestFirst(problem).forEach(([cheapest], node) => {
    for (let mode = firstMode[node]; mode < firstMode[node + 1]; mode++) {
      for (let use = problem.firstUse[mode]; use < problem.firstUse[mode + 1]; use++) {
        useResource.push(problem.useResource[use]);
        useUnits.push(problem.useUnits[use]);
      }
      if (modeCost[mode] > modeCost[cheapest]) {
        useResource.push(resourceCount);
        useUnits.push(modeCost[mode] - modeCost[cheapest]);
      }
      firstUse[mode + 1] = useResource.length;
    }
  });
  return {
    ...problem,
    resourceCount: resourceCount + 1,
    capacity: Float64Array.from([...problem.capacity, spare]),
    renewable: Uint8Array.from([...problem.renewable, 0]),
    capacitySteps: [...problem.capacitySteps, undefined],
    firstUse,
    useResource: Int32Array.from(useResource),
    useUnits: Float64Array.from(useUnits),
  };
}
