// The backward pass as the exact inverse of the forward pass. That of `analyze` follows the planning tools instead, and
// may put a late start after a break when a successor on another calendar needs it before.
import { MINUTE } from '@netplan/graph/internal/calendar';
import type { DatedLink, Timeline } from '@netplan/graph/internal/dated';
import { FIRST_START, FROM_START, TO_FINISH } from '@netplan/graph/internal/network';
import type { DatedProblem } from './dated-problem';

export class LateDates {
  /** Per node: the latest finish that its deadline, the end and the links from its finish allow. */
  readonly finishLimit: Float64Array;
  /** Infinity for what cannot move, so that links into fixed dates hold nothing back. */
  private readonly start: Float64Array;
  private readonly finish: Float64Array;

  constructor(
    private readonly problem: DatedProblem,
    private readonly order: Int32Array,
  ) {
    this.finishLimit = new Float64Array(problem.dated.network.nodeCount).fill(Infinity);
    this.start = this.finishLimit.slice();
    this.finish = this.finishLimit.slice();
  }

  update(early: Timeline, end: number): void {
    const { dated, deadlines, isPending } = this.problem;
    const { kind } = dated.network;
    for (let rank = this.order.length - 1; rank >= 0; rank--) {
      const node = this.order[rank];
      let start = Infinity;
      let finish = isPending[node] ? Math.min(end, deadlines[node]) : deadlines[node];
      for (const link of dated.activities[node].successors) {
        if (kind[link.to] === FIRST_START && early.start[node] > early.start[link.to]) continue;
        if (link.type & FROM_START) start = Math.min(start, this.needs(link));
        else finish = Math.min(finish, this.needs(link));
      }
      this.finishLimit[node] = finish;
      this.place(node, start, finish);
    }
  }

  private needs({ to, type, lag, calendar }: DatedLink): number {
    const limit = (type & TO_FINISH ? this.finish : this.start)[to];
    if (lag === 0) return limit;
    const work = calendar.workAt(limit) - lag;
    const overshoots = lag < 0 && calendar.nextStart(limit) > limit;
    return calendar.startAt(overshoots ? work - MINUTE : work);
  }

  private place(node: number, start: number, finish: number): void {
    const { calendar, length, milestone } = this.problem.dated.activities[node];
    if (length === 0) {
      const limit = Math.min(start, finish);
      const waits = milestone !== undefined && calendar.nextStart(limit) > limit;
      const instant = waits ? calendar.lastFinish(limit) - (milestone === 'start' ? MINUTE : 0) : limit;
      this.start[node] = this.finish[node] = instant;
      return;
    }
    let work = calendar.workAt(finish) - length;
    if (start < Infinity) work = Math.min(work, calendar.workAt(start));
    let latest = calendar.startAt(work);
    if (latest > start) {
      work -= MINUTE;
      latest = calendar.startAt(work);
    }
    this.start[node] = latest;
    this.finish[node] = calendar.finishAt(work + length);
  }
}
