// The steps of the forward and the backward pass on calendars. Each places one node, given its neighbours.
import { FIRST_START, FROM_START, TO_FINISH } from '../network/network';
import type { Spans } from '../timing/timing';
import type { Activity, DatedLink } from './activity';
import type { DatedNetwork } from './dated-network';

/** When the work still to do takes place. That of a finished task is at -Infinity unless a wait passes through it. */
export class Timeline implements Spans {
  readonly start: Float64Array;
  readonly finish: Float64Array;
  /** The seconds of levelling delay with which nodes were placed. */
  readonly delays: Map<number, number> = new Map();

  constructor(readonly dated: DatedNetwork) {
    this.start = new Float64Array(dated.activities.length);
    this.finish = new Float64Array(dated.activities.length);
  }

  copyFrom({ start, finish }: Spans): this {
    this.start.set(start);
    this.finish.set(finish);
    return this;
  }

  /** The instant from which a link lets its successor start or finish. */
  allows({ from, type, lag, calendar }: DatedLink): number {
    return calendar.add(type & FROM_START ? this.start[from] : this.finish[from], lag);
  }

  /** The instant by which a link needs its predecessor to start or finish. */
  needs({ to, type, lag, calendar }: DatedLink): number {
    return calendar.add(type & TO_FINISH ? this.finish[to] : this.start[to], -lag);
  }

  /** A levelling delay would follow the predecessor if that moved, so it is no float. */
  private needsBeforeDelay({ to, type, lag, calendar }: DatedLink, delay: number): number {
    const successor = this.dated.activities[to];
    const start = this.start[to] - delay;
    return calendar.add(type & TO_FINISH ? successor.calendar.add(start, successor.length) : start, -lag);
  }

  placeEarly(node: number, notBefore = -Infinity, finishNotBefore = -Infinity): void {
    const activity = this.dated.activities[node];
    if (activity.fixed !== undefined) this.place(node, activity.fixed.start, activity.fixed.finish);
    else if (this.dated.network.kind[node] === FIRST_START) this.placeAtFirstChild(node, activity);
    else {
      let start = Math.max(activity.startFloor, notBefore);
      let finish = Math.max(activity.finishFloor, finishNotBefore);
      for (const link of activity.predecessors) {
        if (link.type & TO_FINISH) finish = Math.max(finish, this.allows(link));
        else start = Math.max(start, this.allows(link));
      }
      this.placeAfter(node, start, finish);
    }
  }

  /** As late as its successors allow, but within these bounds. Delays, and which child opens a summary, are read from `early`. */
  placeLate(node: number, latestStart: number, latestFinish: number, early: Timeline): void {
    let start = latestStart;
    let finish = latestFinish;
    for (const link of this.dated.activities[node].successors) {
      if (this.dated.network.kind[link.to] === FIRST_START && early.start[node] > early.start[link.to]) continue;
      const delay = early.delays.size === 0 ? undefined : early.delays.get(link.to);
      const needed = delay === undefined ? this.needs(link) : this.needsBeforeDelay(link, delay);
      if (link.type & FROM_START) start = Math.min(start, needed);
      else finish = Math.min(finish, needed);
    }
    this.placeBefore(node, start, finish);
  }

  /** At the first working time that starts and finishes no earlier than these instants. */
  private placeAfter(node: number, start: number, finish: number): void {
    const { calendar, length, milestone } = this.dated.activities[node];
    if (length > 0) {
      const work = Math.max(calendar.workAt(start), calendar.workAt(finish) - length);
      const ownFinish = calendar.finishAt(work + length);
      this.place(node, calendar.startAt(work), finish > ownFinish ? calendar.nextStart(finish) : ownFinish);
      return;
    }
    let instant = Math.max(start, finish);
    const isInBreak = milestone === 'finish' && calendar.lastFinish(instant) < instant;
    if (milestone === 'start' || isInBreak) instant = calendar.nextStart(instant);
    this.place(node, instant, instant);
  }

  /** At the last working time that starts and finishes no later than these instants. */
  private placeBefore(node: number, start: number, finish: number): void {
    const { calendar, length, milestone } = this.dated.activities[node];
    if (length > 0) {
      const work = Math.min(calendar.workAt(start), calendar.workAt(finish) - length);
      this.place(node, calendar.startAt(work), calendar.finishAt(work + length));
      return;
    }
    let instant = Math.min(start, finish);
    const isInBreak = milestone === 'start' && calendar.nextStart(instant) > instant;
    if (milestone === 'finish' || isInBreak) instant = calendar.lastFinish(instant);
    this.place(node, instant, instant);
  }

  place(node: number, start: number, finish: number): void {
    this.start[node] = start;
    this.finish[node] = finish;
  }

  /** The last finish of work still to do; -Infinity if there is none. */
  end(): number {
    let last = -Infinity;
    for (let task = 0; task < this.dated.network.taskCount; task++) {
      if (this.dated.isPending(task)) last = Math.max(last, this.finish[task]);
    }
    return last;
  }

  private placeAtFirstChild(node: number, { actualStart = Infinity, predecessors }: Activity): void {
    let first = actualStart;
    for (const { from } of predecessors) first = Math.min(first, this.start[from]);
    if (first === Infinity) first = -Infinity;
    this.place(node, first, first);
  }
}
