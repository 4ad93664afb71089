// Crashing on calendars: which tasks have a choice, and the dates and costs that a choice of durations gives.
import type { Link, Plan, Task } from '@netplan/graph';
import { quote, tidy } from '@netplan/graph/internal/core';
import {
  type DatedLink,
  DatedNetwork,
  DatedTiming,
  datedTaskTimes,
  dayOfTask,
  earlyTimeline,
  forwardPass,
  latenessOf,
  projectSpan,
  shownSpans,
  type Timeline,
} from '@netplan/graph/internal/dated';
import { SUMMARY } from '@netplan/graph/internal/network';
import { keepMaxLags } from '@netplan/graph/internal/timing';
import { withChoices } from '../apply';
import { curvePoint } from '../goal';
import { type Problem, problemOf } from '../problem';
import type { CostCurveOptions, CrashedTask, CrashSchedule } from '../result';
import { type Choices, directCost, taskCost, unlessContradictory } from '../schedule';
import { fastestPoint } from '../task-costs';

const hasChoices = ({ crash = [], modes = [] }: Task): boolean => crash.length > 0 || modes.length > 1;

export class DatedProblem {
  /** Its lengths and lags are those of the latest `setDuration`. */
  readonly dated: DatedNetwork;
  /** The costs. A task that has begun or has fixed dates has no choices here. */
  readonly problem: Problem;
  /** The tasks that have a choice, predecessors first. */
  readonly choosers: number[];
  /** The lags that are a share of a duration yet to be chosen, each with its seconds per day of that duration. */
  readonly percentLags = new Map<DatedLink, number>();
  /** Per node: the last instant at which it keeps its own deadline, which counts the plan's working time only. */
  readonly deadlines: Float64Array;
  /** Per node: whether it is a task that is not finished; and the list of those. */
  readonly isPending: Uint8Array;
  readonly pending: Int32Array;
  /** The last actual finish, or the plan's start. */
  readonly doneBy: number;
  /** Whether a choice changes more than lengths and lags, so that the network must be built again for it. */
  readonly isIrregular: boolean;
  readonly hasLateTasks: boolean;
  /**
   * Whether a task that is as late as possible is known to delay the end or a deadline, so that the forward pass is not
   * enough. It does when it waits for `finishBy`, and may when it waits across a break in its calendar.
   */
  endsLate: boolean;
  readonly warnings: string[] = [];
  private readonly days: Float64Array;

  constructor(
    readonly plan: Plan,
    options: CostCurveOptions,
  ) {
    this.dated = new DatedNetwork(plan);
    const { network, activities, clock, rules } = this.dated;
    this.days = Float64Array.from(plan.tasks, (task) => dayOfTask(task, clock));
    const isTied = (task: number): boolean =>
      hasChoices(plan.tasks[task]) &&
      (!this.dated.isPending(task) || (activities[task].fixed ?? activities[task].actualStart) !== undefined);
    const tasks = plan.tasks.map((task, index) =>
      isTied(index) ? { ...task, crash: undefined, modes: task.modes?.slice(0, 1) } : task,
    );
    this.problem = problemOf({ ...network, plan: { ...plan, tasks } }, options);
    this.choosers = [...network.order].filter((node) => this.hasChoice(node));
    for (const link of this.choosers.flatMap((task) => activities[task].successors)) {
      const { lag, lagUnit } = this.statedLink(link, link.to);
      if (lag && lagUnit?.endsWith('percent')) this.percentLags.set(link, (lag * this.dayOf(link.from)) / 100);
    }
    this.deadlines = this.problem.deadline.map((time, node) =>
      time < Infinity && activities[node].deadline < Infinity ? clock.startAt(time) : Infinity,
    );
    this.isPending = network.kind.map((_, node) => Number(this.dated.isPending(node)));
    this.pending = network.order.filter((node) => this.isPending[node]);
    this.doneBy = activities.reduce((last, { actualFinish = last }) => Math.max(last, actualFinish), clock.start);
    this.isIrregular =
      this.choosers.some((task) => this.changesItsDates(task)) ||
      this.dated.maxLags.some(
        (link) => this.hasChoice(link.to) && this.statedLink(link, link.from).lagUnit?.endsWith('percent'),
      );
    this.hasLateTasks = plan.tasks.some(({ asLateAsPossible }) => asLateAsPossible);
    this.endsLate = this.hasLateTasks && plan.finishBy !== undefined && rules.asLateAsPossible === 'total-float';

    const tied = plan.tasks.filter((_, task) => isTied(task) && activities[task].actualFinish === undefined);
    if (tied.length === 0) return;
    const others = tied.length > 1 ? ` and ${tied.length - 1} more` : '';
    this.warnings.push(`Tasks that have begun or have fixed dates were not shortened: ${quote(tied[0].id)}${others}.`);
  }

