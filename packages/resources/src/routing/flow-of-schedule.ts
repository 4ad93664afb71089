import { type FlowArc, NetplanError, type Plan, type Resource, type Schedule, type Work } from '@netplan/graph';
import { clearlyLess, quote, tidy, toleranceAt } from '@netplan/graph/internal/core';
import {
  ANYWHERE,
  DEPOT,
  type Demands,
  indexDemands,
  indexMovements,
  indexNetwork,
  largestCrew,
  type Movement,
  peakCapacity,
  travelTime,
  workSpeed,
} from '@netplan/graph/internal/network';
import { type Arc, namedFlow, splitsUnit, unitsDrawn } from '../arcs';
import { readTimes } from '../timetable';
import { findOverload, handOver } from './hand-over';
import { leastTravel } from './least-travel';
import { neededOf, type Visit, visitsByResource, wholeAndParts } from './visits';

interface RoutingSolution {
  /**
   * `optimal`: no flow travels less. `feasible` arises where units might pass through a milestone or join a work task
   * late, of which not every way is tried.
   */
  status: 'optimal' | 'feasible';
  flow: FlowArc[];
  /** Summed over units, with the trips to the end depots. */
  travelTime: number;
  reason?: undefined;
  unserved?: undefined;
}

interface RoutingFailure {
  /** `infeasible`: there is no flow. `unknown` arises where `feasible` would. */
  status: 'infeasible' | 'unknown';
  reason: string;
  /** The resource, and the first task that it fails to serve. */
  unserved: { resource: string; task: string };
  flow?: undefined;
  travelTime?: undefined;
}

/** What `flowOfSchedule` gives: a flow, or a `reason`. */
export type Routing = RoutingSolution | RoutingFailure;

interface Failure {
  reason: string;
  task: number;
}

/** With up to so many milestones that have demands, every choice of those to call at is tried. */
const MAX_WAYPOINTS = 6;

/** The smallest steady crew that does the work between these times. */
function steadyCrew(id: string, work: Work, capacity: number, start: number, finish: number): number {
  if (work.amount === 0) return 0;
  const { speed = 1, minUnits = 1 } = work;
  const sizes = Array.isArray(speed)
    ? speed.map((_, index) => Math.max(minUnits, index + 1))
    : [Math.round(work.amount / speed / (finish - start))];
  const fits = (units: number): boolean =>
    units <= largestCrew(work, capacity) &&
    Math.abs(start + work.amount / workSpeed(work, units) - finish) <= 2 * toleranceAt(finish);
  const crew = sizes.find(fits);
  if (crew !== undefined) return crew;
  const message = `No crew of one size does the work of ${quote(id)} from ${start} to ${finish}, and times alone do not tell how a crew grew. Keep the flow that came with the schedule.`;
  throw new NetplanError({ code: 'unsupported', message, ids: [id] });
}

/** The first visit that cannot be served together with those before it, by bisection. */
function explainFailure(plan: Plan, resource: number, movement: Movement, visits: Visit[]): Failure {
  const stated = (plan.resources ?? [])[resource];
  const capacity = peakCapacity(stated);
  const openEnded = { ...movement, endDepot: ANYWHERE };
  let low = 0;
  for (let high = visits.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (leastTravel(resource, openEnded, capacity, visits.slice(0, middle + 1)) === undefined) high = middle;
    else low = middle + 1;
  }
  const name = quote(stated.id);
  if (low < visits.length) {
    const { task, units, start } = visits[low];
    const reason = `The ${units} of ${name} that ${quote(plan.tasks[task].id)} needs at ${tidy(start)} cannot get there in time by the allowed moves.`;
    return { reason, task };
  }
  const { task } = visits.findLast((visit) => travelTime(movement, visit.task, DEPOT) === Infinity) ?? visits[low - 1];
  return {
    reason: `Not all of ${name} can reach the end depot by the allowed moves, for example from ${quote(plan.tasks[task].id)}.`,
    task,
  };
}

function travelOf(movement: Movement, arcs: Arc[]): number {
  return arcs.reduce((sum, { from, to, units }) => sum + units * travelTime(movement, from, to), 0);
}

