// Where listed moves lead round in circles, few orders of the tasks can be served at all. A greedy walk finds many of
// them: it goes on from where it is, and backs up only when it must. O(calls² + nodes + links).

import { DEPOT, travelTime } from '@netplan/graph/internal/network';
import type { DoubleNetwork } from '../double-network';
import type { Call } from './calls';

/** To `linger` is to do all that can be done at a site, as suits a ring; to `move-on` suits a hub; `wander` is neither. */
export type Habit = 'linger' | 'move-on' | 'wander';

/** Less than one stop either way. */
const COST_OF_STAYING: Record<Habit, number> = { linger: -0.5, 'move-on': 0.5, wander: 0 };

/** The way of one resource so far. */
class Trail {
  /** Per task that is still to be served: how many stops back a move leads to it. */
  private readonly distance: Map<number, number>;

  constructor(
    private readonly model: DoubleNetwork,
    private readonly resource: number,
    calls: Call[],
    private readonly habit: Habit,
  ) {
    this.distance = new Map(calls.map(({ task }) => [task, Infinity]));
    this.stopAt(DEPOT);
  }

  distanceTo(task: number): number {
    return this.distance.get(task) as number;
  }

  stopAt(task: number): void {
    this.distance.delete(task);
    const movement = this.model.movements[this.resource];
    for (const [next, stops] of this.distance) {
      const stays = movement.site[next] === (task === DEPOT ? movement.depot : movement.site[task]);
      const isAllowed = travelTime(movement, task, next) < Infinity;
      this.distance.set(next, isAllowed ? Number(stays) * COST_OF_STAYING[this.habit] : stops + 1);
    }
  }
}

/**
 * The nodes in an order of the links that follows the moves among some calls, per resource. `list` has every node, and
 * breaks ties.
 */
export function walkAlongMoves(
  model: DoubleNetwork,
  callsByResource: Call[][],
  list: Int32Array,
  habit: Habit,
): Int32Array {
  const { predecessors, successors } = model.precedence;
  const trails = new Map<number, Trail[]>();
  callsByResource.forEach((calls, resource) => {
    const trail = new Trail(model, resource, calls, habit);
    for (const { task } of calls) trails.set(task, [...(trails.get(task) ?? []), trail]);
  });
  const rank = new Int32Array(list.length);
  for (const [position, node] of list.entries()) rank[node] = position;
  const awaited = rank.map((_, node) => predecessors.first[node + 1] - predecessors.first[node]);
  const readyCalls = new Map<number, Trail[]>();
  const order: number[] = [];
  const admit = (node: number): void => {
    const own = trails.get(node);
    if (own === undefined) order.push(node);
    else readyCalls.set(node, own);
  };
  for (const node of list) if (awaited[node] === 0) admit(node);
  for (let done = 0; done < list.length; done++) {
    if (done === order.length) {
      const next = nearest(readyCalls, rank);
      for (const trail of trails.get(next) ?? []) trail.stopAt(next);
      readyCalls.delete(next);
      order.push(next);
    }
    for (let link = successors.first[order[done]]; link < successors.first[order[done] + 1]; link++) {
      if (--awaited[successors.node[link]] === 0) admit(successors.node[link]);
    }
  }
  return Int32Array.from(order);
}

function nearest(calls: Map<number, Trail[]>, rank: Int32Array): number {
  let best = -1;
  let min = Infinity;
  for (const [task, trails] of calls) {
    const distance = trails.reduce((max, trail) => Math.max(max, trail.distanceTo(task)), -Infinity);
    if (best >= 0 && (distance > min || (distance === min && rank[task] > rank[best]))) continue;
    best = task;
    min = distance;
  }
  return best;
}
