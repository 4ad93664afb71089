import { type FlowArc, NetplanError, type Plan } from '@netplan/graph';
import { clearlyLess, MinHeap, quote, Random, tidy } from '@netplan/graph/core';
import { indexDemands, indexNetwork } from '@netplan/graph/network';
import { type Arc, namedFlow } from '../arcs';
import { type DoubleNetwork, indexDoubleNetwork } from '../double-network';
import { DEPOT, travelTime } from '../movement';
import { resourceNumber } from '../resource-number';
import { handOver } from '../routing/hand-over';
import { type Call, callsOn } from './calls';
import { coverBound, coverInOrder } from './covering-flow';

export interface FewestUnits {
  /** `optimal` when `units` meets the bound; `infeasible` when no number of units is enough. */
  status: 'optimal' | 'feasible' | 'infeasible' | 'unknown';
  /** Absent if there is no answer. */
  units?: number;
  /** Absent if infeasible. */
  lowerBound?: number;
  /** Of this resource alone. */
  flow: FlowArc[];
  reason?: string;
}

const MOST_CALLS = 1000;
const MOST_ORDERS = 200;
/** All the orders that are tried look at about this many pairs of tasks. */
const PAIR_BUDGET = 2_000_000;

/** The calls by rising key, as far as the links allow. */
function orderCalls({ precedence }: DoubleNetwork, calls: Call[], key: number[]): Call[] {
  const { predecessors, successors, nodeCount } = precedence;
  const positions = new Map(calls.map(({ task }, position) => [task, position]));
  const awaited = Int32Array.from(
    { length: nodeCount },
    (_, node) => predecessors.first[node + 1] - predecessors.first[node],
  );
  const eligible = new MinHeap();
  const admit = (node: number): void => eligible.push(node, key[positions.get(node) ?? -1] ?? -1);
  for (let node = 0; node < nodeCount; node++) if (awaited[node] === 0) admit(node);
  const ordered: Call[] = [];
  while (eligible.size > 0) {
    const node = eligible.pop();
    if (positions.has(node)) ordered.push(calls[positions.get(node) as number]);
    for (let link = successors.first[node]; link < successors.first[node + 1]; link++) {
      if (--awaited[successors.node[link]] === 0) admit(successors.node[link]);
    }
  }
  return ordered;
}

/** Per call, its place on random walks along the allowed moves, as a share from 0 up to 1. */
function walkOrder({ movements }: DoubleNetwork, resource: number, calls: Call[], random: Random): number[] {
  const place = calls.map(() => 0);
  const left = [...calls.keys()];
  const reachable = (from: number): number[] =>
    left.filter((next) => travelTime(movements[resource], from, calls[next].task) < Infinity);
  for (let at = DEPOT; left.length > 0; ) {
    const choices = [reachable(at), reachable(DEPOT), left].find((list) => list.length > 0) as number[];
    const next = choices[random.below(choices.length)];
    place[next] = 1 - left.length / calls.length;
    left.splice(left.indexOf(next), 1);
    at = calls[next].task;
  }
  return place;
}

function searchOrders(
  model: DoubleNetwork,
  resource: number,
  calls: Call[],
): { bound: number; units: number; arcs: Arc[] } {
  const { units: bound, rank } = coverBound(model, resource, calls);
  const random = new Random(1);
  const tries = Math.min(MOST_ORDERS, Math.max(2, PAIR_BUDGET / (calls.length ** 2 + model.precedence.nodeCount)));
  let best = { units: Infinity, arcs: [] as Arc[] };
  for (let attempt = 0; attempt < tries && clearlyLess(bound, best.units); attempt++) {
    const key = walkOrder(model, resource, calls, random).map((place, position) => rank[position] + place);
    const served = orderCalls(model, calls, key).filter(
      ({ isOptional }) => !isOptional || (attempt > 0 && random.below(2) === 0),
    );
    const found = coverInOrder(model, resource, served);
    if (found !== undefined && clearlyLess(found.units, best.units)) best = found;
  }
  return { bound, ...best };
}

/** With every move allowed, the tasks can take turns. */
function takeTurns(resource: number, calls: Call[]): { bound: number; units: number; arcs: Arc[] } {
  const visits = calls
    .filter(({ isOptional }) => !isOptional)
    .map(({ task, least }, turn) => ({ task, units: least, start: turn, finish: turn + 1, isNeeded: true }));
  const units = visits.reduce((most, visit) => Math.max(most, visit.units), 0);
  return { bound: units, units, arcs: handOver(resource, visits) };
}

/**
 * The fewest units of a resource that serve all its tasks along the allowed moves, however long that takes and
 * whatever its capacity. A work task needs its `minUnits`, and a task with modes the demand of its first.
 */
export function fewestUnits(plan: Plan, resourceId: string): FewestUnits {
  const network = indexNetwork(plan);
  const resource = resourceNumber(plan, resourceId);
  const model = indexDoubleNetwork(network, indexDemands(network), 'growing');
  const calls = callsOn(model, resource, new Int32Array(network.nodeCount));
  const isRestricted = model.movements[resource].defaultTravel === Infinity;
  const name = quote(resourceId);
  if (isRestricted && calls.length > MOST_CALLS) {
    const message = `${name} has listed moves and ${calls.length} tasks; the limit for fewestUnits is ${MOST_CALLS}.`;
    throw new NetplanError({ code: 'too-large', message, ids: [resourceId] });
  }
  const { bound, units, arcs } = isRestricted ? searchOrders(model, resource, calls) : takeTurns(resource, calls);
  if (bound === Infinity) {
    return {
      status: 'infeasible',
      flow: [],
      reason: `No number of ${name} can serve all its tasks by the listed moves.`,
    };
  }
  const lowerBound = tidy(bound);
  if (units === Infinity) {
    const reason = `No way was found for ${name} to serve all its tasks by the listed moves, though one may exist.`;
    return { status: 'unknown', lowerBound, flow: [], reason };
  }
  return {
    status: clearlyLess(bound, units) ? 'feasible' : 'optimal',
    units: tidy(units),
    lowerBound,
    flow: namedFlow(plan, arcs),
  };
}
