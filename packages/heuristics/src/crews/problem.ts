import type { Plan } from '@netplan/graph';
import { toleranceAt } from '@netplan/graph/internal/core';
import { indexDemands, type Network } from '@netplan/graph/internal/network';
import type { CrewRule } from '@netplan/resources';
import {
  type Arc,
  type DoubleNetwork,
  indexDoubleNetwork,
  movesFreely,
  refuseCapacityChanges,
} from '@netplan/resources/internal/network';
import { usersByResource } from '../bounds/usable-modes';
import { indexProblem } from '../model/index-problem';
import type { Problem, Solution } from '../model/problem';
import { commonUnit } from '../model/time-unit';

/**
 * A problem with work tasks, travel or forbidden moves, in the plan's own time. Read as a plain `Problem` it has
 * neither travel nor crews, and its work tasks go at top speed.
 */
export interface CrewProblem extends Problem {
  /** Its demands include those of tasks that take no time, which may pass units on. */
  crews: DoubleNetwork;
  /** Every time of some best schedule is a multiple of this; 0 if no such number is known. */
  grain: number;
}

export interface CrewSolution extends Solution {
  /** Per node. */
  finish: Float64Array;
  flow: Arc[];
}

/** Whether a valid plan has a work task, or uses a resource whose moves take time or are forbidden. */
export function needsCrews({ tasks, resources = [] }: Plan): boolean {
  const hindered = new Set(resources.filter((resource) => !movesFreely(resource)).map(({ id }) => id));
  const travels = ({ uses = {} }: { uses?: Record<string, number> }): boolean =>
    hindered.size > 0 && Object.entries(uses).some(([id, units]) => units > 0 && hindered.has(id));
  return tasks.some((task) => task.work !== undefined || travels(task) || task.modes?.some(travels));
}

export function indexCrewProblem(network: Network, crewRule: CrewRule): CrewProblem {
  const demands = indexDemands(network);
  const { useResource, workResource, modeDuration } = demands;
  refuseCapacityChanges(network.plan, (resource) => useResource.includes(resource) || workResource.includes(resource));
  const crews = indexDoubleNetwork(network, demands, crewRule);
  const travelTimes = crews.movements.flatMap(({ time, defaultTravel }) => [
    time,
    Float64Array.of(defaultTravel < Infinity ? defaultTravel : 0),
  ]);
  const hasWork = workResource.some((resource) => resource >= 0);
  const grain = hasWork
    ? undefined
    : commonUnit([modeDuration, network.predecessors.lag, network.release, ...travelTimes]);
  const wholeTimes = Number.isInteger(grain);
  return {
    ...indexProblem(network),
    ...crews.precedence,
    modeDuration,
    deadline: wholeTimes ? network.deadline.map((time) => Math.floor(time + toleranceAt(time))) : network.deadline,
    timeUnit: 1,
    wholeTimes,
    capacitySteps: crews.movements.map(() => undefined),
    crews,
    grain: grain ?? 0,
  };
}

/** Per resource, the tasks that may get units of it. None for a non-renewable resource. */
export function visitorsByResource(problem: CrewProblem): number[][] {
  const { demands } = problem.crews;
  const visitors = usersByResource({ ...problem, ...demands });
  demands.workResource.forEach((resource, node) => {
    if (resource >= 0) visitors[resource].push(node);
  });
  return visitors.map((nodes, resource) => (demands.renewable[resource] ? nodes : []));
}