/** The least travel over the choices of milestones to call at. */
function routeWithTravel(resource: number, stated: Resource, movement: Movement, visits: Visit[]): Arc[] | undefined {
  const waypoints = visits.filter((visit) => !visit.isNeeded);
  const bits = new Map(waypoints.map((visit, index) => [visit, waypoints.length > MAX_WAYPOINTS ? 1 : 1 << index]));
  let best: Arc[] | undefined;
  for (let choice = 0; choice < (waypoints.length > MAX_WAYPOINTS ? 2 : 2 ** waypoints.length); choice++) {
    const served = visits.filter((visit) => visit.isNeeded || (bits.get(visit) as number) & choice);
    const arcs = leastTravel(resource, movement, peakCapacity(stated), served);
    if (arcs !== undefined && (best === undefined || clearlyLess(travelOf(movement, arcs), travelOf(movement, best))))
      best = arcs;
  }
  return best;
}

function route(plan: Plan, demands: Demands, resource: number, movement: Movement, visits: Visit[]): Arc[] | Failure {
  const stated = (plan.resources ?? [])[resource];
  const routeSome = (some: Visit[]): Arc[] | undefined =>
    movement.isFree ? handOver(resource, neededOf(some)) : routeWithTravel(resource, stated, movement, some);
  const arcs = routeSome(visits);
  if (arcs === undefined) return explainFailure(plan, resource, movement, neededOf(visits));
  const split = arcs.find((arc) => splitsUnit(demands, arc));
  if (split === undefined) return arcs;
  const [whole, parts] = wholeAndParts(visits).map(routeSome);
  const apart = whole && parts && whole.concat(parts);
  if (apart !== undefined && !clearlyLess(peakCapacity(stated), unitsDrawn(apart))) return apart;
  const reason = `The work task ${quote(plan.tasks[split.to].id)} takes whole units of ${quote(stated.id)}, and other tasks have split them.`;
  return { reason, task: split.to };
}

/** Whether the search covers every flow: milestones at one moment have only been tried in one order. */
function isExhaustive(visits: Visit[]): boolean {
  const moments = visits.filter((visit) => visit.start === visit.finish).map(({ start }) => start);
  return moments.length <= MAX_WAYPOINTS && new Set(moments).size === moments.length;
}

/**
 * Who goes where in a given schedule, with the least travel, or the first task that cannot be served. Links are not
 * looked at. A work task gets the smallest crew of one size that matches its times.
 */
export function flowOfSchedule(plan: Plan, schedule: Schedule): Routing {
  const network = indexNetwork(plan);
  const demands = indexDemands(network);
  const movements = indexMovements(network);
  const times = readTimes(network, schedule);
  const crew = plan.tasks.map(({ id, work }, task) =>
    work === undefined
      ? 0
      : steadyCrew(id, work, demands.capacity[demands.workResource[task]], times.start[task], times.finish[task]),
  );
  const worked = new Set(demands.workResource);
  const routing: RoutingSolution = { status: 'optimal', flow: [], travelTime: 0 };
  const flows: Arc[][] = [];
  for (const [resource, visits] of visitsByResource(demands, { ...times, crew }).entries()) {
    const stated = (plan.resources ?? [])[resource];
    const movement = movements[resource];
    const overload = findOverload(stated, neededOf(visits));
    const isCertain = !worked.has(resource) && (overload !== undefined || movement.isFree || isExhaustive(visits));
    const arcs = overload ?? route(plan, demands, resource, movement, visits);
    if (!Array.isArray(arcs)) {
      const unserved = { resource: stated.id, task: plan.tasks[arcs.task].id };
      return { status: isCertain ? 'infeasible' : 'unknown', reason: arcs.reason, unserved };
    }
    const travel = travelOf(movement, arcs);
    if (travel > 0 && !isCertain) routing.status = 'feasible';
    routing.travelTime = tidy(routing.travelTime + travel);
    flows.push(arcs);
  }
  return { ...routing, flow: namedFlow(plan, flows.flat()) };
}
