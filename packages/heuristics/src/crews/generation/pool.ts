import { toleranceAt } from '@netplan/graph/internal/core';
import { DEPOT } from '@netplan/resources/internal/network';

/** Where the units of one resource are after the tasks placed so far: in groups, by the time they come free. */
export class Pool {
  /** Per group: the task that had it last, or `DEPOT`. */
  readonly holder: Int32Array;
  readonly units: Float64Array;
  readonly freeAt: Float64Array;
  count = 0;
  /** Fewer units than this are mere rounding. */
  readonly dust: number;

  constructor(
    readonly capacity: number,
    mostGroups: number,
  ) {
    this.holder = new Int32Array(mostGroups);
    this.units = new Float64Array(mostGroups);
    this.freeAt = new Float64Array(mostGroups);
    this.dust = toleranceAt(capacity);
  }

  reset(): void {
    this.count = 0;
    this.add(DEPOT, this.capacity, 0);
  }

  /** Also drops the groups that have been emptied, so their numbers change. */
  add(task: number, amount: number, time: number): void {
    const { holder, units, freeAt } = this;
    let kept = 0;
    for (let group = 0; group < this.count; group++) {
      if (units[group] > this.dust) this.move(group, kept++);
    }
    let slot = kept;
    for (; slot > 0 && freeAt[slot - 1] > time; slot--) this.move(slot - 1, slot);
    holder[slot] = task;
    units[slot] = amount;
    freeAt[slot] = time;
    this.count = kept + 1;
  }

  copyFrom(other: Pool): void {
    this.count = other.count;
    for (let group = 0; group < other.count; group++) {
      this.holder[group] = other.holder[group];
      this.units[group] = other.units[group];
      this.freeAt[group] = other.freeAt[group];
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
      if (left <= this.dust) return this.freeAt[group];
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

  private move(from: number, to: number): void {
    this.holder[to] = this.holder[from];
    this.units[to] = this.units[from];
    this.freeAt[to] = this.freeAt[from];
  }
}
