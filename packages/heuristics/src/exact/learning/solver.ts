// Conflict-driven clause learning over integer bounds (lazy clause generation; Ohrimenko, Stuckey and Codish, 2009).
// Each conflict yields a nogood, which is kept as a clause. The time is exponential at worst.
// It knows differences and clauses; everything else comes as a propagator. Memory is capped by MAX_STORED.
import { Activity } from './activity';
import { Analysis } from './analysis';
import { Buckets } from './atoms';
import { type CalendarDifference, CalendarDifferences } from './calendar-differences';
import { Clauses } from './clauses';
import { type Difference, Differences } from './differences';
import { DECIDED, type Propagator, type Trail } from './trail';

/** The `Trail.work` of about a millisecond. */
export const WORK_PER_STEP = 100_000;

/** The most atoms kept in clauses: 16 MB of them. */
const MAX_STORED = 4_000_000;
const FIRST_MAX_LEARNED = 2500;
const LEARNED_GROWTH = 100;
const CONFLICTS_PER_RESTART = 300;

export interface Constraints {
  differences: Difference[];
  calendarDifferences?: CalendarDifference[];
  clauses: number[][];
  propagators: Propagator[];
  /** The decision to take when no conflict suggests one; 0 once the bounds are a solution. */
  defaultDecision(): number;
}

/** `refuted` is about the assumption, if there is one that does not hold at the root. */
export type Outcome = 'solved' | 'refuted' | 'paused';

export class Solver {
  /** Per variable, the value that decisions steer towards. */
  readonly preferred: Int32Array;
  conflicts = 0;
  /** Whether the constraints have no solution, whatever is assumed. */
  exhausted = false;

  private readonly differences: Differences;
  private readonly calendarDifferences?: CalendarDifferences;
  private readonly clauses: Clauses;
  private readonly activity: Activity;
  private readonly analysis: Analysis;
  private differencesDone = 0;
  private clausesDone = 0;
  private nextRestart = CONFLICTS_PER_RESTART;
  private maxLearned = FIRST_MAX_LEARNED;

  constructor(
    readonly trail: Trail,
    private readonly constraints: Constraints,
  ) {
    const { atoms } = trail;
    const buckets = new Buckets(atoms);
    this.preferred = new Int32Array(atoms.viewCount >> 1);
    this.differences = new Differences(trail, constraints.differences);
    if (constraints.calendarDifferences?.length)
      this.calendarDifferences = new CalendarDifferences(trail, constraints.calendarDifferences);
    this.clauses = new Clauses(trail, buckets);
    this.activity = new Activity(trail, buckets);
    this.analysis = new Analysis(trail, this.clauses, this.activity);
    this.exhausted = !constraints.clauses.every((clause) => this.clauses.require(clause));
    for (let view = 0; view < atoms.viewCount; view++) this.exhausted ||= !this.propagateBound(view);
  }

  /** Goes back to the root and makes an atom hold for good. */
  require(atom: number): void {
    this.backtrack(0);
    if (!this.trail.holds(atom) && !this.trail.set(atom, DECIDED, 0, 0)) this.exhausted = true;
  }

  /** Searches on for about this much `Trail.work`. The assumption may change only at the root. */
  search(work: number, assumption: number = this.trail.atoms.truth): Outcome {
    const { trail } = this;
    for (trail.work = 0; !this.exhausted; ) {
      if (!this.propagate(work)) this.learn();
      else if (trail.work > work) return 'paused';
      else if (trail.level === 0 && trail.fails(assumption)) return 'refuted';
      else if (trail.level > 0 && this.conflicts >= this.nextRestart) this.restart();
      else {
        if (trail.level === 0) this.tidyRoot();
        const decision = trail.holds(assumption) ? this.nextDecision() : assumption;
        if (decision === 0) return 'solved';
        trail.decide(decision);
      }
    }
    return 'refuted';
  }

  backtrack(level: number): void {
    const { trail } = this;
    if (level >= trail.level) return;
    trail.backtrack(level);
    this.differencesDone = this.clausesDone = trail.size;
    this.activity.backtrack();
    for (const propagator of this.constraints.propagators) propagator.backtrack();
  }

  /** Runs the cheaper propagation to its end before the dearer, until the work is spent. Returns false on a conflict. */
  private propagate(work: number): boolean {
    const { trail, clauses } = this;
    const { propagators } = this.constraints;
    for (let next = 0; ; ) {
      if (this.differencesDone < trail.size) {
        const position = this.differencesDone++;
        const view = trail.atoms.viewOf(trail.atom[position]);
        trail.work += 8;
        if (trail.latest[view] === position && !this.propagateBound(view)) return false;
        next = 0;
      } else if (this.clausesDone < trail.size) {
        const position = this.clausesDone++;
        if (!clauses.propagate(trail.boundBefore[position], trail.atom[position])) return false;
      } else if (next === propagators.length || (next === 0 && trail.work > work)) return true;
      else if (!propagators[next++].propagate()) return false;
    }
  }

  private propagateBound(view: number): boolean {
    return this.differences.propagate(view) && this.calendarDifferences?.propagate(view) !== false;
  }

  private learn(): void {
    const { analysis } = this;
    this.conflicts++;
    if (this.trail.level === 0 || !analysis.analyse()) {
      this.exhausted = true;
      return;
    }
    this.backtrack(analysis.backjumpLevel);
    this.clauses.learn(analysis.clause.items, analysis.clause.size);
    this.activity.age();
  }

  private nextDecision(): number {
    const { atoms } = this.trail;
    const atom = this.activity.pick();
    if (atom === 0) return this.constraints.defaultDecision();
    return this.preferred[atoms.viewOf(atom) >> 1] >= atoms.thresholdOf(atom) ? atom : atoms.not(atom);
  }

  private restart(): void {
    this.nextRestart = this.conflicts + CONFLICTS_PER_RESTART;
    this.backtrack(0);
  }

  private tidyRoot(): void {
    const { clauses } = this;
    this.trail.forget();
    this.differencesDone = this.clausesDone = 0;
    if (clauses.learnedCount < this.maxLearned && clauses.filled < MAX_STORED) return;
    clauses.reduce();
    this.maxLearned += LEARNED_GROWTH;
  }
}
