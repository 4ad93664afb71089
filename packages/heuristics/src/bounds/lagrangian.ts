// A Lagrangian bound on cost from the load of one resource. A project lasts at least its work on the resource over the
// capacity. Put a price on that rule, and each task picks its mode alone; any price gives a bound, and bisection finds
// the best. It is strong just where the bound without resources is weak. O(resources tried × halvings × modes).
import type { Instance } from '../model/instance';
import { cheapestFirst } from '../model/modes';
import { Evaluator, minModeValue } from '../model/objective';
import { heldTime, unitsOf } from '../model/usable-modes';

const RESOURCES_TRIED = 4;
const HALVINGS = 30;

interface Dual {
  bound: number;
  /** By how much the work overruns the duration; a higher price helps while this is positive. */
  overrun: number;
}

/** `work` is per mode. `ends` are the makespans at which the best one may lie. */
function dualAt(instance: Instance, options: number[][], work: Float64Array, ends: number[], price: number): Dual {
  const { modeCost } = instance;
  const evaluator = new Evaluator(instance);
  const endCost = (end: number): number => evaluator.ofMakespan(end) - price * end;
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
function steepestSlope({ modeCost }: Instance, options: number[][], work: Float64Array): number {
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

function busiestResources(instance: Instance): number[] {
  const { modeDuration, firstUse, useResource, useUnits, capacity, renewable } = instance;
  const load = new Float64Array(capacity.length);
  modeDuration.forEach((duration, mode) => {
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) load[useResource[use]] += duration * useUnits[use];
  });
  return [...load.keys()]
    .filter((resource) => renewable[resource] && capacity[resource] > 0)
    .sort((a, b) => load[b] / capacity[b] - load[a] / capacity[a])
    .slice(0, RESOURCES_TRIED);
}

/** No schedule has a lower value, given that none is shorter than `minMakespan`. */
export function lagrangianBound(instance: Instance, minMakespan: number): number {
  const { objective, timeUnit, timeOrigin } = instance;
  let bound = minModeValue(instance) + new Evaluator(instance).ofMakespan(minMakespan);
  if (objective.kind !== 'cost' || instance.calendars !== undefined || timeOrigin !== 0) return bound;
  const options = cheapestFirst(instance);
  const deadline = instance.deadline.reduce((last, time) => Math.max(last, time), 0);
  const dueTime = (objective.dueDate?.time ?? 0) / timeUnit;
  const ends = [minMakespan, dueTime, deadline]
    .filter(Number.isFinite)
    .map((end) => Math.max(minMakespan, Math.min(end, deadline)));
  for (const resource of busiestResources(instance)) {
    const work = instance.modeDuration.map(
      (_, mode) =>
        (heldTime(instance, mode, resource) * unitsOf(instance, mode, resource)) / instance.capacity[resource],
    );
    // Without a deadline, a price above what time costs would make an endless project the best.
    const timePrice = ((objective.indirectCost ?? 0) + (objective.dueDate?.penalty ?? 0)) * timeUnit;
    let [low, high] = [
      0,
      deadline === Infinity ? timePrice : Math.max(timePrice, steepestSlope(instance, options, work)),
    ];
    for (let halving = 0, price = high; halving < HALVINGS && low < high; halving++, price = (low + high) / 2) {
      const dual = dualAt(instance, options, work, ends, price);
      const rounding = Number.EPSILON * options.length * price * (Math.max(...ends) + Math.abs(dual.overrun));
      bound = Math.max(bound, dual.bound - rounding);
      if (dual.overrun > 0) low = price;
      else high = price;
    }
  }
  return bound;
}
