// Constraints "later ≥ earlier + gap", each of which may depend on a condition. A bound moves along them in both
// directions, and a condition whose constraint can no longer be met is set false.
import type { Atoms } from './atoms';
import { BY_DIFFERENCE, type Trail } from './trail';

/** `earlier` and `later` are views, and `condition` is an atom. */
export interface Difference {
  earlier: number;
  later: number;
  gap: number;
  condition: number;
}

// Each view has three rows of arcs. An arc turns an atom of its source into one of its target by adding `step`.
const ALWAYS = 0;
const CONDITIONAL = 1;
const SWITCHED_ON = 2;
const ROWS = 3;

export class Differences {
  private readonly firstArc: Int32Array;
  private readonly source: Int32Array;
  private readonly step: Int32Array;
  private readonly condition: Int32Array;

  constructor(
    private readonly trail: Trail,
    differences: Difference[],
  ) {
    const { atoms } = trail;
    const firstArc = new Int32Array(ROWS * atoms.viewCount + 1);
    forEachArc(atoms, differences, (row) => firstArc[row]++);
    for (let row = 1; row < firstArc.length; row++) firstArc[row] += firstArc[row - 1];
    const arcCount = firstArc[firstArc.length - 1];
    this.firstArc = firstArc;
    this.source = new Int32Array(arcCount);
    this.step = new Int32Array(arcCount);
    this.condition = new Int32Array(arcCount);
    forEachArc(atoms, differences, (row, source, target, { gap, condition }) => {
      const arc = --firstArc[row];
      this.source[arc] = source;
      this.step[arc] = atoms.atLeast(target, gap) - atoms.atLeast(source, 0);
      this.condition[arc] = condition;
    });
  }

  /** Passes on the current bound of a view. Returns false on a conflict. */
  propagate(view: number): boolean {
    const { trail, firstArc, step, condition } = this;
    const { bound, atoms } = trail;
    const { valueBits, flip, truth } = atoms;
    const atom = bound[view];
    const row = ROWS * view;
    let arc = firstArc[row + ALWAYS];
    trail.work += firstArc[row + ROWS] - arc;
    for (const end = firstArc[row + CONDITIONAL]; arc < end; arc++) {
      const implied = atom + step[arc];
      if (bound[implied >> valueBits] < implied && !trail.set(implied, BY_DIFFERENCE, step[arc], truth)) return false;
    }
    for (const end = firstArc[row + SWITCHED_ON]; arc < end; arc++) {
      const implied = atom + step[arc];
      const target = implied >> valueBits;
      if (bound[target] >= implied) continue;
      const when = condition[arc];
      if (bound[when >> valueBits] >= when) {
        if (!trail.set(implied, BY_DIFFERENCE, step[arc], when)) return false;
      } else if (bound[target ^ 1] >= (implied ^ flip) + 2 && !trail.fails(when)) this.switchOff(arc, atom, target);
    }
    for (const end = firstArc[row + ROWS]; arc < end; arc++) {
      const implied = bound[this.source[arc]] + step[arc];
      if (atom < condition[arc] || bound[implied >> valueBits] >= implied) continue;
      if (!trail.set(implied, BY_DIFFERENCE, step[arc], condition[arc])) return false;
    }
    return true;
  }

  private switchOff(arc: number, atom: number, target: number): void {
    const { trail } = this;
    const { premises, atoms } = trail;
    const opposed = atoms.not(atom + this.step[arc]);
    // The two bounds may overshoot; each gives up half of that.
    const eased = (trail.bound[target ^ 1] - opposed) >> 1;
    premises.push(atom - eased);
    premises.push(opposed + eased);
    trail.conclude(atoms.not(this.condition[arc]), premises.size - 2);
  }
}

function forEachArc(
  atoms: Atoms,
  differences: Difference[],
  visit: (row: number, source: number, target: number, difference: Difference) => void,
): void {
  for (const difference of differences) {
    const { earlier, later, condition } = difference;
    const kind = condition === atoms.truth ? ALWAYS : CONDITIONAL;
    visit(ROWS * earlier + kind, earlier, later, difference);
    visit(ROWS * (later ^ 1) + kind, later ^ 1, earlier ^ 1, difference);
    if (kind === ALWAYS) continue;
    const row = ROWS * atoms.viewOf(condition) + SWITCHED_ON;
    visit(row, earlier, later, difference);
    visit(row, later ^ 1, earlier ^ 1, difference);
  }
}
