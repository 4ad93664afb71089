import type { Plan } from '@netplan/graph';
import { type CriticalPath, criticalPathOf, lateStart } from '../model/critical-path';
import { hasCrews, type Instance, type Solution, type Wishes } from '../model/instance';
import { durationsIn, instanceModes } from '../model/modes';
import { ParallelCrewSgs } from '../sgs/crews/parallel-crews';
import { type Needs, needsOf } from '../sgs/needs';
import { ParallelSgs } from '../sgs/parallel';
import { serialPass } from '../sgs/serial-pass';
import { type Ranking, rankedPass } from './ranked-pass';
import { rankingOf } from './rankings';
import type { RuleName } from './rule';

/** The first nodes of the instance are the plan's tasks. */
export interface RuleSetting {
  instance: Instance;
  plan: Plan;
  wishes: Wishes;
  /** No schedule is shorter. */
  minMakespan: number;
}

/** Passes of the parallel SGS over one instance in one choice of modes, which count from 0 within each node. */
export class RulePasses {
  private readonly timing: CriticalPath;
  private readonly needs: Needs;
  private readonly modes: Int32Array;

  constructor(
    readonly setting: RuleSetting,
    readonly mode: Int32Array,
  ) {
    const { instance, wishes } = setting;
    const duration = durationsIn(instance, mode);
    // Floats count from the plan's dates even where they are soft.
    const deadline = wishes.due.map((time, node) => Math.min(time, wishes.dueStart[node] + duration[node]));
    this.modes = instanceModes(instance, mode);
    this.timing = criticalPathOf({ ...instance, deadline }, duration);
    this.needs = needsOf(instance, this.modes);
  }

  newSgs(): ParallelSgs {
    const { setting, modes, timing, needs } = this;
    const { instance } = setting;
    const sgs = hasCrews(instance)
      ? new ParallelCrewSgs(instance, modes, timing, needs)
      : new ParallelSgs(instance, modes, timing, needs);
    return sgs.open();
  }

  ranking(rule: RuleName): Ranking {
    return rankingOf(rule, this.setting, this.timing);
  }

  /** Once the time `isOver`, a slow pass leaves its remaining tasks to the serial SGS, by their late starts. */
  apply(rule: RuleName, isOver?: () => boolean): Solution | undefined {
    const sgs = this.newSgs();
    if (rankedPass(sgs, this.ranking(rule), isOver)) return sgs.solution();
    const key = sgs.start.map((start, node) =>
      Number.isNaN(start) ? sgs.time + Math.max(0, lateStart(this.timing, node, sgs.end)) : start,
    );
    return serialPass(sgs.instance, key, this.mode);
  }
}
