// Local search that puts higher priorities first without making a schedule longer, on plans of any size. A move takes a
// run of one resource's tasks out of the schedule and puts them back by priority, while the rest stays, or follows where
// links require it. Runs that fail are halved, and neighbours are swapped last. A move costs about as much as its run,
// so a round is O(uses × log uses).
import { clearlyLess, MinHeap } from '@netplan/graph/internal/core';
import { neighbours } from '@netplan/graph/internal/timing';
import type { Instance, Solution } from '../model/instance';
import { BACKWARD } from '../model/pass-links';
import { usersByResource } from '../model/usable-modes';
import { Timetable } from '../sgs/timetable';

/** All moves together may place so many nodes, and so many more for each that there is. */
const MIN_EFFORT = 20_000;
const EFFORT_PER_NODE = 30;
/** One move may carry along so many successors, and so many more for each node of its run. */
const MIN_FOLLOWERS = 40;
const FOLLOWERS_PER_NODE = 4;

/** Negative if these shifts of nodes bring the highest priority that they affect forward in all; positive if back. */
export function comparePriorities(priority: Float64Array, shifts: Iterable<[node: number, shift: number]>): number {
  const sums = new Map<number, number>();
  for (const [node, shift] of shifts) {
    if (shift !== 0 && !Number.isNaN(priority[node])) sums.set(priority[node], shift + (sums.get(priority[node]) ?? 0));
  }
  const changed = [...sums].filter(([, sum]) => clearlyLess(0, Math.abs(sum)));
  return changed.reduce((top, next) => (next[0] > top[0] ? next : top), [-Infinity, 0])[1];
}

/** Per node, the highest priority among it and all that follows it. */
export function inheritedPriorities({ order, successors }: Instance, priority: Float64Array): Float64Array {
  const inherited = priority.map((value) => (Number.isNaN(value) ? -Number.MAX_VALUE : value));
  for (const node of order.toReversed())
    for (const after of neighbours(successors, node)) inherited[node] = Math.max(inherited[node], inherited[after]);
  return inherited;
}

class Resequencer {
  readonly timetable: Timetable;
  effort: number;
  gains = 0;
  private readonly isNoWait: Set<number>;
  /** The times of the nodes that the present move has touched, as they were before it. */
  private readonly before = new Map<number, [start: number, finish: number]>();
  private readonly waiting = new MinHeap();

  constructor(
    instance: Instance,
    private readonly priority: Float64Array,
    private readonly latestFinish: Float64Array,
    solution: Solution,
  ) {
    this.timetable = new Timetable(instance);
    this.timetable.load(solution);
    this.effort = MIN_EFFORT + EFFORT_PER_NODE * instance.nodeCount;
    this.isNoWait = new Set(instance.noWait);
  }

  /** `run` is by rising start, here and below. */
  sortOrHalve(run: number[], rank: Float64Array): void {
    if (run.length < 2 || this.sort(run, rank)) return;
    this.sortOrHalve(run.slice(0, run.length >> 1), rank);
    this.sortOrHalve(run.slice(run.length >> 1), rank);
  }

  /** Each task moves up past its neighbours for as long as it can. */
  swapNeighbours(run: number[], rank: Float64Array): void {
    for (let next = 1; next < run.length; next++) {
      for (let at = next; at > 0 && rank[run[at]] > rank[run[at - 1]] && this.sort([run[at - 1], run[at]], rank); at--)
        [run[at - 1], run[at]] = [run[at], run[at - 1]];
    }
  }

  /** Returns whether the run is in order now. */
  private sort(run: number[], rank: Float64Array): boolean {
    const { timetable, before } = this;
    const sorted = run.toSorted((a, b) => rank[b] - rank[a]);
    if (sorted.every((node, index) => node === run[index])) return true;
    if (this.effort < 0) return false;
    const floor = run.reduce((first, node) => Math.min(first, timetable.start[node]), Infinity);
    before.clear();
    this.waiting.clear();
    for (const node of run) timetable.hold(node, -1);
    let isValid = true;
    for (const node of sorted) isValid = this.place(node, floor) && isValid;
    isValid &&= this.carryAlong(floor, MIN_FOLLOWERS + FOLLOWERS_PER_NODE * run.length);
    const shifts = [...before].map(([node, [start]]): [number, number] => [node, timetable.start[node] - start]);
    if (isValid && comparePriorities(this.priority, shifts) < 0) {
      this.gains++;
      return true;
    }
    for (const [node, [start, finish]] of before) {
      timetable.hold(node, -1);
      [timetable.start[node], timetable.finish[node]] = [start, finish];
      timetable.hold(node, 1);
    }
    return false;
  }

  /** Successors that could start sooner are a bonus; those that must start later have to be reached. */
  private carryAlong(floor: number, allowance: number): boolean {
    const { timetable, waiting } = this;
    for (let left = allowance; waiting.size > 0; ) {
      const node = waiting.pop();
      const ready = timetable.readyTime(node);
      const isPushed = clearlyLess(timetable.start[node], ready);
      const isPulled = clearlyLess(ready, timetable.start[node]) && (left > allowance / 2 || this.isNoWait.has(node));
      if (!isPushed && !isPulled) continue;
      if (left-- === 0) return false;
      timetable.hold(node, -1);
      if (!this.place(node, floor)) return false;
    }
    return true;
  }

  /** Returns whether the node keeps its limits. It holds its units either way. */
  private place(node: number, floor: number): boolean {
    const { timetable, before } = this;
    const { start, finish } = timetable;
    const oldStart = start[node];
    if (!before.has(node)) before.set(node, [start[node], finish[node]]);
    const fits = timetable.moveTo(node, Math.min(floor, oldStart));
    timetable.hold(node, 1);
    this.effort--;
    if (start[node] !== oldStart)
      for (const after of neighbours(timetable.passLinks[BACKWARD], node)) this.waiting.push(after, start[after]);
    const waits = this.isNoWait.has(node) && clearlyLess(timetable.readyTime(node), start[node]);
    return fits && !waits && !clearlyLess(this.latestFinish[node], finish[node]);
  }
}

/** No node finishes after `latest`, its deadline or the makespan. Undefined if nothing was gained. */
export function resequence(
  instance: Instance,
  priority: Float64Array,
  latest: Float64Array,
  solution: Solution,
): Solution | undefined {
  const latestFinish = latest.map((time, node) => Math.min(time, instance.deadline[node], solution.makespan));
  const moves = new Resequencer(instance, priority, latestFinish, solution);
  const { start } = moves.timetable;
  const byStart = (nodes: number[]): number[] => nodes.sort((a, b) => start[a] - start[b]);
  const users = usersByResource(instance).filter((_, resource) => instance.renewable[resource]);
  const ranks = [priority, inheritedPriorities(instance, priority)];
  for (let gains = -1; moves.gains > gains && moves.effort > 0; ) {
    gains = moves.gains;
    for (const rank of ranks) {
      for (const nodes of users) moves.sortOrHalve(byStart(nodes), rank);
      for (const nodes of users) moves.swapNeighbours(byStart(nodes), rank);
    }
  }
  return moves.gains > 0 ? moves.timetable.validate({ ...solution, start }) : undefined;
}
