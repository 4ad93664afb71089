// Integer variables and the statements about them that clauses are made of.
//
// Variable x has two views, 2x for x itself and 2x + 1 for -x. An atom says "view ≥ value" and is one integer, with
// the view in its high bits. So atoms need no table, a stronger atom of a view is a larger number, and adding a
// constant to an atom turns it into the matching atom of another view.

const ATOM_BITS = 31;

export class Atoms {
  /** `atom >> valueBits` is the atom's view. */
  readonly valueBits: number;
  /** `(atom ^ flip) + 2` is the atom's negation. */
  readonly flip: number;
  /** Holds always. */
  readonly truth: number;
  readonly maxVariables: number;
  /** Per view, the least value that it was declared with. */
  readonly min: number[] = [];
  private readonly zero: number;

  /** Variables stay within ±`range`, and atoms within twice that. */
  constructor(readonly range: number) {
    this.valueBits = Math.ceil(Math.log2(range + 3)) + 2;
    this.maxVariables = Math.floor(2 ** (ATOM_BITS - 1 - this.valueBits));
    this.flip = (2 << this.valueBits) - 1;
    this.zero = 1 << (this.valueBits - 1);
    this.truth = this.atLeast(this.addVariable(0, 0), 0);
  }

  get viewCount(): number {
    return this.min.length;
  }

  /** Returns the variable's positive view. */
  addVariable(min: number, max: number): number {
    return this.min.push(min | 0, -max | 0) - 2;
  }

  atLeast(view: number, value: number): number {
    return ((view << this.valueBits) + this.zero + value) | 0;
  }

  atMost(view: number, value: number): number {
    return this.atLeast(view ^ 1, 0 - value);
  }

  not(atom: number): number {
    return (atom ^ this.flip) + 2;
  }

  viewOf(atom: number): number {
    return atom >> this.valueBits;
  }

  thresholdOf(atom: number): number {
    return (atom & (this.flip >> 1)) - this.zero;
  }
}

const BUCKETS_PER_VIEW = 256;
const MAX_BUCKETS = 500_000;

/** Numbers the atoms densely, for watch lists and activities. On a long horizon, neighbours share a bucket. */
export class Buckets {
  readonly count: number;
  readonly shift: number;
  readonly offset: Int32Array;
  private readonly valueBits: number;

  constructor(atoms: Atoms) {
    const { min, viewCount } = atoms;
    this.valueBits = atoms.valueBits;
    const perView = Math.min(BUCKETS_PER_VIEW, MAX_BUCKETS / viewCount);
    this.shift = Math.max(0, Math.ceil(Math.log2(atoms.range / perView))) | 0;
    this.offset = new Int32Array(viewCount);
    let count = 0;
    for (let view = 0; view < viewCount; view++) {
      this.offset[view] = count - (atoms.atLeast(view, min[view]) >> this.shift);
      count = this.of(atoms.atLeast(view, -min[view ^ 1])) + 1;
    }
    this.count = count;
  }

  of(atom: number): number {
    return this.offset[atom >> this.valueBits] + (atom >> this.shift);
  }
}
