// Turns a conflict into a clause: resolution back to the first unique implication point, then removal of the atoms
// that the others imply (Sörensson and Biere). Of each bound, only as much as the conflict needs is explained.
import type { Activity } from './activity';
import { type Clauses, HEADER } from './clauses';
import { enlarged, IntStack } from './int-stack';
import { BY_CLAUSE, BY_DIFFERENCE, DECIDED, type Trail } from './trail';

export class Analysis {
  /** The learned clause: first the atom to set, then the one that failed last. */
  readonly clause = new IntStack();
  /** The level at which the clause sets its first atom. */
  backjumpLevel = 0;

  // Per position of the trail, an atom or 0: what the conflict needs of it, what the clause is known to imply of it,
  // and what the clause is known not to imply.
  private needed: Int32Array = new Int32Array(0);
  private implied: Int32Array = new Int32Array(0);
  private beyond: Int32Array = new Int32Array(0);
  /** Per view, the clause's strongest atom among those looked at, or 0. */
  private readonly strongest: Int32Array;
  private levelMask = 0;
  private readonly earlier = new IntStack();
  private readonly touched = new IntStack();
  private readonly reasons = new IntStack();
  private readonly path = new IntStack();

  constructor(
    private readonly trail: Trail,
    private readonly clauses: Clauses,
    private readonly activity: Activity,
  ) {
    this.strongest = new Int32Array(trail.atoms.viewCount);
  }

  /** Learns from the conflict at the end of the trail. Returns false if it rests on no decision. */
  analyse(): boolean {
    const { trail, reasons } = this;
    if (this.needed.length < trail.size) {
      this.needed = enlarged(this.needed, trail.atom.length);
      this.implied = enlarged(this.implied, trail.atom.length);
      this.beyond = enlarged(this.beyond, trail.atom.length);
    }
    reasons.size = 0;
    reasons.push(trail.atoms.not(trail.atom[trail.size]));
    this.resolve(trail.size, trail.atom[trail.size]);
    let last = -1;
    for (let index = 0; index < reasons.size; index++) last = Math.max(last, trail.positionOf(reasons.items[index]));
    if (last < 0) return false;
    this.minimise(this.implicationPoint(last));
    return true;
  }

  /** Returns the one atom of the conflict's level that is left; those of lower levels end up in `earlier`. */
  private implicationPoint(last: number): number {
    const { trail, reasons, needed, earlier } = this;
    const { levelAt } = trail;
    const level = levelAt[last];
    earlier.size = 0;
    for (let position = last, open = 0; ; ) {
      while (reasons.size > 0) {
        const reason = reasons.pop();
        const origin = trail.positionOf(reason);
        if (origin < 0 || needed[origin] >= reason) continue;
        if (needed[origin] === 0) {
          if (levelAt[origin] === level) open++;
          else earlier.push(origin);
        }
        needed[origin] = reason;
      }
      while (needed[position] === 0) position--;
      const atom = needed[position];
      needed[position] = 0;
      this.activity.bump(atom);
      if (--open === 0) return atom;
      this.resolve(position, atom);
    }
  }

  private resolve(position: number, atom: number): void {
    if (this.trail.cause[position] === BY_CLAUSE) this.clauses.reward(this.trail.first[position]);
    this.explain(position, atom);
  }

  /** Pushes the reasons for `atom`, which was set at `position` or is weaker than what was. */
  private explain(position: number, atom: number): void {
    const { trail, reasons } = this;
    const cause = trail.cause[position];
    const first = trail.first[position];
    const second = trail.second[position];
    trail.work += 16;
    if (cause === BY_DIFFERENCE) {
      reasons.push(atom - first);
      if (second !== trail.atoms.truth) reasons.push(second);
    } else if (cause === BY_CLAUSE) {
      const { store } = this.clauses;
      const set = trail.atom[position];
      for (let slot = first + HEADER, end = slot + store[first]; slot < end; slot++) {
        if (store[slot] !== set) reasons.push(trail.atoms.not(store[slot]));
      }
    } else {
      for (let slot = first; slot < second; slot++) reasons.push(trail.premises.items[slot]);
    }
  }

  /** Atoms are tried in the order of the trail and may lean only on earlier ones, so no two remove each other. */
  private minimise(point: number): void {
    const { trail, earlier, needed, strongest, clause, touched } = this;
    const { atoms, levelAt } = trail;
    this.dropWeakerTwins(point);
    clause.size = 0;
    clause.push(atoms.not(point));
    strongest[atoms.viewOf(point)] = point;
    this.backjumpLevel = this.levelMask = 0;
    for (let index = 0; index < earlier.size; index++) {
      const position = earlier.items[index];
      const atom = needed[position];
      if (atom === 0) continue;
      needed[position] = 0;
      if (!this.follows(position, atom)) {
        this.activity.bump(atom);
        clause.push(atoms.not(atom));
        this.backjumpLevel = levelAt[position];
        this.levelMask |= 1 << levelAt[position];
      }
      strongest[atoms.viewOf(atom)] = atom;
    }
    for (let index = 0; index < earlier.size; index++) strongest[atoms.viewOf(trail.atom[earlier.items[index]])] = 0;
    strongest[atoms.viewOf(point)] = 0;
    while (touched.size > 0) {
      const position = touched.pop();
      this.implied[position] = this.beyond[position] = 0;
    }
    for (let low = 1, high = clause.size - 1; low < high; low++, high--) {
      const atom = clause.items[low];
      clause.items[low] = clause.items[high];
      clause.items[high] = atom;
    }
  }

  /** Sorts `earlier`, and leaves only the strongest atom of each view needed. */
  private dropWeakerTwins(point: number): void {
    const { needed, trail } = this;
    const { items, size } = this.earlier;
    for (let index = 0; index < size; index++) {
      const position = items[index];
      let slot = index;
      for (; slot > 0 && items[slot - 1] > position; slot--) items[slot] = items[slot - 1];
      items[slot] = position;
      const view = trail.atoms.viewOf(trail.atom[position]);
      let later = trail.latest[view];
      while (later > position && needed[later] === 0) later = trail.positionBefore[later];
      if (later > position || view === trail.atoms.viewOf(point)) needed[position] = 0;
    }
  }

  /** Whether the clause so far implies an atom: a depth-first walk through its reasons. */
  private follows(start: number, startAtom: number): boolean {
    const { trail, reasons, path, implied, beyond, strongest } = this;
    if (!this.mayFollow(start)) return false;
    reasons.size = path.size = 0;
    this.enter(start, startAtom);
    while (path.size > 0) {
      if (reasons.size === path.items[path.size - 1]) {
        path.size -= 3;
        implied[path.items[path.size]] = path.items[path.size + 1];
        continue;
      }
      const atom = reasons.pop();
      if (strongest[trail.atoms.viewOf(atom)] >= atom) continue;
      const position = trail.positionOf(atom);
      if (position < 0 || implied[position] >= atom) continue;
      if ((beyond[position] !== 0 && beyond[position] <= atom) || !this.mayFollow(position)) {
        for (let frame = 0; frame < path.size; frame += 3) beyond[path.items[frame]] = path.items[frame + 1];
        return false;
      }
      this.enter(position, atom);
    }
    return true;
  }

  private mayFollow(position: number): boolean {
    return this.trail.cause[position] !== DECIDED && (this.levelMask & (1 << this.trail.levelAt[position])) !== 0;
  }

  private enter(position: number, atom: number): void {
    this.touched.push(position);
    this.path.push(position);
    this.path.push(atom);
    this.path.push(this.reasons.size);
    this.explain(position, atom);
  }
}
