import { type FlowArc, NetplanError, type Plan } from '@netplan/graph';
import { clearlyLess, quote, Random, tidy } from '@netplan/graph/internal/core';
import { indexDemands, indexNetwork } from '@netplan/graph/internal/network';
import { type Arc, namedFlow, splitsUnit, unitsDrawn } from '../arcs';
import { type DoubleNetwork, indexDoubleNetwork } from '../double-network';
import { resourceNumber } from '../resource-number';
import { handOver } from '../routing/hand-over';
import { wholeAndParts } from '../routing/visits';
import { type Call, callsByResource } from './calls';
import { coverBound, coverInOrder, orderAlongMoves } from './covering-flow';
import { type Habit, walkAlongMoves } from './walk';

interface Sizing {
  /** `optimal` when `units` meets the bound. */
  status: 'optimal' | 'feasible';
  units: number;
  lowerBound: number;
  /** Of this resource alone. */
  flow: FlowArc[];
  reason?: undefined;
}

interface SizingFailure {
  /** `infeasible` when no number of units is enough. */
  status: 'infeasible' | 'unknown';
  reason: string;
  /** Absent if infeasible. */
  lowerBound?: number;
  units?: undefined;
  flow?: undefined;
}

/** What `fewestUnits` gives: a number of units with their flow, or a `reason`. */
export type FewestUnits = Sizing | SizingFailure;

/** The best flow that was found, with Infinity for its units if there is none, and a bound on the units of any. */
interface Bracket {
  bound: number;
  units: number;
  arcs: Arc[];
}

const MAX_CALLS = 1000;
const HABITS: Habit[] = ['linger', 'move-on', 'wander', 'wander'];
const MAX_ORDERS = 200;
/** All the orders that are tried look at about this many pairs of tasks. */
const PAIR_BUDGET = 2_000_000;

/** The calls in the order of a random walk along the moves. */
function walkOrder(model: DoubleNetwork, resource: number, calls: Call[], random: Random, habit: Habit): Call[] {
  const own = model.movements.map((_, other) => (other === resource ? calls : []));
  const key = Array.from(model.precedence.order, () => random.fraction());
  const shuffled = model.precedence.order.toSorted((a, b) => key[a] - key[b]);
  const order = orderAlongMoves(model, own, walkAlongMoves(model, own, shuffled, habit));
  const byTask = new Map(calls.map((call) => [call.task, call]));
  return [...order].flatMap((node) => byTask.get(node) ?? []);
}

function searchOrders(model: DoubleNetwork, resource: number, calls: Call[]): Bracket {
  const bound = coverBound(model, resource, calls);
  const random = new Random(1);
  const tries = Math.min(MAX_ORDERS, Math.max(2, PAIR_BUDGET / (calls.length ** 2 + model.precedence.nodeCount)));
  let best = { units: Infinity, arcs: [] as Arc[] };
  for (let attempt = 0; attempt < tries && clearlyLess(bound, best.units); attempt++) {
    const served = calls.filter(({ isOptional }) => !isOptional || (attempt > 0 && random.below(2) === 0));
    const order = walkOrder(model, resource, served, random, HABITS[attempt % HABITS.length]);
    const found = coverInOrder(model, resource, order);
    if (found !== undefined && clearlyLess(found.units, best.units)) best = found;
  }
  return { bound, ...best };
}

/** With every move allowed, the tasks can take turns. */
function takeTurns({ demands }: DoubleNetwork, resource: number, calls: Call[]): Bracket {
  const visits = calls
    .filter(({ isOptional }) => !isOptional)
    .map(({ task, min }, turn) => ({ task, units: min, start: turn, finish: turn + 1, isNeeded: true }));
  const bound = visits.reduce((max, { units }) => Math.max(max, units), 0);
  const arcs = handOver(resource, visits);
  if (!arcs.some((arc) => splitsUnit(demands, arc))) return { bound, units: bound, arcs };
  const apart = wholeAndParts(visits).flatMap((some) => handOver(resource, some));
  return { bound, units: unitsDrawn(apart), arcs: apart };
}

/**
 * The fewest units of a resource that serve all its tasks along the allowed moves, however long that takes and
 * whatever its capacity. A work task needs its `minUnits`, and a task with modes the demand of its first.
 */
export function fewestUnits(plan: Plan, resourceId: string): FewestUnits {
  const network = indexNetwork(plan);
  const resource = resourceNumber(plan, resourceId);
  const model = indexDoubleNetwork(network, indexDemands(network), 'growing');
  const calls = callsByResource(model, new Int32Array(network.nodeCount))[resource];
  const isRestricted = model.movements[resource].defaultTravel === Infinity;
  const name = quote(resourceId);
  if (isRestricted && calls.length > MAX_CALLS) {
    const message = `${name} has listed moves and ${calls.length} tasks; the limit for fewestUnits is ${MAX_CALLS}.`;
    throw new NetplanError({ code: 'too-large', message, ids: [resourceId] });
  }
  const { bound, units, arcs } = (isRestricted ? searchOrders : takeTurns)(model, resource, calls);
  if (bound === Infinity) {
    return { status: 'infeasible', reason: `No number of ${name} can serve all its tasks by the listed moves.` };
  }
  const lowerBound = tidy(bound);
  if (units === Infinity) {
    const reason = `No way was found for ${name} to serve all its tasks by the listed moves, though one may exist.`;
    return { status: 'unknown', lowerBound, reason };
  }
  return {
    status: clearlyLess(bound, units) ? 'feasible' : 'optimal',
    units: tidy(units),
    lowerBound,
    flow: namedFlow(plan, arcs),
  };
}
