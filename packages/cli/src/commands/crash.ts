import { applyCrash, type CrashSolution, type CrashStep } from '@netplan/crashing';
import { solveCrash } from '@netplan/crashing/discrete';
import type { Plan } from '@netplan/graph';
import { type Command, Option } from 'commander';
import { parseAmount, parseNumber, parseTimeOrDate, withExamples } from '../flags';
import { eachPlan, type PlanFlags, withPlanFlags } from '../plan-files';
import { lateTasks, span } from '../report/facts';
import type { Page } from '../report/page';
import { figure, listed } from '../report/text';
import { modeColumn, numberColumn, timetable } from '../report/timetable';
import type { Run } from '../run';

interface CrashFlags extends PlanFlags {
  deadline?: number | string;
  budget?: number;
  wholeDurations?: boolean;
  softDeadlines?: boolean;
  time?: number;
}

function describeStep({ shortened, lengthened }: CrashStep): string {
  const changes = [
    shortened.length > 0 && `shorten ${listed(shortened, ', ', 8)}`,
    lengthened.length > 0 && `lengthen ${listed(lengthened, ', ', 8)}`,
  ];
  return changes.filter(Boolean).join('; ');
}

function describeGoal({ deadline, budget }: CrashFlags): string {
  if (deadline !== undefined) return `least cost to finish by ${deadline}`;
  return budget === undefined ? 'least total cost' : `shortest for a budget of ${figure(budget)}`;
}

function reportCurve(page: Page, { curve, steps }: CrashSolution): void {
  if (steps.length === 0) return;
  const rows: { to: number; cost: number; totalCost: number; step?: CrashStep }[] = [
    { ...curve[0], to: steps[0].from },
    ...steps.map((step) => ({ ...step, step })),
  ];
  page.heading('Cost curve');
  page.table(rows, [
    numberColumn('Duration', ({ to }) => to),
    numberColumn('Direct cost', ({ cost }) => cost),
    numberColumn('Total', ({ cost, totalCost }) => (totalCost === cost ? undefined : totalCost)),
    numberColumn('Per day', ({ step }) => step?.price),
    { header: 'Step', cell: ({ step }) => (step === undefined ? '' : describeStep(step)) },
  ]);
}

function report(page: Page, title: string, plan: Plan, result: CrashSolution, flags: CrashFlags): void {
  const [cheapest, shortest] = [result.curve[0], result.curve.at(-1)];
  page.heading(title);
  page.facts({
    Goal: describeGoal(flags),
    Status: result.status === 'optimal' ? 'proven optimal' : `not proven; the bound is ${figure(result.lowerBound)}`,
    Duration: span(plan, result),
    'Direct cost': figure(result.cost),
    'Total cost': result.totalCost !== result.cost && figure(result.totalCost),
    Late: lateTasks(result.tasks),
    Range:
      shortest &&
      shortest !== cheapest &&
      `from ${figure(cheapest.duration)} at ${figure(cheapest.cost)} down to ${figure(shortest.duration)} at ${figure(shortest.cost)}`,
  });
  if (page.isBrief || result.tasks.length === 0) return;
  reportCurve(page, result);

  page.heading('Tasks');
  const bars = result.tasks.map((task, index) => {
    const { duration, modes } = plan.tasks[index];
    return { ...task, saved: (duration ?? modes?.[0].duration ?? task.duration) - task.duration };
  });
  timetable(page, plan, bars, [
    modeColumn(plan),
    numberColumn('Saved', (bar) => bar.saved || undefined),
    numberColumn('Cost', (bar) => bar.cost || undefined),
    numberColumn('Late', (bar) => bar.lateness),
  ]);
}

export function crashCommand(program: Command, run: Run): void {
  const command = program
    .command('crash')
    .description('the cheapest way to finish sooner; without a goal, the least direct plus indirect cost')
    .addOption(
      new Option('--deadline <time>', 'finish by this time or date at the least cost')
        .argParser(parseTimeOrDate)
        .conflicts('budget'),
    )
    .option('--budget <cost>', 'finish as soon as this direct cost allows', parseNumber)
    .option('--whole-durations', 'give crashed tasks whole-number durations')
    .option('--soft-deadlines', 'let tasks miss their own deadlines, and report by how much')
    .option('--time <seconds>', 'the time limit for modes and non-convex costs (default: 10)', parseAmount);
  withExamples(withPlanFlags(command), [
    'crash plan.json',
    'crash plan.json --deadline 90 --out faster.json',
    'crash tasks.xlsx --budget 250000',
  ]);
  command.action((files: string[], flags: CrashFlags) =>
    eachPlan(run, files, flags, async (plan, title) => {
      const { deadline, budget, softDeadlines, wholeDurations, time: timeLimit } = flags;
      const result = await solveCrash(plan, { deadline, budget, softDeadlines, wholeDurations, timeLimit });
      return {
        result,
        report: (page) => report(page, title, plan, result as CrashSolution, flags),
        applied: () => applyCrash(plan, result),
      };
    }),
  );
}
