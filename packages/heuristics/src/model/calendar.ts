// A calendar on an instance's time axis: monotone maps between time and the work done since time 0. Results are
// kept in a direct-mapped cache, which on the shifts' common grid is a table, so each call is O(1).
import { combinePeriods, WorkingTime } from '@netplan/graph/internal/calendar';
import { AXIS, type Calendars, type Instance } from './instance';

const MIN_CACHE_SIZE = 2 ** 10;
const MAX_CACHE_SIZE = 2 ** 14;
const CACHE_SIZE_PER_NODE = 8;

class CachedMap {
  /** Pairs of an argument and its result. */
  private readonly pairs: Float64Array;
  private readonly mask: number;

  constructor(
    private readonly compute: (argument: number) => number,
    size: number,
    private readonly scale: number,
  ) {
    this.pairs = new Float64Array(2 * size).fill(NaN);
    this.mask = size - 1;
  }

  of(argument: number): number {
    const slot = ((argument * this.scale) & this.mask) << 1;
    if (this.pairs[slot] !== argument) this.fill(slot, argument);
    return this.pairs[slot + 1];
  }

  private fill(slot: number, argument: number): void {
    this.pairs[slot + 1] = this.compute(argument);
    this.pairs[slot] = argument;
  }
}

export class Calendar {
  private readonly work: CachedMap;
  private readonly start: CachedMap;
  private readonly finish: CachedMap;
  private readonly next: CachedMap;
  private readonly last: CachedMap;

  constructor(axis: WorkingTime, own: WorkingTime, { origin, unitSeconds }: Calendars, instance: Instance) {
    const wanted = Math.max(MIN_CACHE_SIZE, Math.min(MAX_CACHE_SIZE, CACHE_SIZE_PER_NODE * instance.nodeCount));
    const cached = (compute: (seconds: number) => number): CachedMap => {
      const inUnits = (argument: number): number => compute(argument * unitSeconds) / unitSeconds;
      const rounded = instance.wholeTimes ? (argument: number): number => Math.round(inUnits(argument)) : inUnits;
      // Without a common unit, a unit of time is a day.
      return new CachedMap(rounded, 2 ** Math.ceil(Math.log2(wanted)), instance.wholeTimes ? 1 : 97);
    };
    const done = own.workAt(axis.startAt(origin));
    this.work = cached((seconds) => own.workAt(axis.startAt(origin + seconds)) - done);
    this.start = cached((seconds) => axis.workAt(own.startAt(done + seconds)) - origin);
    this.finish = cached((seconds) => axis.workAt(own.finishAt(done + seconds)) - origin);
    this.next = cached((seconds) => this.startAt(this.workAt(seconds / unitSeconds)) * unitSeconds);
    this.last = cached((seconds) => this.finishAt(this.workAt(seconds / unitSeconds)) * unitSeconds);
  }

  workAt(time: number): number {
    return this.work.of(time);
  }

  /** The last time with this much work behind it: Monday morning rather than Friday evening. */
  startAt(work: number): number {
    return this.start.of(work);
  }

  /** The first time with this much work behind it. */
  finishAt(work: number): number {
    return this.finish.of(work);
  }

  /** This time, or the end of the break that it is in. */
  nextStart(time: number): number {
    return this.next.of(time);
  }

  /** This time, or the beginning of the break that it is in. */
  lastFinish(time: number): number {
    return this.last.of(time);
  }
}

const compiled = new WeakMap<Calendars['periods'], Calendar[]>();

/** By their numbers; none for an instance without calendars. All methods on one thread share them. */
export function calendarsOf(instance: Instance): Calendar[] {
  const { calendars } = instance;
  if (calendars === undefined) return [];
  let known = compiled.get(calendars.periods);
  if (known === undefined) {
    const times = calendars.periods.map((periods) => new WorkingTime(periods));
    known = times.map((own) => new Calendar(times[AXIS], own, calendars, instance));
    compiled.set(calendars.periods, known);
  }
  return known;
}

/** The time in which any of these calendars works. */
export function unionOf(instance: Instance, calendars: Calendars, numbers: number[]): Calendar {
  const periods = numbers.map((number) => calendars.periods[number]).reduce((a, b) => combinePeriods(a, b, 'either'));
  return new Calendar(new WorkingTime(calendars.periods[AXIS]), new WorkingTime(periods), calendars, instance);
}
