import { type Analysis, analyze, type Plan } from '@netplan/graph';
import type { Command } from 'commander';
import { withExamples } from '../flags';
import { eachPlan, type PlanFlags, withPlanFlags } from '../plan-files';
import { span, unlevelledDuration } from '../report/facts';
import type { Page } from '../report/page';
import { figure, listed } from '../report/text';
import { numberColumn, timetable } from '../report/timetable';
import type { Run } from '../run';

function report(page: Page, title: string, plan: Plan, analysis: Analysis): void {
  const { tasks, criticalPath, fronts } = analysis;
  const late = tasks.filter(({ totalFloat }) => totalFloat < 0).map(({ id }) => id);
  const isLevelled = plan.tasks.some((task) => task.levelledStart !== undefined || task.levellingDelay);
  page.heading(title);
  page.facts({
    Duration: span(plan, analysis),
    Levelling: isLevelled && `the saved starts are kept; without them it takes ${figure(unlevelledDuration(plan))}`,
    Tasks: `${figure(tasks.length)}, of which ${figure(tasks.filter(({ critical }) => critical).length)} critical`,
    'Critical path': listed(criticalPath, ' → '),
    'Negative float': listed(late, ', ', 20),
    'Ordered fronts': fronts && (analysis.orderedFronts ? 'yes' : 'no'),
  });
  if (page.isBrief || tasks.length === 0) return;

  page.heading('Early schedule (█ critical, · float)');
  const bars = tasks.map(({ dates, ...task }) => ({
    ...task,
    start: task.earlyStart,
    finish: task.earlyFinish,
    dates: dates && { start: dates.earlyStart, finish: dates.earlyFinish },
  }));
  timetable(page, plan, bars, [
    numberColumn('Float', (bar) => bar.totalFloat),
    numberColumn('Free', (bar) => bar.freeFloat),
  ]);
  if (fronts === undefined) return;
  page.heading('Fronts');
  page.table(fronts, [
    numberColumn('From', (front) => front.from),
    numberColumn('To', (front) => front.to),
    { header: 'Tasks', cell: (front) => listed(front.tasks) },
  ]);
}

export function analyzeCommand(program: Command, run: Run): void {
  const command = program
    .command('analyze')
    .description('how long it takes: critical path and floats, with resources ignored')
    .option('--fronts', 'list the fronts of the early schedule, and test whether fronts are ordered');
  withExamples(withPlanFlags(command), [
    'analyze plan.json',
    'analyze tasks.csv --column duration=Days',
    'analyze site.xer --project 371 --json',
  ]);
  command.action((files: string[], flags: PlanFlags & { fronts?: boolean }) =>
    eachPlan(run, files, flags, async (plan, title) => {
      const result = analyze(plan, { fronts: flags.fronts });
      return { result, report: (page) => report(page, title, plan, result), applied: () => plan };
    }),
  );
}
