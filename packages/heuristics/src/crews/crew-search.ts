// The search for any plan with crews, in rounds of growing length. A round samples front passes under varied
// priorities and tempers, anneals the recipe of the best, and hands the result to the descent on flows.
import { clearlyLess, Random } from '@netplan/graph/core';
import { usableModes } from '../bounds/usable-modes';
import type { Engine, Incumbent } from '../model/engine';
import { durationsIn } from '../model/modes';
import { chooseModes } from '../rules/mode-choice';
import { lateStart, timingOf } from '../rules/timing';
import { coverFlow, descend } from './flows';
import { Dispatcher } from './generation/dispatcher';
import { FrontPass } from './generation/front-pass';
import { PartialSchedule } from './generation/partial-schedule';
import { Recipe } from './generation/recipe';
import { Mutator } from './mutator';
import type { CrewProblem, CrewSolution } from './problem';

export const Q = { heat: 0.3, smooth: 0.5, sample: 0.1, desc: 0.1, first: 300, last: 6 };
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
  private readonly mutator: Mutator;
  private readonly initial: Recipe;
  private readonly lateStarts: Float64Array;
  private readonly priority: Float64Array;
  private readonly passes = this.run();
  private current: Recipe;
  private trial: Recipe;
  private cost = Infinity;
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
    this.mutator = new Mutator(problem, usable, this.random);
    [this.initial, this.current, this.trial] = [new Recipe(problem), new Recipe(problem), new Recipe(problem)];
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
      this.cost = Infinity;
      this.roundBest = undefined;
      yield* this.sample(Q.sample * length);
      const left = (this.passCount * (1 - this.progress())) / (this.progress() - began);
      yield* this.anneal(left > 0 && left < Q.last * length ? left * (1 - Q.desc) : length);
      if (this.roundBest === undefined) this.keep(coverFlow(this.problem, this.current));
      yield* this.polish(this.roundBest, Q.desc * length);
      if (this.incumbent.best !== this.roundBest) yield* this.polish(this.incumbent.best, Q.desc * length);
    }
  }

  private *sample(count: number): Passes {
    const { random, lateStarts, priority, problem } = this;
    const meanLength = problem.duration.reduce((sum, length) => sum + length, 0) / problem.nodeCount;
    for (let made = 0; made < count; made++) {
      const blur = 4 * meanLength * random.fraction() ** 2;
      for (let node = 0; node < priority.length; node++) priority[node] = lateStarts[node] + blur * random.fraction();
      this.trial.copyFrom(this.initial);
      this.trial.thrift = 2 ** (8 * random.fraction() - 5);
      this.frontPass.run(this.trial, priority, 2 ** (8 * random.fraction() - 2));
      this.judge(0);
      yield;
    }
  }

  private *anneal(count: number): Passes {
    const { schedule, dispatcher, random, problem } = this;
    const heat = (Q.heat * schedule.span) / problem.nodeCount;
    for (let made = 0; made < count; made++) {
      const { trial } = this;
      trial.copyFrom(this.current);
      this.mutator.mutate(trial);
      schedule.reset();
      for (let rank = 0; rank < trial.list.length; rank++) dispatcher.place(trial.list[rank], trial);
      this.judge(-heat * (1 - made / count) * Math.log(1 - random.fraction()));
      yield;
    }
  }

  /** Makes the trial the current recipe unless it costs more than `tolerated` beyond it. */
  private judge(tolerated: number): void {
    const { schedule } = this;
    const { span } = schedule;
    if (clearlyLess(span, this.roundBest?.duration ?? Infinity)) this.keep(schedule.solution());
    let level = 0;
    for (const pool of schedule.pools) if (pool.capacity > 0) level = Math.max(level, pool.meanFreeAt);
    const breaches = schedule.forbiddenMoves + schedule.strandedGroups + 10 * schedule.overspending;
    const cost = span + Q.smooth * level + 10 * schedule.lateness + breaches * 2 * (this.incumbent.lowerBound + 1);
    if (!(cost <= this.cost + tolerated)) return;
    this.cost = cost;
    [this.current, this.trial] = [this.trial, this.current];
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
