// Proves the least cost with the engines that prove the least duration. Let every cheaper schedule last at least D.
// Then its direct cost is below the best cost less what D costs, and that budget is one more non-renewable resource.
// The least duration within the budget is a larger D, which tightens the budget, or it comes with a cheaper schedule.
// When no schedule fits the budget, the best one is optimal.
import { toleranceAt } from '@netplan/graph/internal/core';
import { staticBound } from '../bounds';
import { type Engine, Incumbent } from '../model/engine';
import { createProof } from '../proof';
import { type CostProblem, durationCost, leastDirectCost, priced, withBudget } from './problem';

/** A schedule counts as cheaper by this many tolerances, so that no engine takes the best one to fit the budget. */
const MARGIN = 16;

interface Stair {
  spare: number;
  own: Incumbent;
  engine?: Engine;
  steps: number;
}

export class Staircase implements Engine {
  private readonly leastDirect: number;
  /** Of the schedules that are cheaper than the best. */
  private leastDuration: number;
  private stair?: Stair;
  /** A stair gives way to a tighter one after this many steps. */
  private patience = 1;

  constructor(
    private readonly costProblem: CostProblem,
    private readonly incumbent: Incumbent,
  ) {
    this.leastDirect = leastDirectCost(costProblem.problem);
    this.leastDuration = costProblem.leastDuration;
  }

  step(schedulesLeft: number): boolean {
    const { incumbent, costProblem } = this;
    const { upperBound } = incumbent;
    const spare = this.spare();
    if (spare < 0) {
      incumbent.raiseBound(upperBound);
      return false;
    }
    const stair = this.stairFor(spare);
    const goesOn = !stair.own.isSettled && stair.engine?.step(schedulesLeft) === true;
    stair.steps++;
    if (stair.own.best !== undefined) incumbent.offer(priced(costProblem, stair.own.best));
    this.leastDuration = Math.max(this.leastDuration, stair.own.lowerBound);
    if (this.leastDuration === Infinity) incumbent.raiseBound(incumbent.upperBound);
    else
      incumbent.raiseBound(
        Math.min(incumbent.upperBound, this.leastDirect + durationCost(costProblem, this.leastDuration)),
      );
    if (!goesOn || incumbent.upperBound < upperBound) this.stair = undefined;
    return goesOn || this.spare() < stair.spare;
  }

  /** What a cheaper schedule can spend beyond the cheapest modes. */
  private spare(): number {
    const { upperBound } = this.incumbent;
    if (this.leastDuration === Infinity) return -Infinity;
    const fixed = this.leastDirect + durationCost(this.costProblem, this.leastDuration);
    return upperBound - fixed - MARGIN * toleranceAt(Math.abs(upperBound) + Math.abs(fixed));
  }

  private stairFor(spare: number): Stair {
    const { stair } = this;
    if (stair !== undefined && (spare >= stair.spare || stair.steps < this.patience)) return stair;
    if (stair !== undefined) this.patience *= 2;
    const problem = spare === Infinity ? this.costProblem.problem : withBudget(this.costProblem.problem, spare);
    const own = new Incumbent();
    own.raiseBound(Math.max(this.leastDuration, staticBound(problem)));
    this.stair = { spare, own, engine: own.isSettled ? undefined : createProof(problem, own), steps: 0 };
    return this.stair;
  }
}
