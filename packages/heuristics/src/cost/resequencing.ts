// Keeps the modes of the cheapest schedule and lets the evolutionary search shorten it. That saves indirect cost at
// once, and under a deadline it makes room for cheaper modes.
import { type Engine, Incumbent } from '../model/engine';
import type { Solution } from '../model/problem';
import { createSearch } from '../search';
import { type CostProblem, inModes, priced } from './problem';

const FIRST_ROUND = 100;
const ROUND_GROWTH = 1.5;

interface Round {
  mode: Int32Array;
  own: Incumbent;
  search?: Engine;
}

export class Resequencing implements Engine {
  private round?: Round;
  /** In schedules. */
  private roundLength = FIRST_ROUND;

  /** `fastest` are the modes to use while there is no schedule. */
  constructor(
    private readonly costProblem: CostProblem,
    private readonly fastest: Int32Array,
    private readonly incumbent: Incumbent,
    private seed: number,
  ) {}

  step(schedulesLeft: number): boolean {
    const { incumbent } = this;
    this.round ??= this.newRound(incumbent.best);
    const { mode, own, search } = this.round;
    const { schedules, best } = own;
    const goesOn = search?.step(Math.min(schedulesLeft, Math.ceil(this.roundLength - schedules)));
    incumbent.schedules += own.schedules - schedules;
    if (own.best !== undefined && own.best !== best) incumbent.offer(priced(this.costProblem, { ...own.best, mode }));
    if (!goesOn || own.schedules >= this.roundLength) {
      this.round = undefined;
      this.roundLength *= goesOn ? ROUND_GROWTH : 1;
    }
    return true;
  }

  private newRound(best: Solution | undefined): Round {
    const mode = best?.mode ?? this.fastest;
    const own = new Incumbent();
    if (best !== undefined)
      own.offer({ duration: best.duration, start: best.start, mode: new Int32Array(mode.length) });
    const progress = (): number => Math.min(1, own.schedules / this.roundLength);
    return { mode, own, search: createSearch(inModes(this.costProblem.problem, mode), own, this.seed++, progress) };
  }
}
