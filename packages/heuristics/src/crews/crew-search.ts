// The search for any plan with crews, in rounds of growing length. A round samples front passes under varied
// priorities and tempers, anneals the recipe of the best, and hands the result to the descent on flows.
import { clearlyLess, Random } from '@netplan/graph/core';
import { usableModes } from '../bounds/usable-modes';
import type { Engine, Incumbent } from '../model/engine';
import { durationsIn } from '../model/modes';
import { chooseModes } from '../rules/mode-choice';
import { lateStart, timingOf } from '../rules/timing';
import { Annealer } from './annealer';
import { coverFlow, descend } from './flows';
import { Dispatcher } from './generation/dispatcher';
import { FrontPass } from './generation/front-pass';
import { PartialSchedule } from './generation/partial-schedule';
import { Recipe } from './generation/recipe';
import type { CrewProblem, CrewSolution } from './problem';

export const Q = {
  heat: 0.3,
  smooth: 0.5,
  sample: 0.1,
  desc: 0.1,
  first: 300,
  last: 6,
  width: 30,
  stride: 0.33,
  pow: 4,
  path: 1,
  ppow: 1,
  alpha: 0.4,
};
/** A step places about this many nodes. */
const STEP_NODES = 2000;
const ROUND_GROWTH = 1.5;

/** Pauses after every pass. */
type Passes = Generator<void, void, void>;

export class CrewSearch implements Engine {
  private readonly random: Random;
  private readonly schedule: PartialSchedule;
  private readonly dispatcher: Dispatcher;
  private readonly frontPass: FrontPass;
  private readonly annealer: Annealer;
  private readonly initial: Recipe;
  private readonly lateStarts: Float64Array;
  private readonly priority: Float64Array;
  private readonly passes = this.run();
  private readonly trial: Recipe;
  private roundBest: CrewSolution | undefined;
  private passCount = 0;

  /** Every node must have a mode and a crew that fit the capacities. */
  constructor(
    private readonly problem: CrewProblem,
    private readonly incumbent: Incumbent<CrewSolution>,
    seed: number,
    private readonly progress: () => number,
  ) {
    const usable = usableModes(problem) as Uint8Array;
    this.random = new Random(seed);
    this.schedule = new PartialSchedule(problem);
    this.dispatcher = new Dispatcher(this.schedule);
    this.frontPass = new FrontPass(this.dispatcher);
    this.annealer = new Annealer(this.dispatcher, usable, this.random);
    [this.initial, this.trial] = [new Recipe(problem), new Recipe(problem)];
    const { firstMode, nodeCount } = problem;
    this.initial.mode.set(
      chooseModes(problem) ?? firstMode.subarray(0, nodeCount).map((first) => usable.indexOf(1, first) - first),
    );
    const timing = timingOf(problem, durationsIn(problem, this.initial.mode));
    this.lateStarts = timing.tail.map((_, node) => lateStart(timing, node, timing.criticalPath));
    this.priority = new Float64Array(nodeCount);
  }

  step(schedulesLeft: number): boolean {
    const count = Math.min(schedulesLeft, Math.ceil(STEP_NODES / this.problem.nodeCount));
    for (let made = 0; made < count && !this.incumbent.isSettled; made++) {
      this.passes.next();
      this.passCount++;
      this.incumbent.schedules++;
    }
    return true;
  }

  private *run(): Passes {
    const began = this.progress();
    for (let length = Q.first; ; length *= ROUND_GROWTH) {
      this.roundBest = undefined;
      yield* this.sample(Q.sample * length);
      const left = (this.passCount * (1 - this.progress())) / (this.progress() - began);
      yield* this.anneal(left > 0 && left < Q.last * length ? left * (1 - Q.desc) : length);
      if (this.roundBest === undefined) this.keep(coverFlow(this.problem, this.annealer.recipe));
      yield* this.polish(this.roundBest, Q.desc * length);
      if (this.incumbent.best !== this.roundBest) yield* this.polish(this.incumbent.best, Q.desc * length);
    }
  }

  private *sample(count: number): Passes {
    const { random, lateStarts, priority, problem } = this;
    const meanLength = problem.duration.reduce((sum, length) => sum + length, 0) / problem.nodeCount;
    for (let made = 0, least = Infinity; made < count; made++) {
      const blur = 4 * meanLength * random.fraction() ** 2;
      for (let node = 0; node < priority.length; node++) priority[node] = lateStarts[node] + blur * random.fraction();
      this.trial.copyFrom(this.initial);
      this.trial.thrift = 2 ** (8 * random.fraction() - 5);
      this.frontPass.run(this.trial, priority, 2 ** (8 * random.fraction() - 2));
      this.consider();
      const cost = this.annealer.costOf(this.trial, 0, problem.nodeCount);
      if (made === 0 || cost < least) this.annealer.recipe.copyFrom(this.trial);
      least = Math.min(least, cost);
      yield;
    }
  }

  private *anneal(count: number): Passes {
    const { nodeCount } = this.problem;
    let placed = 0;
    for (const nodes of this.annealer.run(count, Q.width, () => this.consider())) {
      placed += nodes;
      if (placed < nodeCount) continue;
      placed -= nodeCount;
      yield;
    }
  }

  private consider(): void {
    if (clearlyLess(this.schedule.span, this.roundBest?.duration ?? Infinity)) this.keep(this.schedule.solution());
  }

  private keep(solution: CrewSolution | undefined): void {
    if (solution === undefined) return;
    this.roundBest = solution;
    if (clearlyLess(solution.duration, this.incumbent.upperBound)) this.incumbent.offer(solution);
  }

  private *polish(solution: CrewSolution | undefined, count: number): Passes {
    if (solution === undefined) return;
    let left = count;
    for (const better of descend(this.problem, solution)) {
      this.keep(better);
      if (better !== undefined) left = count;
      if (left-- <= 0) return;
      yield;
    }
  }
}
