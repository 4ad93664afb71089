// Each calendar as a clock that runs while it works, at a rate that keeps it level with the plan's over the project.
// Two such clocks differ by a few days at most. The least difference in a window is a range-minimum query, answered
// from a segment tree that is filled on demand: O(log window) for each query, beside the cells that it touches first.
import { MINUTE, type WorkingTime } from '@netplan/graph/internal/calendar';

const MIN_CELL = 15 * MINUTE;
/** In a very long project the cells grow, which weakens the bound but keeps it true. */
const MAX_CELLS = 2 ** 17;

interface Clock {
  rate: number;
  zero: number;
  /** By the other calendar, and then by block of cells. */
  minima: Map<WorkingTime, Map<number, number>>;
}

export class CalendarClocks {
  private readonly clocks = new Map<WorkingTime, Clock>();
  private readonly cell: number;
  private readonly planDays: number;

  /** All clocks show 0 at `origin`, and the same number of the plan's days at `last`. */
  constructor(
    planCalendar: WorkingTime,
    private readonly secondsPerDay: number,
    private readonly origin: number,
    private readonly last: number,
  ) {
    this.planDays = planCalendar.workBetween(origin, last) / secondsPerDay;
    this.cell = MIN_CELL * 2 ** Math.max(0, Math.ceil(Math.log2((last - origin) / MIN_CELL / MAX_CELLS)));
  }

  /** Days on the clock for each second of work. */
  rateOf(calendar: WorkingTime): number {
    return this.clockOf(calendar).rate;
  }

  timeAt(calendar: WorkingTime, instant: number): number {
    const { rate, zero } = this.clockOf(calendar);
    return rate * (calendar.workAt(instant) - zero);
  }

  /** A lower bound on how far the clock of `ahead` is ahead of that of `behind` at any instant of a window. */
  minLead(ahead: WorkingTime, behind: WorkingTime, from: number, to: number): number {
    if (ahead === behind) return 0;
    const { cell } = this;
    const { minima } = this.clockOf(ahead);
    const known = minima.get(behind) ?? new Map<number, number>();
    minima.set(behind, known);
    const inCells = (first: number, count: number): number => {
      // An aligned block is identified by its middle.
      const key = 2 * first + count;
      let min = known.get(key);
      if (min !== undefined) return min;
      const [begin, end] = [first * cell, (first + count) * cell];
      const isEven = (calendar: WorkingTime): boolean => calendar.workBetween(begin, end) % (end - begin) === 0;
      if (count === 1 || (isEven(ahead) && isEven(behind))) return this.boundOver(ahead, behind, begin, end);
      min = Math.min(inCells(first, count / 2), inCells(first + count / 2, count / 2));
      known.set(key, min);
      return min;
    };
    const [first, end] = [Math.ceil(from / cell), Math.floor(to / cell)];
    if (first > end) return this.boundOver(ahead, behind, from, to);
    let min = Math.min(
      this.boundOver(ahead, behind, from, first * cell),
      this.boundOver(ahead, behind, end * cell, to),
    );
    for (let next = first, count = 1; next < end; next += count) {
      for (count = 1; next % (2 * count) === 0 && next + 2 * count <= end; ) count *= 2;
      min = Math.min(min, inCells(next, count));
    }
    return min;
  }

  /** At worst `behind` does all its work first and `ahead` last. Exact if neither starts or stops in between. */
  private boundOver(ahead: WorkingTime, behind: WorkingTime, from: number, to: number): number {
    const idle = to - from - ahead.workBetween(from, to);
    const busy = behind.workBetween(from, to);
    const gain = (seconds: number): number =>
      this.rateOf(ahead) * Math.max(0, seconds - idle) - this.rateOf(behind) * Math.min(seconds, busy);
    return this.timeAt(ahead, from) - this.timeAt(behind, from) + Math.min(0, gain(idle), gain(busy));
  }

  private clockOf(calendar: WorkingTime): Clock {
    let clock = this.clocks.get(calendar);
    if (clock !== undefined) return clock;
    const work = calendar.workBetween(this.origin, this.last);
    const rate = work > 0 && this.planDays > 0 ? this.planDays / work : 1 / this.secondsPerDay;
    clock = { rate, zero: calendar.workAt(this.origin), minima: new Map() };
    this.clocks.set(calendar, clock);
    return clock;
  }
}
