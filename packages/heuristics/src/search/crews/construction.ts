// Greedy construction of a stretch of an activity list with crews, for the search to start from and to extend its window
// with. It goes from conflict to conflict like the parallel SGS, but weighs each task's priority against the trip to it.
// Tasks queue by their first resource, and only the heads of the queues are looked at: O(n × (log n + resources)).
import { MinHeap } from '@netplan/graph/internal/core';
import { travelTime } from '@netplan/graph/internal/network';
import type { CrewList } from '../../sgs/crews/crew-list';
import type { Dispatcher } from '../../sgs/crews/dispatcher';
import { GROUPS_IN_VIEW } from '../../sgs/crews/pool';

/** How far down a queue a conflict looks for a task that fits, or one nearer to the free units. */
const LOOKAHEAD = 24;
/** How many ranks past its end an extension looks for nodes. */
const HORIZON = 200;
const NOT_A_CANDIDATE = -1;

/** The lowest priority is served first, after adding `nearness` times the trip that the free units would have to make. */
export interface Policy {
  /** Per node. */
  priority: Float64Array;
  nearness: number;
}

export class Construction {
  /** Per resource, and one more for the nodes that need none. */
  private readonly queues: MinHeap[];
  /** The nodes whose predecessors are placed, by the time they are ready. */
  private readonly pending = new MinHeap();
  /** Per node: its predecessors that are still to be placed. */
  private readonly awaited: Int32Array;
  private readonly looked = new Int32Array(LOOKAHEAD);
  private now = 0;

  constructor(private readonly dispatcher: Dispatcher) {
    const { nodeCount, resourceCount } = dispatcher.schedule.instance;
    this.queues = Array.from({ length: resourceCount + 1 }, () => new MinHeap());
    this.awaited = new Int32Array(nodeCount).fill(NOT_A_CANDIDATE);
  }

  /** Builds the schedule in the given modes and crews, and writes the order into their list. */
  run(choices: CrewList, policy: Policy): void {
    this.dispatcher.schedule.reset();
    this.extend(choices, policy, 0, choices.list.length);
    if (this.dispatcher.schedule.instance.backLinks.length > 0) this.dispatcher.generate(choices);
  }

  /**
   * Goes on from a schedule that has the nodes before rank `from`, up to rank `to`. It picks from the next nodes of the
   * list, and those that it leaves keep their order.
   */
  extend(choices: CrewList, policy: Policy, from: number, to: number): void {
    const { successors } = this.dispatcher.schedule.instance;
    const { pending, awaited } = this;
    const candidates = choices.list.slice(from, to + HORIZON);
    this.begin(candidates, choices);
    for (let rank = from; rank < to; ) {
      while (pending.size > 0 && pending.topKey <= this.now) {
        const node = pending.pop();
        this.queues[this.queueOf(node, choices)].push(node, policy.priority[node]);
      }
      let node = this.takeNext(choices, policy);
      if (node < 0) {
        const next = this.nextConflict();
        if (next < Infinity || pending.size > 0) {
          this.now = next;
          continue;
        }
        node = this.takeByForce();
      }
      this.dispatcher.place(node, choices);
      choices.list[rank++] = node;
      awaited[node] = NOT_A_CANDIDATE;
      for (let link = successors.first[node]; link < successors.first[node + 1]; link++) {
        const next = successors.node[link];
        if (awaited[next] > 0 && --awaited[next] === 0) this.admit(next, choices);
      }
    }
    const left = candidates.filter((node) => awaited[node] !== NOT_A_CANDIDATE);
    choices.list.set(left, to);
    for (const node of left) awaited[node] = NOT_A_CANDIDATE;
  }

