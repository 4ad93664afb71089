// The early schedule of a network without calendars.
import { tidy, toleranceAt } from '../core/tolerance';
import { type BackLink, FROM_START, type Network, START_GATE, TASK, TO_FINISH } from '../network/network';
import { earlyStarts, lastFinish, readyTime, startGap } from '../network/passes';
import { keepMaxLags } from '../timing/max-lags';
import type { LatePass, Spans, Timing } from '../timing/timing';

export class EarlySchedule implements Timing {
  readonly start: Float64Array;
  readonly finish: Float64Array;
  readonly maxLags: BackLink[];
  readonly isUniform = true;
  tolerance: number;
  private lastFinish: number;

  /** Throws if it `keepsMaxLags` and they contradict the links. */
  constructor(
    readonly network: Network,
    keepsMaxLags = true,
  ) {
    const { duration, maxLags } = network;
    this.maxLags = maxLags;
    this.start = earlyStarts(network);
    this.finish = this.start.slice();
    for (let node = 0; node < duration.length; node++) this.finish[node] += duration[node];
    this.lastFinish = lastFinish(this.start, duration);
    this.tolerance = toleranceAt(this.lastFinish);
    if (keepsMaxLags) keepMaxLags(this);
  }

  /** How far the predecessor in slot `link` of `node` can slip before `node` must. */
  slack(node: number, link: number): number {
    const { duration, predecessors } = this.network;
    const before = predecessors.node[link];
    const gap = startGap(predecessors.type[link], predecessors.lag[link], duration[before], duration[node]);
    return this.start[node] - this.start[before] - gap;
  }

  end(): number {
    return this.lastFinish;
  }

  isPending(node: number): boolean {
    return this.network.kind[node] === TASK;
  }

  isFixed(): boolean {
    return false;
  }

  /** The network's release times include saved starts, so this reads the plan's. */
  isHeldByDate(node: number): boolean {
    const { plan, kind, owner } = this.network;
    const release = kind[node] === TASK || kind[node] === START_GATE ? plan.tasks[owner[node]].release : 0;
    return this.start[node] <= (release ?? 0) + this.tolerance;
  }

  instantAt(time: number): number {
    return time;
  }

  timeAt(instant: number): number {
    return tidy(instant, this.lastFinish);
  }

  dateAt(): undefined {
    return undefined;
  }

  add(_node: number, instant: number, days: number): number {
    return instant + days;
  }

  daysBetween(_node: number, from: number, to: number): number {
    return to - from;
  }

  drivers(node: number): number[] {
    const { first, node: predecessor } = this.network.predecessors;
    const drivers: number[] = [];
    for (let link = first[node]; link < first[node + 1]; link++)
      if (this.slack(node, link) <= this.tolerance) drivers.push(predecessor[link]);
    return drivers;
  }

  allows({ from, type, lag }: BackLink): number {
    return (type & FROM_START ? this.start : this.finish)[from] + lag;
  }

  needs({ to, type, lag }: BackLink, { start, finish }: Spans): number {
    return (type & TO_FINISH ? finish : start)[to] - lag;
  }

  delay(node: number, earliestStart: number, earliestFinish: number): void {
    const { network, start, finish } = this;
    const ready = readyTime(network, node, start, network.duration);
    start[node] = Math.max(start[node], ready, earliestStart, earliestFinish - network.duration[node]);
    finish[node] = start[node] + network.duration[node];
    this.lastFinish = Math.max(this.lastFinish, finish[node]);
    this.tolerance = toleranceAt(this.lastFinish);
  }

  /** In a very long project, rounding leaves more than `tidy` removes, and a float must agree with `critical`. */
  tidyFloat(float: number): number {
    if (Number.isInteger(float)) return float + 0;
    return Math.abs(float) > this.tolerance ? tidy(float, this.lastFinish) : 0;
  }

  floatOf(node: number, late: Spans): number {
    return this.tidyFloat(late.start[node] - this.start[node]);
  }

  latePass(end: number): LatePass {
    const { nodeCount, duration, deadline, successors } = this.network;
    const [start, finish] = [new Float64Array(nodeCount), new Float64Array(nodeCount)];
    const place = (node: number, latestStart: number, latestFinish: number): void => {
      let time = Math.min(latestStart, Math.min(latestFinish, end, deadline[node]) - duration[node]);
      for (let link = successors.first[node]; link < successors.first[node + 1]; link++) {
        const after = successors.node[link];
        const gap = startGap(successors.type[link], successors.lag[link], duration[node], duration[after]);
        time = Math.min(time, start[after] - gap);
      }
      start[node] = time;
      finish[node] = time + duration[node];
    };
    return { start, finish, place };
  }
}
