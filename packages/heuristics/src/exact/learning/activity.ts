// Branching on the atoms that took part in recent conflicts (VSIDS), by a heap of their buckets.
import type { Buckets } from './atoms';
import { IntStack } from './int-stack';
import type { Trail } from './trail';

const DECAY = 0.97;
const TOO_LARGE = 1e100;
const UNSEEN = -1;
const SET_ASIDE = -2;

export class Activity {
  private readonly score: Float64Array;
  /** Per bucket, its atom that was last in a conflict; always one of a positive view. */
  private readonly atom: Int32Array;
  private readonly heap: Int32Array;
  private readonly place: Int32Array;
  /** Pairs of a bucket whose atom was found settled and the level at that moment. */
  private readonly settled = new IntStack();
  private size = 0;
  private increment = 1;

  constructor(
    private readonly trail: Trail,
    private readonly buckets: Buckets,
  ) {
    this.score = new Float64Array(buckets.count);
    this.atom = new Int32Array(buckets.count);
    this.heap = new Int32Array(buckets.count);
    this.place = new Int32Array(buckets.count).fill(UNSEEN);
  }

  bump(atom: number): void {
    const { atoms } = this.trail;
    const positive = atoms.viewOf(atom) & 1 ? atoms.not(atom) : atom;
    const bucket = this.buckets.of(positive);
    this.atom[bucket] = positive;
    this.score[bucket] += this.increment;
    const place = this.place[bucket];
    if (place !== SET_ASIDE) this.rise(bucket, place === UNSEEN ? this.size++ : place);
  }

  /** Makes later conflicts count for more than earlier ones. */
  age(): void {
    this.increment /= DECAY;
    if (this.increment < TOO_LARGE) return;
    for (let bucket = 0; bucket < this.score.length; bucket++) this.score[bucket] /= TOO_LARGE;
    this.increment /= TOO_LARGE;
  }

  /** The most active open atom, or 0. */
  pick(): number {
    const { trail, settled } = this;
    while (this.size > 0) {
      const bucket = this.heap[0];
      const atom = this.atom[bucket];
      if (!trail.holds(atom) && !trail.fails(atom)) return atom;
      this.sink(this.heap[--this.size]);
      this.place[bucket] = SET_ASIDE;
      settled.push(bucket);
      settled.push(trail.level);
    }
    return 0;
  }

  backtrack(): void {
    const { settled } = this;
    while (settled.size > 0 && settled.items[settled.size - 1] > this.trail.level) {
      settled.size -= 2;
      this.rise(settled.items[settled.size], this.size++);
    }
  }

  private rise(bucket: number, from: number): void {
    const { heap, place, score } = this;
    const key = score[bucket];
    let slot = from;
    while (slot > 0) {
      const parent = (slot - 1) >> 1;
      if (score[heap[parent]] >= key) break;
      heap[slot] = heap[parent];
      place[heap[slot]] = slot;
      slot = parent;
    }
    heap[slot] = bucket;
    place[bucket] = slot;
  }

  private sink(bucket: number): void {
    const { heap, place, score, size } = this;
    const key = score[bucket];
    let slot = 0;
    for (let child = 1; child < size; child = 2 * slot + 1) {
      if (child + 1 < size && score[heap[child + 1]] > score[heap[child]]) child++;
      if (key >= score[heap[child]]) break;
      heap[slot] = heap[child];
      place[heap[slot]] = slot;
      slot = child;
    }
    heap[slot] = bucket;
    place[bucket] = slot;
  }
}
