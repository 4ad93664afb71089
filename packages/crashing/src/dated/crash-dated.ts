// Crashing a plan with a start date. On one calendar it is a plain plan in working time, which any solver takes. Only
// the durations come back from there: the dates are computed afresh. On several calendars it takes a search.
import type { Plan } from '@netplan/graph';
import { resolveDeadline } from '@netplan/graph/internal/dated';
import { missedDeadlineReason } from '../goal';
import type { CostCurve, CostCurveOptions, CrashOptions, CrashResult, PlainOptions, TaskChoice } from '../result';
import type { Choices } from '../schedule';
import { CalendarSearch, type DatedGoal } from './calendar-search';
import { DatedProblem } from './dated-problem';
import { Restatement } from './restatement';

export class DatedCrash {
  readonly problem: DatedProblem;
  readonly restatement: Restatement;
  readonly goal: DatedGoal;
  /** With the deadline as a time. */
  readonly plainOptions: PlainOptions;

  constructor(
    plan: Plan,
    private readonly options: CrashOptions & CostCurveOptions,
  ) {
    this.problem = new DatedProblem(plan, options);
    this.restatement = new Restatement(this.problem);
    const { time: deadline, instant } = resolveDeadline(this.problem.dated, options.deadline);
    this.goal = { deadline, budget: options.budget, instant };
    this.plainOptions = { ...options, deadline };
  }

  /** For a plan that is not exact: a search that has traced the curve, unless only a deadline is wanted. */
  search(): CalendarSearch {
    const search = new CalendarSearch(this.problem, this.restatement);
    if (this.options.curve !== false || this.goal.deadline === undefined) search.traceCurve();
    return search;
  }

  /** The dated plan's curve from that of the exact plain plan. */
  datedCurve(plain: CostCurve): CostCurve {
    const tasks = plain.curve.length === 0 ? [] : this.problem.scheduleOf(this.choicesOf(plain.tasks)).tasks;
    const warnings = [...plain.warnings, ...this.problem.warnings];
    return { ...plain, tasks, warnings, blockingPath: this.ownTasks(plain.blockingPath) };
  }

  /** The dated plan's result from that of the exact plain plan. */
  datedResult(plain: CrashResult): CrashResult {
    const warnings = [...plain.warnings, ...this.problem.warnings];
    if (plain.tasks !== undefined)
      return { ...plain, ...this.problem.scheduleOf(this.choicesOf(plain.tasks)), warnings };
    const { status, shortestDuration } = plain;
    const blockingPath = this.ownTasks(plain.blockingPath);
    if (status === 'unknown' || shortestDuration === undefined || plain.blockingPath.length === 0) {
      return { ...plain, warnings, blockingPath };
    }
    const stated = this.options.deadline;
    const deadline = typeof stated === 'string' ? `${stated} (time ${this.goal.deadline})` : `${stated}`;
    return { ...plain, warnings, blockingPath, reason: missedDeadlineReason(deadline, shortestDuration, blockingPath) };
  }

  private ownTasks(ids: string[]): string[] {
    return ids.filter((id) => this.problem.dated.network.indexOf(id) >= 0);
  }

  private choicesOf(plain: TaskChoice[]): Required<Choices> {
    const choices = this.problem.normalChoices();
    for (const task of this.problem.choosers) {
      [choices.durations[task], choices.modes[task]] = [plain[task].duration, plain[task].mode ?? 0];
    }
    return choices;
  }
}
