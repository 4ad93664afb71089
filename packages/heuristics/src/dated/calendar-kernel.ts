// Serial schedule generation on calendars: nodes are taken in the order of a list, and each goes to the first working
// time that its links and the resources allow. The backward pass mirrors it, and serves only to order the next
// forward pass (justification). A pass is O((nodes + links) log exceptions) plus the busy steps that tasks look at.
import { Timeline } from '@netplan/graph/internal/dated';
import type { CapacitySteps, Solution } from '../model/problem';
import type { DatedProblem } from './dated-problem';
import { Occupancy } from './occupancy';

/** `start` and `finish` are instants, and `duration` is in days of the plan. */
export interface DatedSolution extends Solution {
  finish: Float64Array;
}

/** The same steps with time running the other way. */
function mirrored({ time, capacity }: CapacitySteps): CapacitySteps {
  return { time: time.map((_, step) => -(time[time.length - step] ?? Infinity)), capacity: capacity.toReversed() };
}

export class CalendarKernel {
  readonly timeline: Timeline;
  /** Of the last forward pass: the end of its work, and how far it is from valid. */
  end = 0;
  excess = 0;
  private readonly late: Timeline;
  private readonly ahead: Occupancy;
  private readonly behind: Occupancy;
  private readonly rank: Int32Array;
  private readonly list: Int32Array;

  /** `mode` is per node; the lengths of the activities must be those of these modes. */
  constructor(
    private readonly problem: DatedProblem,
    mode?: Int32Array,
  ) {
    const { dated, demands, free } = problem;
    this.timeline = new Timeline(dated).copyFrom(problem.freedom.early);
    this.late = new Timeline(dated).copyFrom(problem.freedom.early);
    this.ahead = new Occupancy(demands, free, mode);
    this.behind = new Occupancy(demands, free.map(mirrored), mode);
    this.list = dated.network.order.filter((node) => !problem.freedom.isSettled[node]);
    this.rank = new Int32Array(dated.network.nodeCount);
    dated.network.order.forEach((node, rank) => {
      this.rank[node] = rank;
    });
  }

  /** Schedules the nodes by rising `key`, which it first raises along the links. None starts before `floor`. */
  forward(key: Float64Array, floor?: Float64Array): void {
    const { problem, timeline, ahead, rank } = this;
    const { activities, network } = problem.dated;
    const { start, finish } = timeline;
    for (const node of network.order) {
      if (!problem.isMovable(node)) key[node] = -Number.MAX_VALUE;
      if (problem.freedom.isSettled[node]) continue;
      for (const { from } of activities[node].predecessors) key[node] = Math.max(key[node], key[from]);
    }
    ahead.reset();
    let unplaced = 0;
    for (const node of this.list.sort((a, b) => key[a] - key[b] || rank[a] - rank[b])) {
      const { length } = activities[node];
      let chance = floor?.[node] ?? -Infinity;
      do {
        timeline.placeEarly(node, chance);
        chance = ahead.nextChance(node, start[node], finish[node], length);
      } while (chance > start[node] && chance < Infinity);
      if (chance < Infinity) ahead.reserve(node, start[node], length > 0 ? finish[node] : start[node]);
      else unplaced += 1 + length;
    }
    this.end = timeline.end();
    this.excess = unplaced + problem.excess(timeline);
  }

  /** Pushes the last forward pass towards its end, last finish first, and writes the starts into `key`. */
  backward(key: Float64Array): void {
    const { problem, timeline, late, behind, rank } = this;
    const { activities, network } = problem.dated;
    const { start, finish } = late;
    for (let place = network.nodeCount - 1; place >= 0; place--) {
      const node = network.order[place];
      key[node] = problem.isMovable(node) ? timeline.finish[node] : Number.MAX_VALUE;
      if (problem.freedom.isSettled[node]) continue;
      for (const { to } of activities[node].successors) key[node] = Math.min(key[node], key[to]);
    }
    behind.reset();
    for (const node of this.list.sort((a, b) => key[b] - key[a] || rank[b] - rank[a])) {
      const { length } = activities[node];
      let chance = Math.min(this.end, problem.latestFinish[node]);
      do {
        late.placeLate(node, Infinity, chance, timeline);
        chance = -behind.nextChance(node, -finish[node], -start[node], length);
      } while (chance < finish[node] && chance > -Infinity);
      behind.reserve(node, -finish[node], -start[node]);
    }
    key.set(start);
  }

  /** The last forward pass, if it is valid. */
  solution(): DatedSolution | undefined {
    if (this.excess > 0) return undefined;
    const { start, finish } = this.timeline;
    const duration = this.problem.durationAt(this.end);
    return { duration, start: start.slice(), finish: finish.slice(), mode: new Int32Array(start.length) };
  }
}
