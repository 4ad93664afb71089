// Proves the least cost by the ε-constraint method (Haimes, Lasdon and Wismer, 1971), with the methods that prove the least
// makespan, and in exponential time at worst. Let every cheaper schedule last at least D.
// Then its direct cost is below the best cost less what D costs, and that budget is one more non-renewable resource.
// The least duration within the budget is a larger D, which tightens the budget, or it comes with a cheaper schedule.
// When no schedule fits the budget, the best one is optimal.
import { toleranceAt } from '@netplan/graph/internal/core';
import { makespanBound } from '../bounds/makespan-bound';
import { relax } from '../bounds/relaxation';
import { type Engine, Incumbent } from '../model/engine';
import type { Instance, Solution } from '../model/instance';
import { cheapestFirst, instanceModes, rewriteUses } from '../model/modes';
import { Evaluator, forMakespan, minModeValue } from '../model/objective';
import { createProof, realise } from './index';

/** A schedule counts as cheaper by this many tolerances, so that no engine takes the best one to fit the budget. */
const MARGIN = 16;

/** The search for the shortest schedule within one budget. */
interface Round {
  spare: number;
  own: Incumbent;
  engine?: Engine;
  steps: number;
}

/** The instance with money as one more non-renewable resource: `spare` is what may be spent beyond the cheapest modes. */
function withBudget(instance: Instance, spare: number): Instance {
  const { modeCost, resourceCount, firstUse, useResource, useUnits } = instance;
  const cheapest = cheapestFirst(instance).map(([mode]) => modeCost[mode]);
  const uses = rewriteUses(instance, (mode, node, add) => {
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) add(useResource[use], useUnits[use], use);
    if (modeCost[mode] > cheapest[node]) add(resourceCount, modeCost[mode] - cheapest[node]);
  });
  return {
    ...instance,
    ...uses,
    resourceCount: resourceCount + 1,
    capacity: Float64Array.from([...instance.capacity, spare]),
    renewable: Uint8Array.from([...instance.renewable, 0]),
    capacitySteps: [...instance.capacitySteps, undefined],
  };
}

export class CostProof implements Engine {
  private readonly relaxed: Instance;
  private readonly evaluator: Evaluator;
  private readonly minModeCost: number;
  /** Of the schedules that are cheaper than the best. */
  private minMakespan: number;
  private round?: Round;
  /** A round gives way to one with a tighter budget after this many steps. */
  private patience = 1;

  constructor(
    private readonly instance: Instance,
    private readonly incumbent: Incumbent,
  ) {
    this.relaxed = forMakespan(relax(instance));
    this.evaluator = new Evaluator(instance);
    this.minModeCost = minModeValue(instance);
    this.minMakespan = makespanBound(instance);
  }

  step(schedulesLeft: number): boolean {
    const { incumbent } = this;
    const { upperBound } = incumbent;
    const spare = this.spare();
    if (spare < 0) {
      incumbent.raiseBound(upperBound);
      return false;
    }
    const round = this.roundFor(spare);
    const known = round.own.best;
    const goesOn = !round.own.isSettled && round.engine?.step(schedulesLeft) === true;
    round.steps++;
    if (round.own.best !== known) this.offer(round.own.best as Solution);
    this.minMakespan = Math.max(this.minMakespan, round.own.lowerBound);
    incumbent.raiseBound(
      Math.min(incumbent.upperBound, this.minModeCost + this.evaluator.ofMakespan(this.minMakespan)),
    );
    if (!goesOn || incumbent.upperBound < upperBound) this.round = undefined;
    return goesOn || this.spare() < round.spare;
  }

  private offer(found: Solution): void {
    const { instance } = this;
    const value = this.evaluator.value(found.makespan, instanceModes(instance, found.mode));
    const real = relax(instance) === instance ? { ...found, value } : realise(instance, found);
    if (real !== undefined) this.incumbent.offer(real);
  }

  /** What a cheaper schedule can spend beyond the cheapest modes. */
  private spare(): number {
    const { upperBound } = this.incumbent;
    if (this.minMakespan === Infinity) return -Infinity;
    const fixed = this.minModeCost + this.evaluator.ofMakespan(this.minMakespan);
    return upperBound - fixed - MARGIN * toleranceAt(Math.abs(upperBound) + Math.abs(fixed));
  }

  private roundFor(spare: number): Round {
    const { round } = this;
    if (round !== undefined && (spare >= round.spare || round.steps < this.patience)) return round;
    if (round !== undefined) this.patience *= 2;
    const instance = spare === Infinity ? this.relaxed : withBudget(this.relaxed, spare);
    const own = new Incumbent();
    own.raiseBound(Math.max(this.minMakespan, makespanBound(instance)));
    this.round = { spare, own, engine: own.isSettled ? undefined : createProof(instance, own), steps: 0 };
    return this.round;
  }
}
