// The bounds that need no search: critical path, load, and packing of tasks that exclude each other.
// O((uses + links) log n), plus a capped search for cliques in small problems.
import { clearlyLess, toleranceAt } from '@netplan/graph/internal/core';
import type { Problem } from '../model/problem';
import { longCliques } from './exclusion';
import { type HeadsAndTails, headsAndTails } from './heads-and-tails';
import { loadBound, steadySupply, steppedSupply } from './load';
import { leastOverModes, overspending, unitsOf, usableModes, usersByResource } from './usable-modes';

const MOST_SLOTS = 3;

/** No valid schedule is shorter than this, in the problem's units. Infinity proves that there is none. */
export function staticBound(problem: Problem): number {
  const usable = usableModes(problem);
  return usable === undefined ? Infinity : boundWithModes(problem, usable);
}

/** The same for the schedules that keep to the modes marked in `usable`, of which each node has at least one. */
export function boundWithModes(problem: Problem, usable: Uint8Array): number {
  const times = headsAndTails(problem, usable);
  if (times.earlyFinish.some((finish, node) => clearlyLess(problem.deadline[node], finish))) return Infinity;

  const criticalPath = times.earlyFinish.reduce((last, finish) => Math.max(last, finish), 0);
  const load = usersByResource(problem).reduce(
    (bound, users, resource) => Math.max(bound, resourceBound(problem, usable, times, resource, users)),
    cliqueBound(problem, usable, times),
  );
  const rounding = toleranceAt(load) + (Number.isFinite(load) ? load * Number.EPSILON * problem.nodeCount : 0);
  return Math.max(criticalPath, problem.wholeTimes ? Math.ceil(load - rounding) : load);
}

function resourceBound(
  problem: Problem,
  usable: Uint8Array,
  times: HeadsAndTails,
  resource: number,
  users: number[],
): number {
  const capacity = problem.capacity[resource];
  const least = (measure: (units: number, duration: number) => number): number[] => {
    const ofMode = (mode: number): number => measure(unitsOf(problem, mode, resource), problem.modeDuration[mode]);
    return users.map((node) => leastOverModes(problem, usable, node, ofMode));
  };
  if (!problem.renewable[resource]) return overspending(problem, usable, resource, users) === undefined ? 0 : Infinity;
  if (capacity === 0) return 0;

  users.sort((a, b) => times.head[a] - times.head[b]);
  const steps = problem.capacitySteps[resource];
  const work = least((units, duration) => units * duration);
  let bound = loadBound(users, work, times, steps ? steppedSupply(steps) : steadySupply(capacity));
  // Of tasks that each want more than 1/(k + 1) of the capacity, only k run at once.
  for (let slots = 1; slots <= MOST_SLOTS; slots++) {
    const share = (capacity + 2 * toleranceAt(capacity)) / (slots + 1);
    const slotWork = least((units, duration) => Math.floor(units / share) * duration);
    bound = Math.max(bound, loadBound(users, slotWork, times, steadySupply(slots)));
  }
  return bound;
}

function cliqueBound(problem: Problem, usable: Uint8Array, times: HeadsAndTails): number {
  const { head, shortest } = times;
  return longCliques(problem, usable, shortest).reduce((bound, clique) => {
    const work = clique.sort((a, b) => head[a] - head[b]).map((node) => shortest[node]);
    return Math.max(bound, loadBound(clique, work, times, steadySupply(1)));
  }, 0);
}
