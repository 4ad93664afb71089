// When a work task starts and ends, given when its units arrive. Each rule is one sweep over the arrivals.
import type { Work } from '@netplan/graph';
import { clearlyLess, type Expectation, oneOf } from '@netplan/graph/internal/core';
import { workSpeed } from '@netplan/graph/internal/network';

/**
 * How the units that reach a work task count:
 * - `growing`: work starts with the first units, and the others join as they come.
 * - `fixed`: the task waits for all its units.
 * - `best-start`: the crew stays as it is at the start, and the start that ends soonest is chosen.
 */
export type CrewRule = 'growing' | 'fixed' | 'best-start';

export interface CrewOptions {
  /** `growing` by default. */
  crewRule?: CrewRule;
}

export const aCrewRule: Expectation = /* @__PURE__ */ oneOf(['growing', 'fixed', 'best-start']);

/** From `time` on, there are `units`. */
export interface CrewStep {
  time: number;
  units: number;
}

/** Whether units that reach a work task at `arrival` work on it; the others only pass through. */
export function takesPart(rule: CrewRule, arrival: number, start: number, finish: number): boolean {
  return !clearlyLess(start, arrival) || (rule === 'growing' && clearlyLess(arrival, finish));
}

/** The units on one work task as a step function of time. It is filled again for each task, and allocates little. */
export class Crew {
  /** The outcome of the last `schedule`; Infinity if there are too few units. */
  start = 0;
  finish = 0;
  private count = 0;
  private readonly time: number[] = [];
  private readonly change: number[] = [];

  clear(): void {
    this.count = 0;
  }

  /** Units come at this time, or leave if they are negative. Fastest by rising time. */
  add(time: number, units: number): void {
    let slot = this.count++;
    for (; slot > 0 && this.time[slot - 1] > time; slot--) {
      this.time[slot] = this.time[slot - 1];
      this.change[slot] = this.change[slot - 1];
    }
    this.time[slot] = time;
    this.change[slot] = units;
  }

  get lastArrival(): number {
    return this.count === 0 ? 0 : this.time[this.count - 1];
  }

  /** Sets the earliest times with `start` ≥ `ready` and `finish` ≥ `due`. The start waits; work never stretches. */
  schedule(work: Work, rule: CrewRule, ready: number, due: number): void {
    if (work.amount === 0) {
      this.start = Math.max(ready, due, rule === 'fixed' ? this.lastArrival : 0);
      this.finish = this.start;
    } else if (rule === 'growing') this.grow(work, ready, due);
    else this.chooseStart(work, ready, due, rule === 'fixed');
  }

  /** When the work is done if it begins at `start`; Infinity if never. */
  finishFrom(work: Work, start: number): number {
    const { count, time, change } = this;
    let left = work.amount;
    let now = start;
    let units = 0;
    for (let step = 0; step < count; step++) {
      if (time[step] > now) {
        const speed = workSpeed(work, units);
        if (speed > 0 && !clearlyLess(time[step], now + left / speed)) break;
        left -= speed * (time[step] - now);
        now = time[step];
      }
      units += change[step];
    }
    return left === 0 ? now : now + left / workSpeed(work, units);
  }

  private grow(work: Work, ready: number, due: number): void {
    let units = 0;
    let step = 0;
    for (const min = work.minUnits ?? 1; step < this.count && units < min; step++) units += this.change[step];
    this.start = workSpeed(work, units) === 0 ? Infinity : Math.max(ready, this.time[step - 1]);
    this.finish = this.finishFrom(work, this.start);
    if (!clearlyLess(this.finish, due)) return;
    this.start = Math.max(this.start, this.startFor(work, due));
    this.finish = due;
  }

  /** The start from which a growing crew is done exactly at `finish`. */
  private startFor(work: Work, finish: number): number {
    const { count, time, change } = this;
    let left = work.amount;
    let now = finish;
    let units = 0;
    for (let step = 0; step < count; step++) units += change[step];
    for (let step = count - 1; step >= 0; units -= change[step--]) {
      if (time[step] >= now) continue;
      const speed = workSpeed(work, units);
      if (speed * (now - time[step]) >= left) return now - left / speed;
      left -= speed * (now - time[step]);
      now = time[step];
    }
    return now;
  }

  private chooseStart(work: Work, ready: number, due: number, waitsForAll: boolean): void {
    const { count, time, change } = this;
    this.start = Infinity;
    this.finish = Infinity;
    for (let step = 0, units = 0; step < count; step++) {
      units += change[step];
      const isLast = step === count - 1;
      if (waitsForAll && !isLast) continue;
      const length = work.amount / workSpeed(work, units);
      const start = Math.max(ready, time[step], due - length);
      // Whoever is there at the start is in the crew, wanted or not.
      if (!isLast && !clearlyLess(start, time[step + 1])) continue;
      if (!clearlyLess(start + length, this.finish)) continue;
      this.start = start;
      this.finish = start + length;
    }
  }
}