  private begin(candidates: Int32Array, choices: CrewList): void {
    const { first, node: predecessor } = this.dispatcher.schedule.instance.predecessors;
    const { awaited } = this;
    this.now = 0;
    this.pending.clear();
    for (const queue of this.queues) queue.clear();
    for (const node of candidates) {
      awaited[node] = 0;
      for (let link = first[node]; link < first[node + 1]; link++) {
        if (awaited[predecessor[link]] !== NOT_A_CANDIDATE) awaited[node]++;
      }
      if (awaited[node] === 0) this.admit(node, choices);
    }
  }

  /** The next time at which a task becomes ready or units come free. */
  private nextConflict(): number {
    let next = this.pending.topKey;
    for (const pool of this.dispatcher.schedule.pools) {
      const group = pool.freeBy(this.now);
      if (group < pool.count) next = Math.min(next, pool.freeAt[group]);
    }
    return next;
  }

  private admit(node: number, choices: CrewList): void {
    const { schedule } = this.dispatcher;
    schedule.open(node, choices.mode[node]);
    this.pending.push(node, schedule.ready);
  }

  private queueOf(node: number, choices: CrewList): number {
    const { firstMode, firstUse, useResource, renewable, workResource, resourceCount } =
      this.dispatcher.schedule.instance;
    if (choices.crew[node] > 0) return workResource[node];
    const mode = firstMode[node] + choices.mode[node];
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
      if (renewable[useResource[use]]) return useResource[use];
    }
    return resourceCount;
  }

  /** Removes and returns the best node that can be served now, or -1. */
  private takeNext(choices: CrewList, { priority, nearness }: Policy): number {
    const { queues, looked } = this;
    const { pools } = this.dispatcher.schedule;
    if (queues[pools.length].size > 0) return queues[pools.length].pop();
    let best = -1;
    let bestScore = Infinity;
    for (let resource = 0; resource < pools.length; resource++) {
      const queue = queues[resource];
      if (queue.size === 0 || pools[resource].freeAt[0] > this.now) continue;
      const rival = best;
      let count = 0;
      while (count < LOOKAHEAD && queue.size > 0 && (best < 0 || queue.topKey < bestScore)) {
        const node = queue.pop();
        looked[count++] = node;
        if (!this.canServe(node, choices)) continue;
        const score = priority[node] + (nearness && nearness * this.shortestTrip(resource, node));
        if (best >= 0 && score >= bestScore) continue;
        best = node;
        bestScore = score;
      }
      for (let index = 0; index < count; index++)
        if (looked[index] !== best) queue.push(looked[index], priority[looked[index]]);
      if (rival >= 0 && rival !== best) queues[this.queueOf(rival, choices)].push(rival, priority[rival]);
    }
    return best;
  }

  private canServe(node: number, choices: CrewList): boolean {
    const { schedule } = this.dispatcher;
    const { firstMode, firstUse, useResource, useUnits, renewable, workResource, crews } = schedule.instance;
    const mode = firstMode[node] + choices.mode[node];
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
      if (renewable[useResource[use]] && !schedule.hasFree(useResource[use], node, useUnits[use], this.now))
        return false;
    }
    return (
      choices.crew[node] === 0 || schedule.hasFree(workResource[node], node, crews.work[node]?.minUnits ?? 1, this.now)
    );
  }

  /** The trip of the nearest free units of a resource to a node. */
  private shortestTrip(resource: number, node: number): number {
    const { instance, pools } = this.dispatcher.schedule;
    const { holder, freeAt, count } = pools[resource];
    let trip = Infinity;
    for (let group = 0; group < Math.min(count, GROUPS_IN_VIEW) && freeAt[group] <= this.now; group++) {
      trip = Math.min(trip, travelTime(instance.crews.movements[resource], holder[group], node));
    }
    return trip;
  }

  /** When nothing can be served and nothing more will happen, the most urgent node takes forbidden moves. */
  private takeByForce(): number {
    const waiting = this.queues.filter(({ size }) => size > 0);
    return waiting.reduce((best, queue) => (queue.topKey < best.topKey ? queue : best)).pop();
  }
}
