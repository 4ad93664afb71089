// When work that starts at some time ends: by plain addition, or on calendars. A pass opens a node, which reads its
// links, and then asks for the start and the finish in a mode. Modes are numbered through the whole instance.
import { toleranceAt } from '@netplan/graph/internal/core';
import { FROM_START, TO_FINISH } from '@netplan/graph/internal/network';
import { type Calendar, calendarsOf } from './calendar';
import { ANY_TIME, AT_FINISH, AT_START, type Calendars, type Instance } from './instance';
import { BACKWARD, type Direction, type PassLinks, type Times } from './pass-links';

export class Clock {
  /** The earliest start and the earliest finish that the links of the open node allow. */
  ready = 0;
  due = 0;
  /** Per mode, its working time. */
  work: Float64Array;

  constructor(protected readonly instance: Instance) {
    this.work = instance.modeDuration;
  }

  /** Begins a pass in these modes. Backward, time runs from `end`. */
  begin(_direction: Direction, _end: number, _mode: Int32Array): void {}

  /** The nodes that this one waits for must have their times. */
  open(links: PassLinks, node: number, start: Times, finish: Times): void {
    const { first, plainEnd, node: other, type, lag, position } = links;
    let ready = links.release[node];
    let due = -Infinity;
    let link = first[node];
    for (const end = plainEnd[node]; link < end; link++) {
      if (finish[other[link]] > ready) ready = finish[other[link]];
    }
    for (const end = first[node + 1]; link < end; link++) {
      const from = type[link] & FROM_START ? start[other[link]] : finish[other[link]];
      const time = this.afterLag(from, lag[link], position[link]);
      if (type[link] & TO_FINISH) due = Math.max(due, time);
      else if (time > ready) ready = time;
    }
    this.ready = ready;
    this.due = due;
  }

  afterLag(time: number, lag: number, _position: number): number {
    return time + lag;
  }

  afterTravel(time: number, travel: number): number {
    return time + travel;
  }

  /** The first start of the open node that is not before `time`. A link to its finish delays it, and never stretches it. */
  startFrom(mode: number, time: number): number {
    return Math.max(time, this.ready, this.due - this.work[mode]);
  }

  finishOf(mode: number, start: number): number {
    return start + this.work[mode];
  }

  /** The working time of a mode's calendar up to a time. */
  workAt(_mode: number, time: number): number {
    return time;
  }

  /** The last and the first time with that much work behind them. */
  startAt(_mode: number, work: number): number {
    return work;
  }

  finishAt(_mode: number, work: number): number {
    return work;
  }

  /** When a task that starts at `start` has done this much work. */
  after(mode: number, start: number, work: number): number {
    return work === 0 ? start : this.finishAt(mode, this.workAt(mode, start) + work);
  }

  /** The first start from which that moment is not before `time`. */
  startFor(_mode: number, time: number, work: number): number {
    return time - work;
  }

  /** This time if any task that holds a resource can work then, or else the end of the break. */
  nextWork(time: number): number {
    return time;
  }
}

/** Without a common unit, the least step past the start of a shift: a minute of a working day of eight hours. */
const MIN_STEP = 1 / 480;

class CalendarClock extends Clock {
  private readonly calendars: Calendar[];
  private readonly ofMode: Calendar[];
  private readonly holding: Calendar[];
  private isBackward = false;
  private end = 0;
  private mode: Int32Array;

  constructor(
    instance: Instance,
    private readonly table: Calendars,
  ) {
    super(instance);
    this.work = table.work;
    this.mode = instance.firstMode;
    this.calendars = calendarsOf(instance);
    this.ofMode = Array.from(table.ofMode, (calendar) => this.calendars[calendar]);
    const { firstUse, crews } = instance;
    const inUse = new Set(table.ofMode.filter((_, mode) => crews !== undefined || firstUse[mode] < firstUse[mode + 1]));
    this.holding = [...inUse].map((calendar) => this.calendars[calendar]);
  }

