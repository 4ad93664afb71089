// Lazy clause generation for the RCPSP (Schutt, Feydy, Stuckey and Wallace, 2011 and 2013), in exponential time at worst.
// It closes the gap from both sides with one solver: downwards it looks for a schedule that beats the
// incumbent, upwards it refutes one deadline after another. What it learns in one direction serves the other.
import type { Engine, Incumbent } from '../model/engine';
import type { Instance, Solution } from '../model/instance';
import { Encoding } from './encoding/encoding';
import { WORK_PER_STEP } from './learning/solver';

/** How many steps one direction keeps before the other may take over. */
const STEPS_PER_TURN = 8;

export class ClauseLearning implements Engine {
  private encoding: Encoding | undefined;
  private guide: Solution | undefined;
  /** Only schedules that end by this time are still wanted. */
  private ceiling: number;
  /** The duration that is being tried. */
  private target = -1;
  /** How far above the bound to try next: it doubles while refutations come at once. */
  private stride = 1;
  private steps = 0;
  private upwardTurnsDue = 0;
  private stepsOnTarget = 0;

  /** `horizon` must be encodable, and some best schedule must end by it unless the incumbent is one. */
  constructor(
    private readonly instance: Instance,
    private readonly usable: Uint8Array,
    private readonly incumbent: Incumbent,
    horizon: number,
    private readonly upwardShare: () => number,
  ) {
    this.ceiling = horizon;
  }

  step(): boolean {
    const { incumbent } = this;
    if (incumbent.isSettled) return false;
    const encoding = this.followIncumbent();
    const { solver } = encoding;
    this.chooseTarget(encoding);
    const outcome = solver.search(WORK_PER_STEP, encoding.endsBy(this.target));
    this.stepsOnTarget++;
    if (outcome === 'solved') incumbent.offer(encoding.solution());
    else if (outcome === 'refuted') {
      const proven = solver.exhausted ? Infinity : encoding.provenMakespan();
      incumbent.raiseBound(proven > this.ceiling ? incumbent.upperBound : proven);
      this.stride = this.stepsOnTarget <= 2 ? Math.min(2 * this.stride, this.ceiling + 1) : Math.ceil(this.stride / 2);
    }
    return !incumbent.isSettled;
  }

  private followIncumbent(): Encoding {
    const { best, upperBound } = this.incumbent;
    this.ceiling = Math.min(this.ceiling, Math.ceil(upperBound) - 1);
    if (this.encoding === undefined || this.ceiling < this.encoding.horizon / 2) {
      this.encoding = new Encoding(this.instance, this.usable, this.ceiling);
    }
    if (best !== undefined && best !== this.guide) {
      this.guide = best;
      this.encoding.steerTowards(best);
      this.encoding.solver.require(this.encoding.endsBy(this.ceiling));
    }
    return this.encoding;
  }

  private chooseTarget({ solver }: Encoding): void {
    const lowerBound = Math.ceil(this.incumbent.lowerBound);
    if (this.steps++ % STEPS_PER_TURN === 0) this.upwardTurnsDue = (this.upwardTurnsDue % 1) + this.upwardShare();
    const upwards = this.upwardTurnsDue >= 1;
    const rise = Math.min(this.stride - 1, Math.floor((this.ceiling - lowerBound) / 4));
    const target = upwards ? Math.min(lowerBound + Math.max(0, rise), this.ceiling) : this.ceiling;
    if (target === this.target) return;
    solver.backtrack(0);
    this.target = target;
    this.stepsOnTarget = 0;
  }
}
