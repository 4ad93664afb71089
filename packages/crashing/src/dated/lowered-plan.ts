// A dated plan is crashed as the plain plan that it lowers to. Only the durations come back from there: the times and
// dates of every answer are computed afresh on the calendars.
import { analyze, type Plan } from '@netplan/graph';
import { nearlyEqual, quote, tidy } from '@netplan/graph/internal/core';
import {
  DatedNetwork,
  datedTaskTimes,
  earlyTimeline,
  forwardPass,
  freedomOf,
  hasChoices,
  latenessOf,
  lowerPlan,
  projectSpan,
  shownSpans,
} from '@netplan/graph/internal/dated';
import { SUMMARY } from '@netplan/graph/internal/network';
import { applyCrash } from '../apply';
import { taskIndex, tasksInOrder } from '../given-result';
import { curvePoint } from '../goal';
import type { CostCurve, CostCurveOptions, CrashedTask, CrashSchedule, TaskChoice } from '../result';

type Curve = Pick<CostCurve, 'curve' | 'steps' | 'warnings' | 'blockingPath'>;

export type PricedChoice = TaskChoice & { cost: number };

export interface Lifted {
  schedule: CrashSchedule;
  /** The instant at which the remaining work ends. */
  end: number;
}

export class LoweredPlan {
  readonly dated: DatedNetwork;
  readonly plan: Plan;
  /** Why the plain plan is only approximate, if it is. */
  readonly approximation: string | undefined;
  /** How much longer the dated plan is than the plain one, at normal durations. */
  readonly offset: number = 0;
  private readonly scale: Float64Array;

  constructor(plan: Plan, { wholeDurations }: CostCurveOptions) {
    this.dated = new DatedNetwork(plan);
    const early = forwardPass(this.dated);
    // Crashing delays nothing on purpose, so the links into fixed dates need no guard.
    const lowering = lowerPlan({ ...freedomOf(early, () => true), guardedLinks: [] }, wholeDurations);
    this.plan = lowering.plan;
    this.scale = lowering.scale;
    this.approximation = lowering.approximation;
    if (this.approximation === undefined) return;
    this.offset = projectSpan(this.dated, shownSpans(early)).duration - analyze(this.plan).duration;
  }

  get hasChoices(): boolean {
    return this.plan.tasks.some(hasChoices);
  }

  hasTask(id: string): boolean {
    return this.dated.network.indexOf(id) >= 0;
  }

  /** The dated plan's schedule for the durations of a plain one. */
  lift({ tasks: plain, cost }: { tasks: PricedChoice[]; cost: number }): Lifted {
    const { plan, network } = this.dated;
    const choices = plain.slice(0, network.taskCount).map((choice) => this.liftChoice(choice));
    const crashed = new DatedNetwork(applyCrash(plan, { tasks: choices }));
    const timeline = earlyTimeline(crashed);
    const shown = shownSpans(timeline);
    const tasks = datedTaskTimes(timeline).map((times, task): CrashedTask => {
      const lateness = latenessOf(crashed, shown, task);
      const choice = network.kind[task] === SUMMARY ? { duration: tidy(times.finish - times.start) } : choices[task];
      return { ...times, ...choice, cost: plain[task].cost, ...(lateness > 0 && { lateness }) };
    });
    const { duration, dates } = projectSpan(crashed, shown);
    return { schedule: { ...curvePoint(plan, duration, cost), dates, tasks }, end: timeline.end() };
  }

  /** The parts that every answer has. An approximate curve is moved so that it begins at the true duration. */
  liftAnswer({ curve, steps, warnings, blockingPath = [] }: Omit<Curve, 'blockingPath'> & Partial<Curve>): Curve {
    const { plan } = this.dated;
    const moved = (duration: number): number => tidy(Math.max(0, duration + this.offset));
    return {
      curve: curve.map(({ duration, cost }) => curvePoint(plan, moved(duration), cost)),
      steps: steps.map((step) => ({
        ...step,
        from: moved(step.from),
        to: moved(step.to),
        totalCost: curvePoint(plan, moved(step.to), step.cost).totalCost,
        ...(step.choices && { choices: step.choices.map((choice) => this.liftChoice(choice)) }),
      })),
      blockingPath: blockingPath.filter((id) => this.hasTask(id)),
      warnings: [...(this.approximation === undefined ? warnings : []), ...this.warnings()],
    };
  }

  liftCurve(plain: CostCurve): CostCurve {
    const tasks = plain.curve.length === 0 ? [] : this.lift({ tasks: plain.tasks, cost: 0 }).schedule.tasks;
    const isProven =
      this.approximation === undefined ||
      (!this.hasChoices && tasks.every(({ lateness }) => !lateness) && tasks.length > 0);
    const unproven = tasks.length > 0 ? 'feasible' : 'unknown';
    return { ...plain, ...this.liftAnswer(plain), tasks, status: isProven ? plain.status : unproven };
  }

  /** The reverse of `liftCurve`, as far as `crashAt` needs it: it reads only differences of the steps' durations. */
  lowerCurve(curve: CostCurve): CostCurve {
    const given = tasksInOrder(this.dated.network, curve);
    const tasks = this.plan.tasks.map(({ id, duration = 0 }, task) => ({
      ...(given[task] ? this.lowerChoice(given[task]) : { id, duration }),
      start: 0,
      finish: 0,
      cost: 0,
    }));
    const steps = curve.steps.map((step) => ({
      ...step,
      choices: step.choices?.map((choice) => this.lowerChoice(choice)),
    }));
    return { ...curve, tasks, steps };
  }

  private liftChoice({ id, duration, mode = 0 }: TaskChoice): TaskChoice {
    const { plan, network } = this.dated;
    const task = network.indexOf(id);
    const { modes, crash = [] } = plan.tasks[task];
    if (modes !== undefined) return { id, duration: modes[mode].duration, mode };
    if (!hasChoices(this.plan.tasks[task])) return { id, duration: network.duration[task] };
    const own = duration / this.scale[task];
    const corners = [network.duration[task], ...crash.map((point) => point.duration)];
    return { id, duration: corners.find((corner) => nearlyEqual(corner, own)) ?? tidy(own) };
  }

  private lowerChoice(choice: TaskChoice): TaskChoice {
    const task = taskIndex(this.dated.network, choice?.id);
    const plain = this.plan.tasks[task];
    const duration = hasChoices(plain) ? undefined : plain.duration;
    return { id: choice.id, duration: duration ?? choice.duration * this.scale[task], mode: choice.mode };
  }

  private warnings(): string[] {
    const { tasks } = this.dated.plan;
    const tied = tasks.filter((task, index) => hasChoices(task) && !hasChoices(this.plan.tasks[index]));
    const warnings: string[] = [];
    if (this.approximation !== undefined && this.hasChoices) {
      warnings.push(
        `The cost curve is approximate, because ${this.approximation}. The duration and the dates of the answer are exact, but a better one may exist.`,
      );
    }
    if (tied.length > 0) {
      const others = tied.length > 1 ? ` and ${tied.length - 1} more` : '';
      warnings.push(`Tasks that have begun or have fixed dates were not shortened: ${quote(tied[0].id)}${others}.`);
    }
    return warnings;
  }
}
