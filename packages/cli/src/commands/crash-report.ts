// The report of `crash`. That of a large plan is cut down to one screen.
import type { CrashedTask, CrashOptions, CrashSolution, CrashStep, CurvePoint } from '@netplan/crashing';
import type { Plan } from '@netplan/graph';
import { PlanClock } from '@netplan/graph/internal/calendar';
import { lateTasks, span } from '../report/facts';
import type { Column, Page } from '../report/page';
import { MAX_TASKS_IN_FULL } from '../report/selection';
import { counted, dayOf, figure, listed } from '../report/text';
import { modeColumn, numberColumn, timetable } from '../report/timetable';

type ReportOptions = Pick<CrashOptions, 'deadline' | 'budget'> & { all?: boolean };

interface Change extends CrashedTask {
  name?: string;
  saved: number;
  extraCost: number;
}

const MAX_ROWS = 8;

function describeStep({ shortened, lengthened }: CrashStep): string {
  const changes = [
    shortened.length > 0 && `shorten ${listed(shortened, ', ', 8)}`,
    lengthened.length > 0 && `lengthen ${listed(lengthened, ', ', 8)}`,
  ];
  return changes.filter(Boolean).join('; ');
}

function describeGoal({ deadline, budget }: ReportOptions): string {
  if (deadline !== undefined)
    return `least cost to finish by ${typeof deadline === 'number' ? figure(deadline) : deadline}`;
  return budget === undefined ? 'least total cost' : `shortest for a budget of ${figure(budget)}`;
}

function describeStatus({ status, lowerBound, cost, totalCost, duration }: CrashSolution, goal: ReportOptions): string {
  if (status === 'optimal') return 'proven optimal';
  const value = goal.deadline !== undefined ? cost : goal.budget === undefined ? totalCost : duration;
  const gap = lowerBound > 0 ? `, a gap of ${figure(100 * (value / lowerBound - 1))}%` : '';
  return `not proven; the bound is ${figure(lowerBound)}${gap}`;
}

function pointColumns<Point extends CurvePoint>(plan: Plan): Column<Point>[] {
  const clock = plan.start === undefined ? undefined : new PlanClock(plan);
  return [
    numberColumn('Duration', ({ duration }) => duration),
    { header: 'Finish', cell: ({ duration }) => (clock ? dayOf(clock.format(clock.finishAt(duration))) : '') },
    numberColumn('Direct cost', ({ cost }) => cost),
    numberColumn('Total', ({ cost, totalCost }) => (totalCost === cost ? undefined : totalCost)),
  ];
}

function reportSteps(page: Page, plan: Plan, { curve, steps }: CrashSolution): void {
  const rows: (CurvePoint & { step?: CrashStep })[] = [
    curve[0],
    ...steps.map((step) => ({ ...step, duration: step.to, step })),
  ];
  page.heading('Cost curve');
  page.table<(typeof rows)[number]>(rows, [
    ...pointColumns(plan),
    numberColumn('Per day', ({ step }) => step?.price),
    { header: 'Step', cell: ({ step }) => (step === undefined ? '' : describeStep(step)) },
  ]);
}

/** The points nearest to evenly spaced durations. */
function reportSomePoints(page: Page, plan: Plan, { curve }: CrashSolution): void {
  const [longest, shortest] = [curve[0].duration, curve[curve.length - 1].duration];
  const nearest = Array.from({ length: MAX_ROWS }, (_, row) => {
    const distance = ({ duration }: CurvePoint): number =>
      Math.abs(longest - ((longest - shortest) * row) / (MAX_ROWS - 1) - duration);
    return curve.reduce((best, point) => (distance(point) < distance(best) ? point : best));
  });
  const points = curve.length <= MAX_ROWS ? curve : [...new Set(nearest)];
  const priceTo = (point: CurvePoint): number | undefined => {
    const before = points[points.indexOf(point) - 1];
    return before && (point.cost - before.cost) / (before.duration - point.duration);
  };
  page.heading(points.length < curve.length ? `Cost curve: ${points.length} of ${curve.length} points` : 'Cost curve');
  page.table(points, [...pointColumns(plan), numberColumn('Per day', priceTo)]);
}

function reportDearest(page: Page, plan: Plan, changed: Change[]): void {
  const when = ({ dates, ...times }: Change, end: 'start' | 'finish'): string =>
    dates ? dayOf(dates[end]) : figure(times[end]);
  const cut = changed.length > MAX_ROWS ? `: the ${MAX_ROWS} dearest of ${figure(changed.length)}` : '';
  page.heading(`Tasks to change${cut} (--all lists every task)`);
  page.table<Change>(changed.toSorted((a, b) => b.extraCost - a.extraCost).slice(0, MAX_ROWS), [
    { header: 'Task', cell: ({ id }) => id, maxWidth: 16 },
    { header: 'Name', cell: ({ name = '' }) => name, maxWidth: 20 },
    { header: 'Start', cell: (task) => when(task, 'start'), isNumber: true },
    { header: 'Finish', cell: (task) => when(task, 'finish'), isNumber: true },
    modeColumn(plan),
    numberColumn('Saved', ({ saved }) => saved),
    numberColumn('Extra', ({ extraCost }) => extraCost),
  ]);
}

export function reportCrash(
  page: Page,
  title: string,
  plan: Plan,
  result: CrashSolution,
  options: ReportOptions,
): void {
  const tasks = result.tasks.map((task, index): Change => {
    const { name, cost = 0, modes, duration = modes?.[0].duration ?? task.duration } = plan.tasks[index];
    return { ...task, name, saved: duration - task.duration, extraCost: task.cost - (modes?.[0].cost ?? cost) };
  });
  const changed = tasks.filter(({ saved, mode }) => saved !== 0 || mode);
  const extraCost = changed.reduce((sum, task) => sum + task.extraCost, 0);
  const [cheapest, shortest] = [result.curve[0], result.curve.at(-1)];
  page.heading(title);
  page.facts({
    Goal: describeGoal(options),
    Status: describeStatus(result, options),
    Duration: span(plan, result),
    'Direct cost': figure(result.cost),
    'Extra cost': changed.length > 0 && `${figure(extraCost)}, on ${counted(changed.length, 'task')}`,
    'Total cost': result.totalCost !== result.cost && figure(result.totalCost),
    Late: lateTasks(result.tasks),
    Range:
      shortest &&
      shortest !== cheapest &&
      `from ${figure(cheapest.duration)} at ${figure(cheapest.cost)} down to ${figure(shortest.duration)} at ${figure(shortest.cost)}`,
  });
  if (page.isBrief || tasks.length === 0) return;
  const isInFull = options.all || tasks.length <= MAX_TASKS_IN_FULL;
  if (result.steps.length > 0) (isInFull ? reportSteps : reportSomePoints)(page, plan, result);
  if (!isInFull) {
    if (changed.length > 0) reportDearest(page, plan, changed);
    return;
  }
  page.heading('Tasks');
  timetable(page, plan, tasks, [
    modeColumn(plan),
    numberColumn('Saved', (bar) => bar.saved || undefined),
    numberColumn('Cost', (bar) => bar.cost || undefined),
    numberColumn('Late', (bar) => bar.lateness),
  ]);
}
