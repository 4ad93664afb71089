// Bounds that hold with crews. Leaving out travel and letting every work task go at top speed only shortens a schedule,
// so the plain bounds of that relaxation hold. Two things are added: no task starts before units can have come from the
// depot, and a work task takes at least as much of its resource as with its most efficient crew.
import type { Work } from '@netplan/graph';
import { MinHeap, toleranceAt } from '@netplan/graph/internal/core';
import { FROM_START, largestCrew, TO_FINISH, workSpeed } from '@netplan/graph/internal/network';
import { ANYWHERE, forEachListedMove, type Movement } from '@netplan/resources/internal/network';
import { staticBound } from '../bounds';
import { type HeadsAndTails, headsAndTails } from '../bounds/heads-and-tails';
import { loadBound, steadySupply } from '../bounds/load';
import { leastOverModes, unitsOf, usableModes } from '../bounds/usable-modes';
import type { Problem } from '../model/problem';
import { type CrewProblem, visitorsByResource } from './problem';

/** The least units × time in which some work can be done. */
function leastEffort(work: Work, capacity: number): number {
  const least = work.minUnits ?? 1;
  const most = Array.isArray(work.speed) ? Math.min(work.speed.length, largestCrew(work, capacity)) : least;
  let effort = (least * work.amount) / workSpeed(work, least);
  for (let units = least + 1; units <= most; units++)
    effort = Math.min(effort, (units * work.amount) / workSpeed(work, units));
  return effort;
}

/** The least units × time of a resource that a node takes. */
export function effortOf(problem: CrewProblem, usable: Uint8Array, node: number, resource: number): number {
  const work = problem.crews.work[node];
  if (work !== undefined && problem.workResource[node] === resource)
    return leastEffort(work, problem.capacity[resource]);
  return leastOverModes(problem, usable, node, (mode) => unitsOf(problem, mode, resource) * problem.modeDuration[mode]);
}

/** The soonest that a unit can be at each site, by way of any others (Dijkstra). */
function soonestArrivals(movement: Movement): (site: number) => number {
  const { depot, defaultTravel } = movement;
  if (depot === ANYWHERE || movement.isFree) return () => 0;
  const soonest = new Map([[depot, 0]]);
  const heap = new MinHeap();
  heap.push(depot, 0);
  while (heap.size > 0) {
    const time = heap.topKey;
    const site = heap.pop();
    if (time > (soonest.get(site) as number)) continue;
    forEachListedMove(movement, site, (next, travel) => {
      if (time + travel >= (soonest.get(next) ?? defaultTravel)) return;
      soonest.set(next, time + travel);
      heap.push(next, time + travel);
    });
  }
  return (site) => soonest.get(site) ?? defaultTravel;
}

/**
 * A plain problem whose best schedule is no longer. A work task that has its finish held back by one link and holds
 * others back by its start may gain by going slowly, so it is freed of the first.
 */
export function relax(problem: CrewProblem): Problem {
  const { crews, grain: _grain, ...plain } = problem;
  const { predecessors, successors, firstMode } = problem;
  const release = problem.release.slice();
  const everyMode = new Uint8Array(problem.modeDuration.length).fill(1);
  visitorsByResource(problem).forEach((visitors, resource) => {
    const movement = crews.movements[resource];
    const soonest = soonestArrivals(movement);
    for (const node of visitors) {
      const arrival = soonest(movement.site[node]);
      if (arrival < Infinity && effortOf(problem, everyMode, node, resource) > 0)
        release[node] = Math.max(release[node], arrival);
    }
  });
  const mayGoSlowly = (node: number): boolean =>
    crews.work[node] !== undefined &&
    successors.type.subarray(successors.first[node], successors.first[node + 1]).some((type) => type & FROM_START);
  const [lagIn, lagOut] = [predecessors.lag.slice(), successors.lag.slice()];
  const slow = Uint8Array.from(firstMode.subarray(1), (_, node) => Number(mayGoSlowly(node)));
  slow.forEach((isSlow, node) => {
    for (let link = predecessors.first[node]; isSlow && link < predecessors.first[node + 1]; link++) {
      if (predecessors.type[link] & TO_FINISH) lagIn[link] = -Infinity;
    }
  });
  successors.node.forEach((node, link) => {
    if (slow[node] && successors.type[link] & TO_FINISH) lagOut[link] = -Infinity;
  });
  return {
    ...plain,
    release,
    predecessors: { ...predecessors, lag: lagIn },
    successors: { ...successors, lag: lagOut },
  };
}

/**
 * Heads and tails that hold at any speed. By going slowly a work task starts sooner before a link to its finish, and
 * ends later after a link from its start, so it is given a second mode that takes for ever.
 */
export function crewHeadsAndTails(problem: CrewProblem, release: Float64Array, usable: Uint8Array): HeadsAndTails {
  const { nodeCount, modeDuration, workResource } = problem;
  const extremes = new Float64Array(2 * nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    const longest = -leastOverModes(problem, usable, node, (mode) => -modeDuration[mode]);
    extremes[2 * node] = leastOverModes(problem, usable, node, (mode) => modeDuration[mode]);
    extremes[2 * node + 1] = workResource[node] >= 0 && longest > 0 ? Infinity : longest;
  }
  const firstMode = problem.firstMode.map((_, node) => 2 * node);
  const everyMode = new Uint8Array(extremes.length).fill(1);
  return headsAndTails({ ...problem, release, firstMode, modeDuration: extremes }, everyMode);
}

/** The next multiple of the problem's grain, since some best schedule ends on one. */
export function roundUp({ grain }: CrewProblem, bound: number): number {
  return grain > 0 ? grain * Math.ceil((bound - toleranceAt(bound)) / grain) : bound;
}

/** No valid schedule is shorter than this. Infinity proves that there is none. */
export function crewBound(problem: CrewProblem, relaxed: Problem): number {
  const usable = usableModes(relaxed);
  let bound = staticBound(relaxed);
  if (usable === undefined || bound === Infinity) return Infinity;
  const times = crewHeadsAndTails(problem, relaxed.release, usable);
  const worked = new Set(problem.workResource);
  visitorsByResource(problem).forEach((visitors, resource) => {
    if (!worked.has(resource) || problem.capacity[resource] === 0) return;
    visitors.sort((a, b) => times.head[a] - times.head[b]);
    const efforts = visitors.map((node) => effortOf(problem, usable, node, resource));
    const isAllWork = visitors.every((node) => problem.workResource[node] === resource);
    const units = isAllWork ? Math.max(1, Math.floor(problem.capacity[resource])) : problem.capacity[resource];
    bound = Math.max(bound, loadBound(visitors, efforts, times, steadySupply(units)));
  });
  return roundUp(problem, bound);
}