  hasChoice(node: number): boolean {
    const task = this.problem.network.plan.tasks[node];
    return task !== undefined && hasChoices(task);
  }

  /** The seconds in a day of the task's duration. */
  dayOf(task: number): number {
    return this.days[task];
  }

  normalChoices(): Required<Choices> {
    const { duration, nodeCount } = this.dated.network;
    return { durations: duration.slice(), modes: new Int32Array(nodeCount) };
  }

  setDuration(task: number, duration: number): void {
    const activity = this.dated.activities[task];
    activity.length = duration * this.dayOf(task);
    if (this.percentLags.size === 0) return;
    for (const link of activity.successors) {
      const seconds = this.percentLags.get(link);
      if (seconds !== undefined) link.lag = seconds * duration;
    }
  }

  /** The early dates, or nothing if the choices contradict a maximum lag. */
  timelineOf(choices: Required<Choices>, withLateTasks = this.endsLate): Timeline | undefined {
    for (const task of this.choosers) this.setDuration(task, choices.durations[task]);
    return unlessContradictory(() => {
      if (this.isIrregular) return earlyTimeline(this.networkOf(choices));
      if (withLateTasks) return earlyTimeline(this.dated, false);
      const timeline = forwardPass(this.dated);
      keepMaxLags(new DatedTiming(timeline));
      return timeline;
    });
  }

  networkOf(choices: Required<Choices>): DatedNetwork {
    return new DatedNetwork(withChoices(this.plan, this.problem.costs, choices));
  }

  /** The dates are those that `analyze` gives for the plan with these choices. */
  scheduleOf(choices: Required<Choices>): CrashSchedule {
    const { plan, problem } = this;
    const crashed = this.networkOf(choices);
    const timeline = earlyTimeline(crashed);
    const shown = shownSpans(timeline);
    const tasks = datedTaskTimes(timeline).map((times, index) => {
      const duration =
        crashed.network.kind[index] === SUMMARY ? tidy(times.finish - times.start) : choices.durations[index];
      const task: CrashedTask = { ...times, duration, cost: tidy(taskCost(problem, choices, index)) };
      if (plan.tasks[index].modes !== undefined) task.mode = choices.modes[index];
      const lateness = latenessOf(crashed, shown, index);
      if (lateness > 0) task.lateness = lateness;
      return task;
    });
    const { duration, dates } = projectSpan(crashed, shown);
    return { ...curvePoint(plan, duration, directCost(problem, choices)), dates, tasks };
  }

  private statedLink({ position }: DatedLink, successor: number): Partial<Link> {
    const stated = this.plan.tasks[this.dated.network.owner[successor]]?.after?.[position];
    return typeof stated === 'object' ? stated : {};
  }

  /** A mode's resources may have calendars of their own, and only a task with a length is kept out of breaks. */
  private changesItsDates(index: number): boolean {
    const { clock, activities } = this.dated;
    const { costs } = this.problem;
    const task = this.plan.tasks[index];
    if (task.constraints?.length && costs.duration[fastestPoint(costs, index)] === 0) return true;
    const { calendar } = activities[index];
    return !task.elapsed && (task.modes ?? []).some((_, mode) => clock.workingTimeOf(task, mode) !== calendar);
  }
}
