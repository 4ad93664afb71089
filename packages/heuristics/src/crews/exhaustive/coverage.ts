// What it proves to have tried every flow whose tasks come in one order with the links, each at its earliest times.
import { clearlyLess } from '@netplan/graph/internal/core';
import { FROM_START, startGap, TO_FINISH, workSpeed } from '@netplan/graph/internal/network';
import { crewRange, DEPOT, type Movement, travelTime } from '@netplan/resources/internal/network';
import type { CrewProblem } from '../problem';

/** Whether no trip is sooner or only possible by way of a third task, so that units never need to pass through one. */
export function isDirect(movement: Movement, visitors: number[]): boolean {
  const stops = [DEPOT, ...visitors];
  return stops.every((from) =>
    stops.every((to) => {
      const direct = travelTime(movement, from, to);
      if (direct === Infinity) return false;
      return (
        to === DEPOT ||
        visitors.every((via) => direct <= travelTime(movement, from, via) + travelTime(movement, via, to))
      );
    }),
  );
}

function lengthsOf({ firstMode, modeDuration }: CrewProblem, node: number): Float64Array {
  return modeDuration.subarray(firstMode[node], firstMode[node + 1]);
}

/** Whether a link lets no successor start before its predecessor, however long the two take. */
function keepsOrder(problem: CrewProblem, from: number, to: number, type: number, lag: number): boolean {
  if (type & TO_FINISH && problem.workResource[to] >= 0) return false;
  const shortest = type & FROM_START ? 0 : lengthsOf(problem, from).reduce((least, length) => Math.min(least, length));
  return (
    startGap(
      type,
      lag,
      shortest,
      lengthsOf(problem, to).reduce((most, length) => Math.max(most, length)),
    ) >= 0
  );
}

/**
 * Whether every valid flow, or one as good, follows some order of the links. It need not with a lead, nor if a task may
 * start before a unit joins it from a task that started later, nor among tasks that take no time.
 */
export function flowsFollowLinks(problem: CrewProblem, visitors: number[][], direct: boolean[]): boolean {
  const { first, node: successor, type, lag } = problem.successors;
  const isOptional = (node: number, resource: number): boolean => [-1, resource].includes(problem.workResource[node]);
  const waypoints = new Set(
    visitors.flatMap((nodes, resource) =>
      nodes.filter((node) => lengthsOf(problem, node).includes(0) && !(direct[resource] && isOptional(node, resource))),
    ),
  );
  if (type.every((kind, link) => kind === 0 && lag[link] >= 0)) return waypoints.size <= 1;
  const waitsForAll = problem.crews.crewRule === 'fixed' || problem.workResource.every((resource) => resource < 0);
  if (!waitsForAll || waypoints.size > 0) return false;
  return problem.order.every((node) => {
    for (let link = first[node]; link < first[node + 1]; link++) {
      if (!keepsOrder(problem, node, successor[link], type[link], lag[link])) return false;
    }
    return true;
  });
}

/** Whether a unit that arrives sooner never makes a task end later. With crowding it can, unless all are waited for. */
export function soonerIsBetter({ crews }: CrewProblem): boolean {
  if (crews.crewRule === 'fixed') return true;
  return crews.work.every((work, node) => {
    if (work === undefined || !Array.isArray(work.speed)) return true;
    const [least, most] = crewRange(crews, node);
    return work.speed.every(
      (speed, index) => index < least || index >= most || !clearlyLess(speed, workSpeed(work, index)),
    );
  });
}
