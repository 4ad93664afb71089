// The current bounds, and the history of how each came about.
import type { Atoms } from './atoms';
import { enlarged, IntStack } from './int-stack';

/** No reason: a decision, or a fact at the root. */
export const DECIDED = 0;
/** `first` is the clause. */
export const BY_CLAUSE = 1;
/** The atom less `first` implies it, if the atom `second` holds. A weaker atom has a weaker reason. */
export const BY_DIFFERENCE = 2;
/** The atoms in `premises` from `first` up to `second` imply it. */
export const BY_PREMISES = 3;

const FIRST_ROOM = 256;

/** Something that tightens bounds, and gives its reasons to the trail. */
export interface Propagator {
  /** Returns false on a conflict. */
  propagate(): boolean;
  /** Called once the trail has gone back to an earlier level. */
  backtrack(): void;
}

export class Trail {
  /** Per view, the strongest atom that holds. */
  readonly bound: Int32Array;
  /** Per view, the position of its last change, or -1. */
  readonly latest: Int32Array;
  readonly premises = new IntStack();
  size = 0;
  level = 0;
  /** A rough count of elementary steps, which stands in for a clock. */
  work = 0;

  // Per position. After a conflict, position `size` holds the atom that could not be set.
  atom: Int32Array = new Int32Array(FIRST_ROOM);
  boundBefore: Int32Array = new Int32Array(FIRST_ROOM);
  positionBefore: Int32Array = new Int32Array(FIRST_ROOM);
  levelAt: Int32Array = new Int32Array(FIRST_ROOM);
  cause: Int32Array = new Int32Array(FIRST_ROOM);
  first: Int32Array = new Int32Array(FIRST_ROOM);
  second: Int32Array = new Int32Array(FIRST_ROOM);

  private readonly valueBits: number;
  private readonly flip: number;
  /** For each decision, the sizes of the trail and of the premises before it. */
  private readonly marks = new IntStack();

  constructor(readonly atoms: Atoms) {
    this.valueBits = atoms.valueBits;
    this.flip = atoms.flip;
    this.bound = new Int32Array(atoms.min.map((min, view) => atoms.atLeast(view, min)));
    this.latest = new Int32Array(atoms.viewCount).fill(-1);
  }

  holds(atom: number): boolean {
    return this.bound[atom >> this.valueBits] >= atom;
  }

  fails(atom: number): boolean {
    return this.holds((atom ^ this.flip) + 2);
  }

  min(view: number): number {
    return this.atoms.thresholdOf(this.bound[view]);
  }

  max(view: number): number {
    return 0 - this.min(view ^ 1);
  }

  /** Sets an atom that does not hold yet. Returns false on a conflict. */
  set(atom: number, cause: number, first: number, second: number): boolean {
    const position = this.size;
    if (position === this.atom.length) this.grow();
    this.atom[position] = atom;
    this.cause[position] = cause;
    this.first[position] = first;
    this.second[position] = second;
    if (this.fails(atom)) return false;
    const view = atom >> this.valueBits;
    this.boundBefore[position] = this.bound[view];
    this.positionBefore[position] = this.latest[view];
    this.levelAt[position] = this.level;
    this.bound[view] = atom;
    this.latest[view] = position;
    this.size = position + 1;
    return true;
  }

  /** Sets an atom that follows from the premises pushed since there were `from` of them. */
  conclude(atom: number, from: number): boolean {
    return this.set(atom, BY_PREMISES, from, this.premises.size);
  }

  decide(atom: number): void {
    this.marks.push(this.size);
    this.marks.push(this.premises.size);
    this.level++;
    this.set(atom, DECIDED, 0, 0);
  }

  /** Where an atom that holds came to hold; -1 if it holds at the root. */
  positionOf(atom: number): number {
    const { boundBefore, positionBefore } = this;
    let position = this.latest[atom >> this.valueBits];
    while (position >= 0 && boundBefore[position] >= atom) position = positionBefore[position];
    return position;
  }

  /** Undoes the levels above `level`, which must be below the current one. */
  backtrack(level: number): void {
    const { atom, bound, latest, boundBefore, positionBefore, valueBits } = this;
    const size = this.marks.items[2 * level];
    for (let position = this.size - 1; position >= size; position--) {
      const view = atom[position] >> valueBits;
      bound[view] = boundBefore[position];
      latest[view] = positionBefore[position];
    }
    this.size = size;
    this.premises.size = this.marks.items[2 * level + 1];
    this.marks.size = 2 * level;
    this.level = level;
  }

  /** At the root, drops the history: what holds there needs no reason. */
  forget(): void {
    for (let position = 0; position < this.size; position++) this.latest[this.atom[position] >> this.valueBits] = -1;
    this.size = 0;
    this.premises.size = 0;
  }

  private grow(): void {
    this.atom = enlarged(this.atom, 0);
    this.boundBefore = enlarged(this.boundBefore, 0);
    this.positionBefore = enlarged(this.positionBefore, 0);
    this.levelAt = enlarged(this.levelAt, 0);
    this.cause = enlarged(this.cause, 0);
    this.first = enlarged(this.first, 0);
    this.second = enlarged(this.second, 0);
  }
}
