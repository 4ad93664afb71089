// A Lagrangian bound on cost from the load of one resource. A project lasts at least its work on the resource over the
// capacity. Put a price on that rule, and each task picks its mode alone; any price gives a bound, and bisection finds
// the best. It is strong just where the bound without resources is weak. O(resources tried × halvings × modes).
import { timeCost } from '@netplan/graph/internal/network';
import { unitsOf } from '../bounds/usable-modes';
import { type CostProblem, cheapestFirst } from './problem';

const RESOURCES_TRIED = 4;
const HALVINGS = 30;

interface Dual {
  bound: number;
  /** By how much the work overruns the duration; a higher price helps while this is positive. */
  overrun: number;
}

/** `work` is per mode, in the plan's time. `ends` are the durations at which the best one may lie. */
function dualAt(
  costProblem: CostProblem,
  options: number[][],
  work: Float64Array,
  ends: number[],
  price: number,
): Dual {
  const { modeCost } = costProblem.problem;
  const endCost = (end: number): number => timeCost(costProblem.tariff, end) - price * end;
  const end = ends.reduce((best, other) => (endCost(other) < endCost(best) ? other : best));
  const dual = { bound: endCost(end), overrun: -end };
  for (const modes of options) {
    let best = modes[0];
    for (const mode of modes)
      if (modeCost[mode] + price * work[mode] < modeCost[best] + price * work[best]) best = mode;
    dual.bound += modeCost[best] + price * work[best];
    dual.overrun += work[best];
  }
  return dual;
}

/** Above this price no task changes its mode any more. */
function steepestSlope({ problem: { modeCost } }: CostProblem, options: number[][], work: Float64Array): number {
  let steepest = 0;
  for (const modes of options) {
    const leanest = modes.reduce((best, mode) => (work[mode] < work[best] ? mode : best));
    for (const mode of modes) {
      const saved = work[mode] - work[leanest];
      if (saved > 0) steepest = Math.max(steepest, (modeCost[leanest] - modeCost[mode]) / saved);
    }
  }
  return steepest;
}

function busiestResources({ problem }: CostProblem): number[] {
  const { modeDuration, firstUse, useResource, useUnits, capacity, renewable } = problem;
  const load = new Float64Array(capacity.length);
  modeDuration.forEach((duration, mode) => {
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) load[useResource[use]] += duration * useUnits[use];
  });
  return [...load.keys()]
    .filter((resource) => renewable[resource] && capacity[resource] > 0)
    .sort((a, b) => load[b] / capacity[b] - load[a] / capacity[a])
    .slice(0, RESOURCES_TRIED);
}

/** No schedule that ends by the deadline, which is in the plan's time, has a lower objective. */
export function workBound(costProblem: CostProblem, deadline?: number): number {
  const { problem, tariff, leastDuration } = costProblem;
  const options = cheapestFirst(problem);
  const least = leastDuration * problem.timeUnit;
  const ends = [least, Math.max(least, deadline ?? tariff.dueDate?.time ?? 0)];
  let bound = dualAt(costProblem, options, problem.modeDuration, ends, 0).bound;
  for (const resource of busiestResources(costProblem)) {
    const perUnit = problem.timeUnit / problem.capacity[resource];
    const work = problem.modeDuration.map((duration, mode) => duration * unitsOf(problem, mode, resource) * perUnit);
    // Without a deadline, a price above what time costs would make an endless project the best.
    const timePrice = (tariff.indirectCost ?? 0) + (tariff.dueDate?.penalty ?? 0);
    let [low, high] = [0, deadline === undefined ? timePrice : steepestSlope(costProblem, options, work)];
    for (let halving = 0, price = high; halving < HALVINGS && low < high; halving++, price = (low + high) / 2) {
      const dual = dualAt(costProblem, options, work, ends, price);
      const rounding = Number.EPSILON * options.length * price * (ends[1] + Math.abs(dual.overrun));
      bound = Math.max(bound, dual.bound - rounding);
      if (dual.overrun > 0) low = price;
      else high = price;
    }
  }
  return bound;
}
