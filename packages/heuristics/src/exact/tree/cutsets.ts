// Cutset dominance (Demeulemeester and Herroelen). A node of the tree is pointless if an explored node had started the
// same tasks, no later, and had each of them out of the way as soon. That holds only if the past cannot matter: every
// link is FS without a lead, and capacities are constant. Memory is capped; once it is full, nothing is added.
import type { Instance } from '../../model/instance';

/** 32 MB of records. */
const MAX_NUMBERS = 2 ** 22;
const FIRST_NUMBERS = 2 ** 10;
const NUMBERS_PER_CHAIN = 16;
const WORD_BITS = 32;

// A record: the next one in its chain, the time, its own end, the started tasks as words, then pairs of a task that
// still matters and its finish.
const TIME = 1;
const END = 2;
const WORDS = 3;

export function pastIsSettled({ successors, capacitySteps }: Instance): boolean {
  return (
    successors.type.every((type, link) => type === 0 && successors.lag[link] >= 0) &&
    capacitySteps.every((steps) => steps === undefined)
  );
}

export class Cutsets {
  private records = new Float64Array(FIRST_NUMBERS);
  /** Record 0 ends every chain. */
  private filled = 1;
  private chains = new Int32Array(FIRST_NUMBERS / NUMBERS_PER_CHAIN);
  private readonly started: Int32Array;
  private readonly longestLag: Float64Array;

  constructor(
    { nodeCount, successors }: Instance,
    private readonly duration: Float64Array,
    private readonly tolerance: number,
  ) {
    this.started = new Int32Array(Math.ceil(nodeCount / WORD_BITS));
    this.longestLag = duration.map((_, node) =>
      successors.lag.subarray(successors.first[node], successors.first[node + 1]).reduce((a, b) => Math.max(a, b), 0),
    );
  }

  /** Whether an explored node dominates the one with these starts, which have no overload before `time`. */
  dominate(start: Float64Array, time: number): boolean {
    const { records, started, duration, longestLag } = this;
    const soon = time + this.tolerance;
    for (let record = this.chains[this.chainOf(start, time)]; record !== 0; record = records[record] | 0) {
      if (records[record + TIME] > soon) continue;
      let word = 0;
      while (word < started.length && records[record + WORDS + word] === started[word]) word++;
      if (word < started.length) continue;
      const end = records[record + END];
      let slot = record + WORDS + word;
      for (; slot < end; slot += 2) {
        const node = records[slot] | 0;
        const finish = records[slot + 1];
        if (finish + longestLag[node] > soon && finish > start[node] + duration[node] + this.tolerance) break;
      }
      if (slot === end) return true;
    }
    return false;
  }

  /** Notes a node whose subtree is explored, and in which no task was delayed beyond `time`. */
  remember(start: Float64Array, time: number): void {
    const { started, duration, longestLag } = this;
    while (this.filled + WORDS + started.length + 2 * start.length > this.records.length) {
      if (this.records.length >= MAX_NUMBERS) return;
      this.grow();
    }
    const { records, filled: record } = this;
    const chain = this.chainOf(start, time);
    let end = record + WORDS;
    for (const word of started) records[end++] = word;
    for (let node = 0; node < start.length; node++) {
      const finish = start[node] + duration[node];
      if (start[node] >= time - this.tolerance || finish + longestLag[node] <= time) continue;
      records[end++] = node;
      records[end++] = finish;
    }
    records[record] = this.chains[chain];
    records[record + TIME] = time;
    records[record + END] = this.filled = end;
    this.chains[chain] = record;
  }

  private chainOf(start: Float64Array, time: number): number {
    const { started } = this;
    const before = time - this.tolerance;
    for (let word = 0; word < started.length; word++) started[word] = 0;
    for (let node = 0; node < start.length; node++) if (start[node] < before) started[node >> 5] |= 1 << node;
    return this.hash();
  }

  private hash(): number {
    let hash = 0;
    for (const word of this.started) hash = Math.imul(hash ^ word ^ (word >>> 15), 0x9e3779b1);
    return (hash ^ (hash >>> 14)) & (this.chains.length - 1);
  }

  private grow(): void {
    const { started } = this;
    const records = new Float64Array(2 * this.records.length);
    records.set(this.records);
    this.records = records;
    this.chains = new Int32Array(records.length / NUMBERS_PER_CHAIN);
    for (let record = 1; record < this.filled; record = records[record + END]) {
      for (let word = 0; word < started.length; word++) started[word] = records[record + WORDS + word];
      const chain = this.hash();
      records[record] = this.chains[chain];
      this.chains[chain] = record;
    }
  }
}
