// Serial generation with a slot per time unit and the resources packed into words (see packing.ts), so that one
// subtraction tests or reserves several resources. A pass is O(links + nodes × horizon) at worst and about
// O(links + total duration) in practice. Its time goes to mispredicted branches, hence the arithmetic `larger`.
import type { Problem } from '../model/problem';
import type { Course, Direction, Times } from './course';
import { Kernel, type ModeChooser } from './kernel';
import type { Packing } from './packing';

/** Per node: three nodes that it waits for, padded with one that finishes at 0, and whether there is more to it. */
const HEAD_SIZE = 4;

export class PackedKernel extends Kernel {
  readonly start: Int32Array;
  readonly finish: Int32Array;
  private readonly duration: Int32Array;
  private readonly heads: Int32Array[];
  /** Word `w` of time `t` is at `w * stride + t`. */
  private readonly free: Int32Array;
  private readonly stride: number;
  private readonly tally: Int32Array;
  private lastSpan: number;

  constructor(
    problem: Problem,
    private readonly packing: Packing,
  ) {
    super(problem);
    this.start = new Int32Array(problem.nodeCount);
    this.finish = new Int32Array(problem.nodeCount + 1);
    this.duration = Int32Array.from(problem.modeDuration);
    this.heads = this.courses.map((course, direction) => linkHeads(course, direction ? problem.deadline : undefined));
    this.stride = packing.horizon + 1;
    this.lastSpan = this.stride;
    this.free = new Int32Array(packing.guards.length * this.stride);
    this.tally = new Int32Array(this.stride + 1);
  }

  generate(direction: Direction, list: Int32Array, mode: Int32Array, _end: number, chooser?: ModeChooser): number {
    this.course = this.courses[direction];
    this.clear();
    const { start, finish, duration, free } = this;
    const { needs, guards } = this.packing;
    const { first, node: other, plainEnd } = this.course;
    const head = this.heads[direction];
    const guard = guards[0];
    const oneWord = guards.length === 1;
    let span = 0;
    for (let rank = 0; rank < list.length; rank++) {
      const node = list[rank];
      chooser?.choose(this, node, mode);
      const chosen = mode[node];
      const length = duration[chosen];
      const at = node * HEAD_SIZE;
      let time = larger(larger(finish[head[at]], finish[head[at + 1]]), finish[head[at + 2]]);
      if (head[at + 3] === MORE_PLAIN) {
        for (let link = first[node] + 3, end = plainEnd[node]; link < end; link++) {
          time = larger(time, finish[other[link]]);
        }
      } else if (head[at + 3] === IRREGULAR) time = this.readyTime(node, length) | 0;
      if (oneWord) {
        const need = needs[chosen];
        time = firstFit(free, time, length, need, guard);
        take(free, time, length, need);
      } else {
        time = this.fitAllWords(time, chosen);
        this.takeAllWords(time, chosen);
      }
      start[node] = time;
      finish[node] = time + length;
      span = larger(span, time + length);
    }
    this.lastSpan = span;
    return span;
  }

  earliestStart(node: number, mode: number): number {
    return this.fitAllWords(this.readyTime(node, this.duration[mode]) | 0, mode);
  }

  protected sortFalling(list: Int32Array, key: Times, span: number, sorted: Int32Array): void {
    const { tally } = this;
    const count = list.length;
    tally.fill(0, 0, span + 1);
    for (let node = 0; node < count; node++) tally[key[node]]++;
    for (let time = span, total = 0; time >= 0; time--) {
      total += tally[time];
      tally[time] = total;
    }
    for (let rank = 0; rank < count; rank++) {
      const node = list[rank];
      sorted[--tally[key[node]]] = node;
    }
  }

  private clear(): void {
    const { empty } = this.packing;
    for (let word = 0; word < empty.length; word++) {
      this.free.fill(empty[word], word * this.stride, word * this.stride + this.lastSpan);
    }
  }

  private fitAllWords(ready: number, mode: number): number {
    const { free, stride, duration } = this;
    const { needs, guards } = this.packing;
    let time = ready;
    for (let word = 0, agreed = 0; agreed < guards.length; word = word + 1 === guards.length ? 0 : word + 1) {
      const need = needs[word * duration.length + mode];
      const base = word * stride;
      const fit = need === 0 ? time : firstFit(free, base + time, duration[mode], need, guards[word]) - base;
      agreed = fit === time ? agreed + 1 : 1;
      time = fit;
    }
    return time;
  }

  private takeAllWords(time: number, mode: number): void {
    const { free, stride, duration } = this;
    const { needs, guards } = this.packing;
    for (let word = 0; word < guards.length; word++) {
      const need = needs[word * duration.length + mode];
      if (need !== 0) take(free, word * stride + time, duration[mode], need);
    }
  }
}

const MORE_PLAIN = 1;
const IRREGULAR = 2;

function linkHeads({ first, plainEnd, node: other, release }: Course, deadline?: Float64Array): Int32Array {
  const nodeCount = plainEnd.length;
  const head = new Int32Array(nodeCount * HEAD_SIZE).fill(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    const plainCount = plainEnd[node] - first[node];
    head.set(other.subarray(first[node], first[node] + Math.min(3, plainCount)), node * HEAD_SIZE);
    const released = deadline === undefined ? release[node] > 0 : deadline[node] < Infinity;
    const irregular = released || plainEnd[node] < first[node + 1];
    head[node * HEAD_SIZE + 3] = irregular ? IRREGULAR : plainCount > 3 ? MORE_PLAIN : 0;
  }
  return head;
}

function larger(a: number, b: number): number {
  const difference = (a - b) | 0;
  return (a - (difference & (difference >> 31))) | 0;
}

/** Tests each window from its far end, so that a shortage skips the whole of it, and tests no slot twice. */
function firstFit(free: Int32Array, from: number, length: number, need: number, guard: number): number {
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

function take(free: Int32Array, start: number, length: number, need: number): void {
  for (let slot = start, end = (start + length) | 0; slot < end; slot++) free[slot] = (free[slot] - need) | 0;
}
