// Time-table propagation for one resource in general: any horizon, fractional units, and durations and uses that
// depend on modes. Each run builds the profile anew as a step function, so its cost does not depend on the horizon.
import { toleranceAt } from '@netplan/graph/internal/core';
import { insertionSort } from '../insertion-sort';
import type { Propagator, Trail } from '../learning/trail';
import { finishesFrom, type Renewable, type Use } from './task';

export class StepTimetable implements Propagator {
  private readonly uses: Use[];
  private readonly tolerance: number;

  // Per use: when it must run and its least units, as they went into the profile.
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  private readonly rank: Int32Array;
  private readonly units: Float64Array;
  private readonly byFrom: Int32Array;
  private readonly byTo: Int32Array;

  // Per step of the profile.
  private readonly time: Int32Array;
  private readonly free: Float64Array;
  private stepCount = 0;
  private minFree = 0;

  /** The sum of the bounds at the last run. Bounds only rise, so the same sum means that nothing changed. */
  private boundSum = -1;

  constructor(
    private readonly trail: Trail,
    private readonly resource: Renewable,
    private readonly horizon: number,
  ) {
    const count = resource.uses.length;
    this.uses = resource.uses;
    this.tolerance = toleranceAt(resource.capacity);
    this.from = new Int32Array(count);
    this.to = new Int32Array(count);
    this.rank = new Int32Array(count);
    this.units = new Float64Array(count);
    this.byFrom = new Int32Array([...this.uses.keys()]);
    this.byTo = this.byFrom.slice();
    this.time = new Int32Array(2 * count + resource.steps.time.length + 1);
    this.free = new Float64Array(this.time.length);
  }

  propagate(): boolean {
    if (!this.readBounds()) return true;
    this.buildProfile();
    for (let use = 0; use < this.uses.length; use++) {
      const { values } = this.uses[use];
      if (values[values.length - 1] <= this.minFree) continue;
      if (!this.limitUnits(use)) return false;
      if (this.units[use] > 0 && !(this.pushLater(use) && this.pushEarlier(use))) return false;
    }
    return true;
  }

  backtrack(): void {
    this.boundSum = -1;
  }

  private readBounds(): boolean {
    const { trail, uses } = this;
    const { bound } = trail;
    let sum = 0;
    for (let use = 0; use < uses.length; use++) {
      const { task, rank, values } = uses[use];
      this.from[use] = trail.max(task.start);
      this.to[use] = trail.min(task.end) + task.offset;
      this.rank[use] = trail.min(rank);
      this.units[use] = values[this.rank[use]];
      sum += bound[task.start] + bound[task.start ^ 1] + bound[task.end] + bound[task.end ^ 1] + bound[rank];
    }
    trail.work += 4 * uses.length;
    if (sum === this.boundSum) return false;
    this.boundSum = sum;
    return true;
  }

  private buildProfile(): void {
    const { from, to, units, byFrom, byTo, horizon } = this;
    const { time: changeTime, capacity } = this.resource.steps;
    const count = units.length;
    insertionSort(byFrom, from);
    insertionSort(byTo, to);
    let load = 0;
    let steps = 0;
    this.minFree = Infinity;
    for (let now = 0, started = 0, ended = 0, change = 0; now < horizon; steps++) {
      let next = horizon;
      for (; started < count; started++) {
        const use = byFrom[started];
        if (from[use] >= to[use]) continue;
        if (from[use] > now) break;
        load += units[use];
      }
      for (; ended < count; ended++) {
        const use = byTo[ended];
        if (from[use] >= to[use]) continue;
        if (to[use] > now) break;
        load -= units[use];
      }
      while (change < changeTime.length && changeTime[change] <= now) change++;
      if (started < count) next = Math.min(next, from[byFrom[started]]);
      if (ended < count) next = Math.min(next, to[byTo[ended]]);
      if (change < changeTime.length) next = Math.min(next, changeTime[change]);
      this.time[steps] = now;
      this.free[steps] = capacity[change - 1] + this.tolerance - load;
      this.minFree = Math.min(this.minFree, this.free[steps]);
      now = next;
    }
    this.time[steps] = horizon;
    this.stepCount = steps;
    this.trail.work += 16 * count + 4 * steps;
  }

