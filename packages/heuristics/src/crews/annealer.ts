// Simulated annealing on a stretch of a recipe's list. A change early in a list stirs up all that follows, which drowns
// its own effect and costs a whole pass. So a long list is annealed window by window, and a window is judged by the state
// in which it leaves each resource, weighed by that resource's load, and by the longest path through it.
import type { Random } from '@netplan/graph/core';
import { headsAndTails } from '../bounds/heads-and-tails';
import { effortOf } from './bound';
import { Q } from './crew-search';
import type { Dispatcher } from './generation/dispatcher';
import type { FrontPass, Policy } from './generation/front-pass';
import type { PartialSchedule, Standing } from './generation/partial-schedule';
import { Recipe } from './generation/recipe';
import { Mutator } from './mutator';
import { visitorsByResource } from './problem';

export class Annealer {
  /** The best recipe so far, or one that is little worse. */
  readonly recipe: Recipe;
  private readonly trial: Recipe;
  private readonly schedule: PartialSchedule;
  private readonly mutator: Mutator;
  private readonly before: Standing;
  private readonly tail: Float64Array;
  private readonly weight: Float64Array;
  private readonly pathWeight: number;
  /** About how much one task adds to the project's duration. */
  private readonly pace: number;

  constructor(
    private readonly dispatcher: Dispatcher,
    private readonly frontPass: FrontPass,
    usable: Uint8Array,
    private readonly random: Random,
  ) {
    this.schedule = dispatcher.schedule;
    const { problem } = this.schedule;
    [this.recipe, this.trial] = [new Recipe(problem), new Recipe(problem)];
    this.mutator = new Mutator(problem, usable, random);
    this.before = this.schedule.newStanding();
    const { tail, earlyFinish } = headsAndTails(problem, usable);
    const path = earlyFinish.reduce((last, finish) => Math.max(last, finish), 0);
    const load = Float64Array.from(visitorsByResource(problem), (nodes, resource) =>
      nodes.reduce(
        (sum, node) => sum + effortOf(problem, usable, node, resource) / (problem.capacity[resource] || 1),
        0,
      ),
    );
    const longest = load.reduce((most, time) => Math.max(most, time), path) || 1;
    this.tail = tail;
    this.weight = load.map((time) => (time / longest) ** Q.pow);
    this.pathWeight = Q.path * (path / longest) ** Q.ppow;
    this.pace = longest / problem.nodeCount;
  }

  /**
   * Anneals the recipe from its first window to its last, and spreads the work of `passesLeft()` whole passes over them.
   * The policy picks the nodes that enter the window as it moves on. Pauses after each trial with the number of nodes
   * that it placed, and calls `onComplete` whenever the schedule has all of them.
   */
  *run(policy: Policy, passesLeft: () => number, onComplete: () => void): Generator<number> {
    const { schedule, recipe } = this;
    const { nodeCount } = schedule.problem;
    const width = Q.width,
      stride = Math.ceil(width * Q.stride);
    schedule.reset();
    for (let from = 0; ; from += stride) {
      const to = Math.min(nodeCount, from + width);
      schedule.save(this.before);
      if (from > 0 && Q.ext) {
        this.replay(from, from + width - stride);
        this.frontPass.extend(recipe, policy, from + width - stride, to);
      }
      const windowsLeft = 1 + Math.ceil((nodeCount - to) / stride);
      yield* this.anneal(from, to, Math.max(1, (passesLeft() * nodeCount) / (to - from) / windowsLeft), onComplete);
      if (to === nodeCount) return;
      this.replay(from, from + stride);
    }
  }

  private replay(from: number, to: number, recipe: Recipe = this.recipe): void {
    this.schedule.restore(this.before);
    for (let rank = from; rank < to; rank++) this.dispatcher.place(recipe.list[rank], recipe);
  }

  private *anneal(from: number, to: number, trials: number, onComplete: () => void): Generator<number> {
    const { recipe, trial, random } = this;
    trial.copyFrom(recipe, from, to);
    let cost = Infinity;
    for (let made = 0; made < trials; made++) {
      if (made > 0) this.mutator.mutate(trial, from, to);
      this.replay(from, to, trial);
      if (to === trial.list.length) onComplete();
      const tolerated = -Q.heat * this.pace * (1 - made / trials) * Math.log(1 - random.fraction());
      const trialCost = this.costOf(trial, from, to);
      if (trialCost <= cost + tolerated) {
        cost = trialCost;
        recipe.copyFrom(trial, from, to);
      } else trial.copyFrom(recipe, from, to);
      yield to - from;
    }
  }

  /** Of the schedule as it stands, which has the nodes of the recipe up to rank `to`. */
  costOf({ list }: Recipe, from: number, to: number): number {
    const { schedule, weight, tail } = this;
    const { pools, finish } = schedule;
    let level = 0;
    for (let resource = 0; resource < pools.length; resource++) {
      const { meanFreeAt, freeAt, count } = pools[resource];
      if (weight[resource] > 0) level += weight[resource] * (meanFreeAt + Q.alpha * (freeAt[count - 1] - meanFreeAt));
    }
    let breaches = schedule.forbiddenMoves;
    let time = schedule.span + Q.smooth * level;
    if (to === list.length) breaches += schedule.strandedGroups + 10 * schedule.overspending;
    else {
      let path = 0;
      for (let rank = from; rank < to; rank++) path = Math.max(path, finish[list[rank]] + tail[list[rank]]);
      time = level + this.pathWeight * path;
    }
    return time + 10 * schedule.lateness + 2 * breaches * this.pace * list.length;
  }
}
