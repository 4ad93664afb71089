// The first overloaded front of a schedule, and the ways to resolve it.
import { toleranceAt } from '@netplan/graph/internal/core';
import { lastBelow } from '../../bounds/load';
import type { Instance } from '../../model/instance';
import { insertionSort } from '../insertion-sort';

/** A larger front has too many subsets; only an overloaded part of it is resolved at a time. */
const LARGEST_FRONT = 14;

export class Fronts {
  /** When the overload begins, and the first change of a capacity after that. */
  time = 0;
  nextChange = Infinity;
  /** The tasks that run then: the first `size` of `members`. */
  readonly members: Int32Array;
  size = 0;

  private readonly byStart: Int32Array;
  /** Per resource, the units that the front leaves, with room for rounding. */
  private readonly free: Float64Array;
  private readonly changes: Float64Array;
  /** Per member, while alternatives are listed. */
  private readonly delayed: Uint8Array;

  /** `mode` is per node, numbered as in the instance; times within `tolerance` are equal. */
  constructor(
    private readonly instance: Instance,
    private readonly mode: Int32Array,
    private readonly duration: Float64Array,
    private readonly tolerance: number,
  ) {
    this.byStart = instance.order.filter((node) => duration[node] > 0);
    this.members = new Int32Array(this.byStart.length);
    this.delayed = new Uint8Array(this.byStart.length);
    this.free = new Float64Array(instance.resourceCount);
    const changes = instance.capacitySteps.flatMap((steps) => (steps === undefined ? [] : Array.from(steps.time)));
    this.changes = Float64Array.from([...new Set(changes), Infinity]).sort();
  }

  /** Finds the first overload at or after `from`. Returns false if there is none. */
  findOverload(start: Float64Array, from: number): boolean {
    const { byStart, members, duration, changes, tolerance } = this;
    insertionSort(byStart, start);
    this.size = 0;
    for (let now = from, next = 0, change = 0; now < Infinity; ) {
      const soon = now + tolerance;
      let size = 0;
      for (let index = 0; index < this.size; index++) {
        if (start[members[index]] + duration[members[index]] > soon) members[size++] = members[index];
      }
      for (; next < byStart.length && start[byStart[next]] <= soon; next++) {
        if (start[byStart[next]] + duration[byStart[next]] > soon) members[size++] = byStart[next];
      }
      while (changes[change] <= soon) change++;
      this.size = size;
      this.time = now;
      this.nextChange = changes[change];
      if (this.measure()) return true;
      now = Math.min(changes[change], next < byStart.length ? start[byStart[next]] : Infinity);
    }
    return false;
  }

  /** Visits each minimal set of members whose delay ends the overload. `delayed` marks them by their place. */
  forEachAlternative(visit: (delayed: Uint8Array) => void): void {
    const { members, delayed } = this;
    if (this.size > LARGEST_FRONT) this.shrink();
    const { size } = this;
    delayed.fill(0, 0, size);
    if (size > LARGEST_FRONT) {
      for (let index = 0; index < size; index++) {
        delayed[index] = 1;
        visit(delayed);
        delayed[index] = 0;
      }
      return;
    }
    for (let index = 0; index < size; index++) this.take(members[index], -1);
    for (let index = 0; ; ) {
      for (; index < size; index++) {
        delayed[index] = Number(!this.fits(members[index]));
        if (!delayed[index]) this.take(members[index], 1);
      }
      if (this.nothingMoreFits()) visit(delayed);
      do index--;
      while (index >= 0 && delayed[index]);
      if (index < 0) return;
      this.take(members[index], -1);
      delayed[index++] = 1;
    }
  }

  /** Drops members while the rest are still overloaded. If too many remain, each of them is needed for that. */
  private shrink(): void {
    const { members } = this;
    for (let index = this.size - 1; index >= 0 && this.size > LARGEST_FRONT; index--) {
      this.take(members[index], -1);
      if (this.overloaded()) members[index] = members[--this.size];
      else this.take(members[index], 1);
    }
  }

  /** Computes what the front leaves free, and returns whether that is too little. */
  private measure(): boolean {
    const { capacity, capacitySteps, renewable } = this.instance;
    for (let resource = 0; resource < capacity.length; resource++) {
      const steps = capacitySteps[resource];
      let units = renewable[resource] ? capacity[resource] : Infinity;
      if (steps !== undefined) units = steps.capacity[lastBelow(steps.time, this.nextChange)];
      this.free[resource] = units + toleranceAt(capacity[resource]);
    }
    for (let index = 0; index < this.size; index++) this.take(this.members[index], 1);
    return this.overloaded();
  }

  private overloaded(): boolean {
    for (let resource = 0; resource < this.free.length; resource++) if (this.free[resource] < 0) return true;
    return false;
  }

  private nothingMoreFits(): boolean {
    for (let index = 0; index < this.size; index++) {
      if (this.delayed[index] && this.fits(this.members[index])) return false;
    }
    return true;
  }

  private fits(node: number): boolean {
    const { firstUse, useResource, useUnits } = this.instance;
    for (let use = firstUse[this.mode[node]], end = firstUse[this.mode[node] + 1]; use < end; use++) {
      if (useUnits[use] > this.free[useResource[use]]) return false;
    }
    return true;
  }

  private take(node: number, sign: number): void {
    const { firstUse, useResource, useUnits } = this.instance;
    for (let use = firstUse[this.mode[node]], end = firstUse[this.mode[node] + 1]; use < end; use++) {
      this.free[useResource[use]] -= sign * useUnits[use];
    }
  }
}
