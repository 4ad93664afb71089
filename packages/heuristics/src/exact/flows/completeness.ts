// When the flow tree is a proof. It tries every flow that forms no cycle with the links, and starts every task as early as
// that flow allows. Some plans have a better schedule outside that set.
import { clearlyLess } from '@netplan/graph/internal/core';
import { DEPOT, type Movement, travelTime, workSpeed } from '@netplan/graph/internal/network';
import { crewRange } from '@netplan/resources/internal/network';
import { hasWorkTasks } from '../../model/crews';
import type { CrewInstance } from '../../model/instance';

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

function lengthsOf({ firstMode, modeDuration }: CrewInstance, node: number): Float64Array {
  return modeDuration.subarray(firstMode[node], firstMode[node + 1]);
}

/**
 * Whether some best flow forms no cycle with the links, none of which lets a successor start first. It may form one if
 * a unit joins a task from one that started later, if tasks hold units for a part of their time, or among milestones.
 */
export function flowsFollowLinks(instance: CrewInstance, visitors: number[][], direct: boolean[]): boolean {
  const { type } = instance.successors;
  if (instance.crews.demands.useSpan !== undefined) return false;
  const isOptional = (node: number, resource: number): boolean => [-1, resource].includes(instance.workResource[node]);
  const waypoints = new Set(
    visitors.flatMap((nodes, resource) =>
      nodes.filter(
        (node) => lengthsOf(instance, node).includes(0) && !(direct[resource] && isOptional(node, resource)),
      ),
    ),
  );
  if (instance.backLinks.length === 0 && type.every((kind) => kind === 0)) return waypoints.size <= 1;
  return waypoints.size === 0 && (instance.crews.crewRule === 'fixed' || !hasWorkTasks(instance));
}

/** Whether a flow's earliest times are valid if any are. A task may have to wait for other units to leave, or for its week. */
export function earliestIsValid({ capacitySteps, noWait, calendars, backLinks }: CrewInstance): boolean {
  const neverFalls = capacitySteps.every(
    (steps) => !steps?.capacity.some((units, step) => units < steps.capacity[step - 1]),
  );
  return neverFalls && noWait.length === 0 && (calendars === undefined || backLinks.length === 0);
}

/** Whether a unit that arrives sooner never makes a task end later. With crowding it can, unless all are waited for. */
export function soonerIsBetter({ crews }: CrewInstance): boolean {
  if (crews.crewRule === 'fixed') return true;
  return crews.work.every((work, node) => {
    if (work === undefined || !Array.isArray(work.speed)) return true;
    const [min, max] = crewRange(crews, node);
    return work.speed.every(
      (speed, index) => index < min || index >= max || !clearlyLess(speed, workSpeed(work, index)),
    );
  });
}
