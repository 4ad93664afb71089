// Divides a budget that is known only by its progress into rounds, each a search from new samples to convergence.
// Short rounds of growing length come first, so that an easy plan is solved at once; the last takes all that is left.
import { T } from './tuning';

const FIRST_ROUND = 1000;
const GROWTH = 8;

export class Pacing {
  /** The passes expected of the present round. */
  length = 0;
  private passes = 0;
  private readonly firstProgress: number;
  private roundPasses = 0;
  /** The progress at which the last round began; undefined in earlier rounds. */
  private lastRoundFrom: number | undefined;

  constructor(private readonly progress: () => number) {
    this.firstProgress = progress();
  }

  countPass(): void {
    this.passes++;
  }

  beginRound(): void {
    const progress = this.progress();
    const left = (this.passes * (1 - progress)) / (progress - this.firstProgress);
    const next = this.length === 0 ? FIRST_ROUND : this.length * GROWTH;
    const last = left > 0 && left < next * T.last;
    this.length = last ? left : next;
    this.lastRoundFrom = last ? progress : undefined;
    this.roundPasses = this.passes;
  }

  /** How far the round has come; it is over at 1. It is never behind the budget. */
  stage(): number {
    const progress = this.progress();
    const { lastRoundFrom } = this;
    if (lastRoundFrom !== undefined) return (progress - lastRoundFrom) / (1 - lastRoundFrom);
    const byPasses = (this.passes - this.roundPasses) / this.length;
    return progress < 1 ? Math.max(byPasses, progress) : byPasses;
  }
}
