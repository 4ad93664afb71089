import { type Analysis, analyze, type Front, type Plan } from '@netplan/graph';
import { PlanClock } from '@netplan/graph/internal/calendar';
import type { Command } from 'commander';
import { withExamples } from '../flags';
import { eachPlan, type PlanFlags, withPlanFlags } from '../plan-files';
import { span, unlevelled } from '../report/facts';
import { reportNextSteps } from '../report/next-steps';
import { describeOverloads, reportOverloads } from '../report/overloads';
import type { Page } from '../report/page';
import {
  hasFilter,
  MAX_TASKS_IN_FULL,
  resolveSelection,
  type SelectionFlags,
  selectTasks,
  summariesOf,
  withSelectionFlags,
} from '../report/selection';
import { dayOf, figure, listed } from '../report/text';
import { numberColumn, timetable } from '../report/timetable';
import type { Run } from '../run';

const MAX_PATH_ROWS = 16;
const MAX_FRONTS = 20;

function reportFacts(page: Page, plan: Plan, analysis: Analysis): void {
  const { criticalPath, fronts } = analysis;
  const summaries = summariesOf(plan);
  const tasks = analysis.tasks.filter(({ id }) => !summaries.has(id));
  const summaryCount = analysis.tasks.length - tasks.length;
  const late = tasks.filter(({ totalFloat }) => totalFloat < 0).map(({ id }) => id);
  const isLevelled = plan.tasks.some((task) => task.levelledStart !== undefined || task.levellingDelay);
  const critical = figure(tasks.filter((task) => task.critical).length);
  page.facts({
    Duration: span(plan, analysis),
    Levelling:
      isLevelled && `the saved starts are kept; without them it takes ${figure(unlevelled(plan)?.duration ?? 0)}`,
    Tasks: `${figure(tasks.length)}, of which ${critical} critical${summaryCount > 0 ? `, in ${figure(summaryCount)} ${summaryCount === 1 ? 'summary' : 'summaries'}` : ''}`,
    'Critical path': listed(criticalPath, ' → ', plan.tasks.length <= MAX_TASKS_IN_FULL ? MAX_TASKS_IN_FULL : 8),
    'Negative float': listed(late, ', ', 8),
    Overloads: describeOverloads(plan, analysis.overloads),
    'Ordered fronts': fronts && (analysis.orderedFronts ? 'yes' : 'no'),
  });
}

function reportTasks(page: Page, plan: Plan, { tasks, criticalPath }: Analysis, selection: SelectionFlags): void {
  const bars = tasks.map(({ dates, ...task }) => ({
    ...task,
    start: task.earlyStart,
    finish: task.earlyFinish,
    dates: dates && { start: dates.earlyStart, finish: dates.earlyFinish },
    late: dates ? [dayOf(dates.lateStart), dayOf(dates.lateFinish)] : [figure(task.lateStart), figure(task.lateFinish)],
  }));
  const selected = selectTasks(plan, bars, selection);
  const positions = new Map(selected ? [] : tasks.map(({ id }, index) => [id, index]));
  const rows = selected ? undefined : criticalPath.slice(-MAX_PATH_ROWS).map((id) => positions.get(id) as number);
  if (rows?.length === 0) return;
  const part =
    criticalPath.length > MAX_PATH_ROWS ? ` (the last ${MAX_PATH_ROWS} of ${figure(criticalPath.length)} tasks)` : '';
  page.heading(rows ? `Critical path${part}` : 'Early schedule (█ critical, · float)');
  timetable(
    page,
    plan,
    bars,
    [
      { header: 'Late start', cell: ({ late }) => late[0], isNumber: true },
      { header: 'Late finish', cell: ({ late }) => late[1], isNumber: true },
      numberColumn('Float', (bar) => bar.totalFloat),
      numberColumn('Free', (bar) => (rows ? undefined : bar.freeFloat)),
    ],
    { selected, rows },
  );
}

function reportFronts(page: Page, plan: Plan, fronts: Front[], { all }: SelectionFlags): void {
  const rows = all || plan.tasks.length <= MAX_TASKS_IN_FULL ? fronts : fronts.slice(0, MAX_FRONTS);
  const clock = plan.start === undefined ? undefined : new PlanClock(plan);
  page.heading(
    rows.length < fronts.length ? `Fronts (the first ${rows.length} of ${figure(fronts.length)})` : 'Fronts',
  );
  page.table(rows, [
    {
      header: 'From',
      cell: ({ from }) => (clock ? dayOf(clock.format(clock.startAt(from))) : figure(from)),
      isNumber: true,
    },
    { header: 'To', cell: ({ to }) => (clock ? dayOf(clock.format(clock.finishAt(to))) : figure(to)), isNumber: true },
    { header: 'Tasks', cell: (front) => listed(front.tasks, ', ', rows === fronts ? 60 : 5) },
  ]);
}

/** `words` are those of the command after its name. */
function report(page: Page, plan: Plan, analysis: Analysis, selection: SelectionFlags, words: string[]): void {
  reportFacts(page, plan, analysis);
  if (page.isBrief || analysis.tasks.length === 0) return;
  if (!hasFilter(selection) || selection.using !== undefined)
    reportOverloads(page, plan, 'Overloads', analysis.overloads, selection);
  if (analysis.fronts === undefined || selectTasks(plan, analysis.tasks, selection))
    reportTasks(page, plan, analysis, selection);
  if (analysis.fronts !== undefined) reportFronts(page, plan, analysis.fronts, selection);
  if (hasFilter(selection) || selection.all || analysis.fronts !== undefined) return;
  if (plan.tasks.length > MAX_TASKS_IN_FULL) page.paragraph('--all lists every task, and --help has filters.');
  reportNextSteps(page, ['schedule', ...words], [analysis.overloads.length > 0 && ['level the overloads', []]]);
}

export function analyzeCommand(program: Command, run: Run): void {
  const command = program
    .command('analyze')
    .description('how long it takes: critical path, floats and overloads, before levelling')
    .option('--fronts', 'list the fronts of the early schedule, and test whether fronts are ordered');
  withExamples(withSelectionFlags(withPlanFlags(command)), [
    'analyze plan.json',
    'analyze tasks.csv --column duration=Days',
    'analyze site.xer --project 371 --json',
  ]);
  command.action((files: string[], flags: PlanFlags & SelectionFlags & { fronts?: boolean }) =>
    eachPlan(run, files, flags, async (plan, title, file) => {
      const selection = resolveSelection(plan, flags);
      const result = analyze(plan, { fronts: flags.fronts });
      const write = (page: Page): void => {
        page.heading(title);
        report(page, plan, result, selection, run.commandFor(file, files).slice(1));
      };
      return { result, report: write, applied: () => plan };
    }),
  );
}
