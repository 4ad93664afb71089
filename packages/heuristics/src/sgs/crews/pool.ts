import { toleranceAt } from '@netplan/graph/internal/core';
import { DEPOT } from '@netplan/graph/internal/network';

/** Of a pool with more groups, a task looks at the first so many, or as many more as it needs. */
export const GROUPS_IN_VIEW = 128;

/** Units that are at the depot from one time on, and must be free again by another. */
export interface Supply {
  units: number;
  from: number;
  until: number;
}

/** A changing capacity as layers: the units that came last are the first to leave. */
export function suppliesOf(time: ArrayLike<number>, capacity: Float64Array): Supply[] {
  const [present, gone]: Supply[][] = [[], []];
  capacity.forEach((units, step) => {
    let change = units - (capacity[step - 1] ?? 0);
    if (change > 0) present.push({ units: change, from: time[step], until: Infinity });
    while (change < -toleranceAt(units) && present.length > 0) {
      const top = present[present.length - 1];
      const leaving = Math.min(top.units, -change);
      gone.push({ units: leaving, from: top.from, until: time[step] });
      change += leaving;
      top.units -= leaving;
      if (top.units <= toleranceAt(units)) present.pop();
    }
  });
  return [...gone, ...present];
}

/** Where the units of one resource are after the tasks placed so far: in groups, by the time they come free. */
export class Pool {
  /** Per group: the task that had it last, or `DEPOT`. */
  readonly holder: Int32Array;
  readonly units: Float64Array;
  readonly freeAt: Float64Array;
  readonly until: Float64Array;
  /** The units of all supplies together, and whether any of them leave. */
  readonly capacity: number;
  readonly shrinks: boolean;
  count = 0;
  /** No group from this one on has lost units since the last `add`. */
  private untouched = 0;
  /** Fewer units than this are mere rounding. */
  readonly tolerance: number;

  constructor(
    readonly supplies: Supply[],
    maxGroups: number,
  ) {
    this.capacity = supplies.reduce((sum, { units }) => sum + units, 0);
    this.shrinks = supplies.some(({ until }) => until < Infinity);
    this.until = new Float64Array(maxGroups).fill(Infinity);
    this.holder = new Int32Array(maxGroups);
    this.units = new Float64Array(maxGroups);
    this.freeAt = new Float64Array(maxGroups);
    this.tolerance = toleranceAt(this.capacity);
  }

  reset(): void {
    this.count = 0;
    this.untouched = 0;
    for (const { units, from, until } of this.supplies) this.add(DEPOT, units, from, until);
  }

  take(group: number, amount: number): void {
    this.units[group] -= amount;
    this.untouched = Math.max(this.untouched, group + 1);
  }

  /** Also drops the groups that have been emptied, so their numbers change. */
  add(task: number, amount: number, time: number, until: number): void {
    const { holder, units, freeAt, untouched } = this;
    let kept = 0;
    for (let group = 0; group < untouched; group++) {
      if (units[group] > this.tolerance) this.move(group, kept++);
    }
    this.slide(untouched, kept);
    const slot = this.freeBy(time);
    this.slide(slot, slot + 1);
    holder[slot] = task;
    units[slot] = amount;
    freeAt[slot] = time;
    this.until[slot] = until;
    this.untouched = 0;
  }

  /** The number of groups that are free by this time. */
  freeBy(time: number): number {
    let low = 0;
    for (let high = this.count; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.freeAt[middle] > time) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  copyFrom(other: Pool): void {
    this.count = other.count;
    for (let group = 0; group < other.count; group++) {
      this.holder[group] = other.holder[group];
      this.units[group] = other.units[group];
      this.freeAt[group] = other.freeAt[group];
      if (this.shrinks) this.until[group] = other.until[group];
    }
  }

  get meanFreeAt(): number {
    let total = 0;
    for (let group = 0; group < this.count; group++) total += this.units[group] * this.freeAt[group];
    return total / this.capacity;
  }

  /** The first time at which so many units are free; Infinity if there are not as many. */
  timeFor(wanted: number): number {
    let left = wanted;
    for (let group = 0; group < this.count; group++) {
      left -= this.units[group];
      if (left <= this.tolerance) return this.freeAt[group];
    }
    return Infinity;
  }

  /** When the units would be done with this much work, shared as finely as need be and begun no sooner than `from`. */
  levelAfter(work: number, from: number): number {
    let busy = 0;
    let total = work;
    for (let group = 0; group < this.count; group++) {
      const time = Math.max(from, this.freeAt[group]);
      if (busy > 0 && total / busy <= time) break;
      busy += this.units[group];
      total += this.units[group] * time;
    }
    return total / busy;
  }

  /** Moves the groups from `from` on, so that they begin at `to`. */
  private slide(from: number, to: number): void {
    const length = this.count - from;
    if (length > GROUPS_IN_VIEW && from !== to) {
      this.holder.copyWithin(to, from, this.count);
      this.units.copyWithin(to, from, this.count);
      this.freeAt.copyWithin(to, from, this.count);
      if (this.shrinks) this.until.copyWithin(to, from, this.count);
    } else if (to < from) for (let step = 0; step < length; step++) this.move(from + step, to + step);
    else if (to > from) for (let step = length - 1; step >= 0; step--) this.move(from + step, to + step);
    this.count = to + length;
  }

  private move(from: number, to: number): void {
    this.holder[to] = this.holder[from];
    this.units[to] = this.units[from];
    this.freeAt[to] = this.freeAt[from];
    if (this.shrinks) this.until[to] = this.until[from];
  }
}
