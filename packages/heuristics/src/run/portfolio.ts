// Divides one thread's time among its engines by stride scheduling (Waldspurger and Weihl): the engine that has had the
// least, relative to its share, takes the next step.
import type { Engine, Incumbent } from '../model/engine';
import type { Strategy } from '../model/solver';
import type { Budget } from './budget';
import { SLICE_MILLISECONDS } from './event-loop';

/** A counted run ends after this many steps in a row without a schedule, as no clock may be there to end it. */
const MOST_BARREN_STEPS = 10_000;

interface Entrant {
  strategy: Strategy;
  engine?: Engine;
  /** The time it has had, divided by its share. */
  usage: number;
  /** How long its last step took. It is not given another that would overrun the time limit. */
  stepTime: number;
}

export class Portfolio {
  private entrants: Entrant[];
  /** The usage of the engine that ran last. One that has rested goes on from here, and does not catch up. */
  private pace = 0;
  private barrenSteps = 0;

  constructor(
    strategies: Strategy[],
    private readonly incumbent: Incumbent,
    private readonly budget: Budget,
  ) {
    this.entrants = strategies.map((strategy) => ({ strategy, usage: 0, stepTime: 0 }));
  }

  get hasWork(): boolean {
    const { incumbent, budget } = this;
    const isSpent = incumbent.schedules >= budget.schedules || this.barrenSteps > MOST_BARREN_STEPS;
    return this.entrants.length > 0 && !isSpent && !incumbent.isSettled && !budget.isOver;
  }

  workForSlice(): void {
    const until = performance.now() + SLICE_MILLISECONDS;
    while (performance.now() < until && this.hasWork) {
      const entrant = this.nextEntrant();
      const hasTime = entrant.stepTime <= 1000 * this.budget.secondsLeft;
      if (!(hasTime && this.step(entrant))) this.entrants = this.entrants.filter((other) => other !== entrant);
    }
  }

  /** Returns whether the engine has more to give. */
  private step(entrant: Entrant): boolean {
    const { incumbent, budget } = this;
    const [began, schedules] = [performance.now(), incumbent.schedules];
    const share = entrant.strategy.share() || 1;
    entrant.engine ??= entrant.strategy.create();
    const goesOn = entrant.engine?.step(budget.schedules - schedules) === true;
    const made = incumbent.schedules - schedules;
    entrant.stepTime = performance.now() - began;
    this.pace = Math.max(this.pace, entrant.usage);
    entrant.usage = this.pace + (budget.isCounted ? Math.max(1, made) : entrant.stepTime) / share;
    this.barrenSteps = budget.isCounted && made === 0 ? this.barrenSteps + 1 : 0;
    return goesOn;
  }

  private nextEntrant(): Entrant {
    const turn = ({ strategy, usage }: Entrant): number => (strategy.share() > 0 ? usage : Infinity);
    return this.entrants.reduce((next, entrant) => (turn(entrant) < turn(next) ? entrant : next));
  }
}
