// Clauses of atoms, with two watched atoms each (Moskewicz et al., Chaff). A clause has at most one atom of a view.
// All clauses share one array and all watch lists another; `reduce` packs both.
import type { Buckets } from './atoms';
import { enlarged } from './int-stack';
import { BY_CLAUSE, DECIDED, type Trail } from './trail';

// A clause in the store: its length, its merit, then its atoms, of which the first two are watched.
const MERIT = 1;
export const HEADER = 2;
const PERMANENT = 2 ** 30;
const MERIT_PER_USE = 1024;
/** Lets short clauses outlive long ones when neither is used. */
const IDLE_MERIT = 100;

// A watch list's record: where it begins, where it ends and where its room ends.
const END = 1;
const LIMIT = 2;
const RECORD = 3;

export class Clauses {
  store: Int32Array = new Int32Array(1024);
  /** How much of the store is taken. */
  filled = 0;
  learnedCount = 0;
  private readonly lists: Int32Array;
  /** Pairs of a clause and one of its atoms, which spares the visit if it holds. */
  private watches: Int32Array = new Int32Array(2048);
  private watchesFilled = 0;

  constructor(
    private readonly trail: Trail,
    private readonly buckets: Buckets,
  ) {
    this.lists = new Int32Array(RECORD * buckets.count);
  }

  /** Adds a clause of the instance, at the root. Returns false if it cannot hold. */
  require(clause: number[]): boolean {
    const { trail } = this;
    if (clause.some((atom) => trail.holds(atom))) return true;
    const open = clause.filter((atom) => !trail.fails(atom));
    if (open.length <= 1) return open.length === 1 && trail.set(open[0], DECIDED, 0, 0);
    this.add(Int32Array.from(open), open.length, PERMANENT);
    return true;
  }

  /** Adds a clause whose first atom is open and whose others fail, the second one last; sets the first. */
  learn(atoms: Int32Array, length: number): void {
    if (length === 1) this.trail.set(atoms[0], DECIDED, 0, 0);
    else {
      this.trail.set(atoms[0], BY_CLAUSE, this.add(atoms, length, 2 * MERIT_PER_USE), 0);
      this.learnedCount++;
    }
  }

  /** Notes that a clause took part in a conflict. */
  reward(clause: number): void {
    if (this.store[clause + MERIT] < PERMANENT / 2) this.store[clause + MERIT] += MERIT_PER_USE;
  }

  /** Visits the clauses that watch an atom made false by a bound's move. Returns false on a conflict. */
  propagate(before: number, after: number): boolean {
    const { buckets, lists } = this;
    const view = this.trail.atoms.viewOf(after);
    for (let bucket = buckets.of(before + 1), last = buckets.of(after); bucket <= last; bucket++) {
      const list = RECORD * bucket;
      if (lists[list] !== lists[list + END] && !this.visit(list, view ^ 1)) return false;
    }
    return true;
  }

  /** At the root, once propagation is done: drops the less useful half of the learned clauses, and settled atoms. */
  reduce(): void {
    const { store, trail, filled } = this;
    const threshold = this.medianWorth();
    this.lists.fill(0);
    this.filled = this.watchesFilled = this.learnedCount = 0;
    for (let clause = 0, end = 0; clause < filled; clause = end) {
      end = clause + HEADER + store[clause];
      const merit = store[clause + MERIT];
      let keep = merit === PERMANENT || this.worth(clause) > threshold;
      const begin = this.filled + HEADER;
      let length = 0;
      for (let slot = clause + HEADER; keep && slot < end; slot++) {
        if (trail.holds(store[slot])) keep = false;
        else if (!trail.fails(store[slot])) store[begin + length++] = store[slot];
      }
      if (!keep) continue;
      this.seal(length, merit === PERMANENT ? merit : merit >> 1);
      if (merit !== PERMANENT) this.learnedCount++;
    }
  }

  private worth(clause: number): number {
    return Math.fround((this.store[clause + MERIT] + IDLE_MERIT) / this.store[clause] ** 2);
  }

  private medianWorth(): number {
    const { store } = this;
    const worths = new Float32Array(this.learnedCount);
    for (let clause = 0, count = 0; clause < this.filled; clause += HEADER + store[clause]) {
      if (store[clause + MERIT] !== PERMANENT) worths[count++] = this.worth(clause);
    }
    return worths.sort()[worths.length >> 1];
  }

  private add(atoms: Int32Array, length: number, merit: number): number {
    const begin = this.filled + HEADER;
    if (begin + length > this.store.length) this.store = enlarged(this.store, begin + length);
    for (let index = 0; index < length; index++) this.store[begin + index] = atoms[index];
    return this.seal(length, merit);
  }

  /** Makes a clause of the atoms written past the end of the store. */
  private seal(length: number, merit: number): number {
    const { store, filled: clause } = this;
    store[clause] = length;
    store[clause + MERIT] = merit;
    this.filled += HEADER + length;
    this.watch(store[clause + HEADER], clause, store[clause + HEADER + 1]);
    this.watch(store[clause + HEADER + 1], clause, store[clause + HEADER]);
    return clause;
  }

  private watch(atom: number, clause: number, blocker: number): void {
    const { lists } = this;
    const list = RECORD * this.buckets.of(this.trail.atoms.not(atom));
    if (lists[list + END] === lists[list + LIMIT]) this.moveToLargerRoom(list);
    const end = lists[list + END];
    this.watches[end] = clause;
    this.watches[end + 1] = blocker;
    lists[list + END] = end + 2;
  }

  private moveToLargerRoom(list: number): void {
    const { lists, watchesFilled: begin } = this;
    const from = lists[list];
    const length = lists[list + END] - from;
    this.watchesFilled += Math.max(8, 2 * length);
    if (this.watchesFilled > this.watches.length) this.watches = enlarged(this.watches, this.watchesFilled);
    const { watches } = this;
    for (let index = 0; index < length; index++) watches[begin + index] = watches[from + index];
    lists[list] = begin;
    lists[list + END] = begin + length;
    lists[list + LIMIT] = this.watchesFilled;
  }

  private visit(list: number, watchedView: number): boolean {
    const { trail, store, lists } = this;
    const { bound } = trail;
    const { valueBits, flip } = trail.atoms;
    const end = lists[list + END];
    let { watches } = this;
    let kept = lists[list];
    let consistent = true;
    trail.work += end - kept;
    for (let next = kept; next < end; next += 2) {
      const clause = watches[next];
      let other = watches[next + 1];
      if (consistent && bound[other >> valueBits] < other) {
        const head = clause + HEADER;
        const watched = store[head] >> valueBits === watchedView ? store[head] : store[head + 1];
        other = store[head] ^ store[head + 1] ^ watched;
        // In a shared bucket, the watched atom need not have failed yet.
        if (bound[other >> valueBits] < other && bound[watchedView ^ 1] >= (watched ^ flip) + 2) {
          const last = head + store[clause];
          let slot = head + 2;
          while (slot < last && bound[(store[slot] >> valueBits) ^ 1] >= (store[slot] ^ flip) + 2) slot++;
          store[head] = other;
          if (slot < last) {
            store[head + 1] = store[slot];
            store[slot] = watched;
            this.watch(store[head + 1], clause, other);
            watches = this.watches;
            continue;
          }
          store[head + 1] = watched;
          consistent = trail.set(other, BY_CLAUSE, clause, 0);
        }
      }
      watches[kept] = clause;
      watches[kept + 1] = other;
      kept += 2;
    }
    lists[list + END] = kept;
    return consistent;
  }
}
