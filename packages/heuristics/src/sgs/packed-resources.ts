// The resource state for small whole times and units: a slot per unit of time, with several resources packed into each
// word (see packing.ts), so that one subtraction tests or reserves them all. A query is O(slots passed × words).
import { type Clock, createClock } from '../model/clock';
import type { Instance } from '../model/instance';
import type { Packing } from './packing';
import type { ResourceState } from './serial';

export class PackedResources implements ResourceState {
  readonly clock: Clock;
  /** Per word, by time. */
  free: Int32Array[];
  /** No slot from here on has been touched. */
  used: number;
  private readonly modeCount: number;

  constructor(
    instance: Instance,
    readonly packing: Packing,
  ) {
    this.clock = createClock(instance);
    this.used = packing.horizon + 1;
    this.free = Array.from(packing.guards, () => new Int32Array(this.used));
    this.modeCount = instance.modeDuration.length;
  }

  reset(): void {
    const { free, packing } = this;
    for (let word = 0; word < free.length; word++) free[word].fill(packing.empty[word], 0, this.used);
    this.used = 0;
  }

  earliestFit(_node: number, mode: number, time: number): number {
    const { clock } = this;
    const { needs, guards } = this.packing;
    const work = clock.work[mode] | 0;
    let start = clock.startFrom(mode, time) | 0;
    for (let word = 0, agreed = 0; agreed < guards.length; ) {
      const need = needs[word * this.modeCount + mode];
      let next = start;
      if (need !== 0) {
        this.makeRoom(Math.max(start, this.used) + work);
        next = firstFit(this.free[word], start, work, need, guards[word]);
        if (next === start) next = this.checkBreaks(word, need, start + work, clock.finishOf(mode, start) | 0, start);
      }
      if (next === start) {
        agreed++;
        word = word + 1 === guards.length ? 0 : word + 1;
      } else {
        agreed = 0;
        start = clock.startFrom(mode, next) | 0;
      }
    }
    return start;
  }

  reserve(_node: number, mode: number, start: number, finish: number, sign: 1 | -1): void {
    const { needs } = this.packing;
    for (let word = 0; word < this.free.length; word++) {
      const need = needs[word * this.modeCount + mode];
      if (need === 0) continue;
      this.makeRoom(finish);
      take(this.free[word], start | 0, (finish - start) | 0, (sign * need) | 0);
      this.used = Math.max(this.used, finish) | 0;
    }
  }

  /** Breaks make a task longer than its work. Returns `start` if the slots that they add have room too. */
  private checkBreaks(word: number, need: number, from: number, to: number, start: number): number {
    const free = this.free[word];
    const guard = this.packing.guards[word];
    for (let slot = Math.min(to, this.used) - 1; slot >= from; slot--) {
      if (((free[slot] - need) & guard) !== guard) return slot + 1;
    }
    return start;
  }

  private makeRoom(end: number): void {
    if (end < this.free[0].length) return;
    this.free = this.free.map((slots, word) => {
      const longer = new Int32Array(2 * end).fill(this.packing.empty[word]);
      longer.set(slots);
      return longer;
    });
  }
}

/** Tests each window from its far end, so that a shortage skips the whole of it, and tests no slot twice. */
export function firstFit(free: Int32Array, from: number, length: number, need: number, guard: number): number {
  let start = from;
  let untested = from;
  for (let slot = (start + length - 1) | 0; slot >= untested; ) {
    if (((free[slot] - need) & guard) === guard) slot = (slot - 1) | 0;
    else {
      untested = (start + length) | 0;
      start = (slot + 1) | 0;
      slot = (slot + length) | 0;
    }
  }
  return start;
}

export function take(free: Int32Array, start: number, length: number, need: number): void {
  for (let slot = start, end = (start + length) | 0; slot < end; slot++) free[slot] = (free[slot] - need) | 0;
}