  /** The step that contains a moment. */
  private stepAt(moment: number): number {
    let low = 0;
    for (let high = this.stepCount - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if (this.time[middle] <= moment) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private covers(use: number, step: number): boolean {
    return this.from[use] <= this.time[step] && this.time[step] < this.to[use];
  }

  /** Where a task must run, rules out the units that do not fit. This is what finds an overload. */
  private limitUnits(use: number): boolean {
    const { trail, time } = this;
    const { atoms, premises } = trail;
    const { task, rank, values } = this.uses[use];
    if (this.from[use] >= this.to[use]) return true;
    for (let step = this.stepAt(this.from[use]); time[step] < this.to[use]; step++) {
      const room = Math.max(0, this.free[step] + this.units[use]);
      if (values[trail.max(rank)] <= room) continue;
      let tooMany = 0;
      while (values[tooMany] <= room) tooMany++;
      const moment = (Math.max(time[step], this.from[use]) + Math.min(time[step + 1], this.to[use]) - 1) >> 1;
      const mark = this.explainBlock(use, values[tooMany] - this.free[step] - this.units[use], moment, moment + 1);
      premises.push(atoms.atMost(task.start, moment));
      premises.push(finishesFrom(atoms, task, moment + 1));
      if (!trail.conclude(atoms.atMost(rank, tooMany - 1), mark)) return false;
    }
    return true;
  }

  private pushLater(use: number): boolean {
    const { trail, time } = this;
    const { atoms, premises } = trail;
    const { task, rank } = this.uses[use];
    for (let step = this.stepAt(trail.min(task.start)); step < this.stepCount; step++) {
      const finish = trail.min(task.end) + task.offset;
      if (time[step] >= finish) break;
      const excess = this.units[use] - this.free[step];
      if (excess <= 0 || this.covers(use, step) || time[step + 1] <= trail.min(task.start)) continue;
      const begin = Math.min(finish, time[step + 1]) - 1;
      const mark = this.explainBlock(use, excess, begin, time[step + 1]);
      premises.push(atoms.atLeast(rank, this.rank[use]));
      premises.push(finishesFrom(atoms, task, begin + 1));
      if (!trail.conclude(atoms.atLeast(task.start, time[step + 1]), mark)) return false;
    }
    return true;
  }

  private pushEarlier(use: number): boolean {
    const { trail, time } = this;
    const { atoms, premises } = trail;
    const { task, rank } = this.uses[use];
    for (let step = this.stepAt(trail.max(task.end) + task.offset - 1); step >= 0; step--) {
      const start = trail.max(task.start);
      if (time[step + 1] <= start) break;
      const excess = this.units[use] - this.free[step];
      if (excess <= 0 || this.covers(use, step)) continue;
      const end = Math.max(start, time[step]) + 1;
      const mark = this.explainBlock(use, excess, time[step], end);
      premises.push(atoms.atLeast(rank, this.rank[use]));
      premises.push(atoms.atMost(task.start, end - 1));
      if (!trail.conclude(atoms.not(finishesFrom(atoms, task, time[step] + 1)), mark)) return false;
    }
    return true;
  }

  /** Pushes the other tasks that run from `begin` to `end`, less any that the excess can spare. Returns their mark. */
  private explainBlock(blocked: number, excess: number, begin: number, end: number): number {
    const { from, to, units, uses } = this;
    const { atoms, premises } = this.trail;
    const mark = premises.size;
    let spare = excess;
    for (let use = 0; use < uses.length; use++) {
      if (use === blocked || from[use] > begin || to[use] < end) continue;
      if (units[use] < spare) spare -= units[use];
      else {
        premises.push(atoms.atMost(uses[use].task.start, begin));
        premises.push(finishesFrom(atoms, uses[use].task, end));
        if (this.rank[use] > 0) premises.push(atoms.atLeast(uses[use].rank, this.rank[use]));
      }
    }
    this.trail.work += uses.length;
    return mark;
  }
}
