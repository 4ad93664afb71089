// Simulated annealing on a recipe. A change early in a list stirs up all that follows, which drowns its own effect and
// costs a whole pass. So a long list is annealed in a window that moves from its first node to its last.
import type { Random } from '@netplan/graph/internal/core';
import type { Appraiser } from './appraiser';
import type { Dispatcher } from './generation/dispatcher';
import { FrontPass, type Policy } from './generation/front-pass';
import type { PartialSchedule, Standing } from './generation/partial-schedule';
import { Recipe } from './generation/recipe';
import { addSpending } from './generation/spending';
import type { Mutator } from './mutator';

/** The window's ranks and its first temperature in paces, where the resources bind and where the critical path does. */
const LOAD_BOUND = { width: 60, heat: 0.1 };
const PATH_BOUND = { width: 30, heat: 0.3 };
/** The share of its width by which the window moves. */
const STRIDE = 0.4;

export class Annealer {
  /** Where a run starts from, and where it leaves its result. */
  readonly recipe: Recipe;
  private readonly trial: Recipe;
  private readonly schedule: PartialSchedule;
  private readonly frontPass: FrontPass;
  /** The schedule before the window. */
  private readonly before: Standing;
  /** Per resource, what the nodes after the window spend. */
  private readonly later: Float64Array;
  private readonly width: number;
  private readonly heat: number;

  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly appraiser: Appraiser,
    private readonly mutator: Mutator,
    private readonly random: Random,
  ) {
    this.schedule = dispatcher.schedule;
    const { problem } = this.schedule;
    [this.recipe, this.trial] = [new Recipe(problem), new Recipe(problem)];
    this.frontPass = new FrontPass(dispatcher);
    this.before = this.schedule.newStanding();
    this.later = new Float64Array(problem.resourceCount);
    const blend = (name: 'width' | 'heat'): number =>
      LOAD_BOUND[name] + (PATH_BOUND[name] - LOAD_BOUND[name]) * appraiser.pathWeight;
    this.width = Math.round(blend('width'));
    this.heat = blend('heat') * appraiser.pace;
  }

  /**
   * Spreads the work of `passesLeft()` whole passes over the windows. The policy picks the nodes that enter the window
   * as it moves on. Pauses often, with the number of nodes placed meanwhile, and calls `onWhole` whenever the schedule
   * has every node.
   */
  *run(policy: Policy, passesLeft: () => number, onWhole: () => void): Generator<number> {
    const { schedule, recipe, width, later } = this;
    const { problem } = schedule;
    const { nodeCount } = problem;
    const stride = Math.ceil(width * STRIDE);
    schedule.reset();
    later.fill(0);
    for (const node of recipe.list.subarray(width)) addSpending(later, problem, node, recipe.mode[node], 1);
    for (let from = 0; ; from += stride) {
      const to = Math.min(nodeCount, from + width);
      schedule.save(this.before);
      if (from > 0) {
        const kept = from + width - stride;
        this.replay(recipe, from, kept);
        this.frontPass.extend(recipe, policy, kept, to);
        for (const node of recipe.list.subarray(kept, to)) addSpending(later, problem, node, recipe.mode[node], -1);
        yield width + stride;
      }
      const windowsLeft = 1 + Math.ceil((nodeCount - to) / stride);
      yield* this.anneal(from, to, Math.max(1, (passesLeft() * nodeCount) / (to - from) / windowsLeft), onWhole);
      if (to === nodeCount) return;
      this.replay(recipe, from, from + stride);
    }
  }

  private replay(recipe: Recipe, from: number, to: number): void {
    this.schedule.restore(this.before);
    for (let rank = from; rank < to; rank++) this.dispatcher.place(recipe.list[rank], recipe);
  }

  private *anneal(from: number, to: number, trials: number, onWhole: () => void): Generator<number> {
    const { recipe, trial, random, appraiser } = this;
    const isWhole = to === recipe.list.length;
    trial.copyFrom(recipe, from, to);
    for (let made = 0, cost = Infinity; made < trials; made++) {
      if (made > 0) this.mutator.mutate(trial, from, to);
      this.replay(trial, from, to);
      if (isWhole) onWhole();
      const trialCost = isWhole ? appraiser.ofWhole() : appraiser.ofPart(trial.list, from, to, this.later);
      const tolerated = -this.heat * (1 - made / trials) * Math.log(1 - random.fraction());
      if (trialCost <= cost + tolerated) {
        cost = trialCost;
        recipe.copyFrom(trial, from, to);
      } else trial.copyFrom(recipe, from, to);
      yield to - from;
    }
  }
}
