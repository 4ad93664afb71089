import { clearlyLess } from '@netplan/graph/internal/core';
import { lastFinish, type Network } from '@netplan/graph/internal/network';
import { durationsIn } from '../model/modes';
import type { Problem, Solution } from '../model/problem';
import { serialPass } from '../search/serial-pass';
import { type Needs, needsOf } from './needs';
import { type Ranking, rankedPass } from './ranked-pass';
import { rankingOf } from './rankings';
import type { RuleName } from './rule';
import { Sweep } from './sweep';
import { lateStart, type Timing, timingOf } from './timing';

/** Front-by-front passes over one problem in one choice of modes. */
export class RulePasses {
  private readonly timing: Timing;
  private readonly needs: Needs;

  constructor(
    readonly network: Network,
    readonly problem: Problem,
    readonly mode: Int32Array,
  ) {
    // Floats count from the plan's deadlines even where they are soft, and so missing from the problem.
    const { tasks } = network.plan;
    const due = network.deadline.map((time, node) => Math.min(time, tasks[node]?.deadline ?? time) / problem.timeUnit);
    this.timing = timingOf({ ...problem, deadline: due }, durationsIn(problem, mode));
    this.needs = needsOf(problem, mode);
  }

  newSweep(): Sweep {
    return new Sweep(this.problem, this.timing, this.needs);
  }

  ranking(rule: RuleName): Ranking {
    return rankingOf(rule, this.network, this.timing);
  }

  /** Once the time `isOver`, a slow pass leaves its remaining tasks to serial generation, by their late starts. */
  apply(rule: RuleName, isOver?: () => boolean): Solution | undefined {
    const sweep = this.newSweep();
    if (rankedPass(sweep, this.ranking(rule), isOver)) return this.solutionOf(sweep);
    const order = sweep.start.map((start, node) =>
      Number.isNaN(start) ? sweep.time + Math.max(0, lateStart(this.timing, node, sweep.end)) : start,
    );
    return serialPass(this.problem, order, this.mode);
  }

  /** Undefined if the sweep left a task out or missed a deadline. */
  solutionOf({ start, isComplete }: Sweep): Solution | undefined {
    const { duration } = this.timing;
    const isLate = this.problem.deadline.some((time, node) => clearlyLess(time, start[node] + duration[node]));
    return isComplete && !isLate ? { duration: lastFinish(start, duration), start, mode: this.mode } : undefined;
  }
}
