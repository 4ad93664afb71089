// Divides a budget that is known only by its progress into rounds, each a search from new samples to convergence.
// Short rounds of growing length come first, so that an easy plan is solved at once; the last takes all that is left.

const FIRST_ROUND = 500;
const GROWTH = 8;
/** A round is the last unless the budget holds this many like it. */
const ROUNDS_TO_SPARE = 16;
/** Fewer passes than this say too little about the pace. */
const MIN_MEASURED = 8;

export class Pacing {
  /** The passes expected of the present round. */
  length = 0;
  private planned = FIRST_ROUND / GROWTH;
  private passes = 0;
  private isLast = false;
  /** The progress at which the round began. */
  private from = 0;

  constructor(private readonly progress: () => number) {}

  countPass(): void {
    this.passes++;
  }

  beginRound(): void {
    const progress = this.progress();
    const left = (this.passes * (1 - progress)) / (progress - this.from);
    this.planned *= GROWTH;
    this.isLast = left > 0 && left < this.planned * ROUNDS_TO_SPARE;
    this.length = this.isLast ? left : this.planned;
    this.from = progress;
    this.passes = 0;
  }

  /** How far the round has come; it is over at 1. It is never behind the budget. Corrects `length` by the pace seen. */
  stage(): number {
    const { from, passes } = this;
    const byBudget = from < 1 ? (this.progress() - from) / (1 - from) : 0;
    const byPasses = this.isLast ? 0 : passes / this.planned;
    const stage = Math.max(byBudget, byPasses);
    if (passes >= MIN_MEASURED && stage > 0) this.length = passes / stage;
    return stage;
  }
}