  override begin(direction: Direction, end: number, mode: Int32Array): void {
    this.isBackward = direction === BACKWARD;
    this.end = end;
    this.mode = mode;
  }

  override afterLag(time: number, lag: number, position: number): number {
    if (position < 0) return time + lag;
    const { calendar, share, isMaximum, work: stated } = this.table.lags[position];
    const work = share === undefined ? stated : share.factor * this.work[this.mode[share.node]];
    if (work === 0 && !isMaximum) return time;
    const total = this.workOn(calendar, time) + work;
    return work > 0 || isMaximum ? this.finishOn(calendar, total) : this.startOn(calendar, total);
  }

  override afterTravel(time: number, travel: number): number {
    const { plan } = this.table;
    return travel === 0 || travel === Infinity ? time + travel : this.finishOn(plan, this.workOn(plan, time) + travel);
  }

  override startFrom(mode: number, time: number): number {
    const { due } = this;
    const from = Math.max(time, this.ready);
    if (this.work[mode] === 0) return this.milestoneFrom(mode, Math.max(from, due));
    const own = this.ofMode[mode];
    let start: number;
    if (due > from)
      start = this.startAt(mode, Math.max(this.workAt(mode, from), this.workAt(mode, due) - this.work[mode]));
    else start = this.isBackward ? this.end - own.lastFinish(this.end - from) : own.nextStart(from);
    return start > from && start > from + toleranceAt(from) ? start : from;
  }

  /** A task whose finish is held back into a break finishes when that break ends. */
  override finishOf(mode: number, start: number): number {
    const { due, end } = this;
    const own = this.ofMode[mode];
    const work = this.work[mode];
    if (work === 0) return start;
    if (this.isBackward) return end - own.startAt(own.workAt(end - start) - work);
    const finish = own.finishAt(own.workAt(start) + work);
    return due > finish && due > finish + toleranceAt(finish) ? own.nextStart(due) : finish;
  }

  override workAt(mode: number, time: number): number {
    return this.workOn(this.table.ofMode[mode], time);
  }

  override startAt(mode: number, work: number): number {
    return this.startOn(this.table.ofMode[mode], work);
  }

  override finishAt(mode: number, work: number): number {
    return this.finishOn(this.table.ofMode[mode], work);
  }

  override startFor(mode: number, time: number, work: number): number {
    if (work === 0) return time;
    const done = this.workAt(mode, time);
    const isInBreak = this.finishAt(mode, done) < time - toleranceAt(time);
    return this.startAt(mode, done - work + (isInBreak ? (this.instance.wholeTimes ? 1 : MIN_STEP) : 0));
  }

  override nextWork(time: number): number {
    let next = Infinity;
    for (const calendar of this.holding) next = Math.min(next, calendar.nextStart(time));
    return next < Infinity ? Math.max(time, next) : time;
  }

  private milestoneFrom(mode: number, time: number): number {
    const kind = this.table.milestone[mode];
    if (kind === ANY_TIME) return time;
    const work = this.workAt(mode, time);
    const isInBreak = this.finishAt(mode, work) < time - toleranceAt(time);
    return kind === (this.isBackward ? AT_FINISH : AT_START) || isInBreak ? this.startAt(mode, work) : time;
  }

  private workOn(calendar: number, time: number): number {
    const own = this.calendars[calendar];
    return this.isBackward ? -own.workAt(this.end - time) : own.workAt(time);
  }

  private startOn(calendar: number, work: number): number {
    const own = this.calendars[calendar];
    return this.isBackward ? this.end - own.finishAt(-work) : own.startAt(work);
  }

  private finishOn(calendar: number, work: number): number {
    const own = this.calendars[calendar];
    return this.isBackward ? this.end - own.startAt(-work) : own.finishAt(work);
  }
}

export function createClock(instance: Instance): Clock {
  return instance.calendars === undefined ? new Clock(instance) : new CalendarClock(instance, instance.calendars);
}
