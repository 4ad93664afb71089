import type { Plan } from '@netplan/graph';
import {
  applySchedule,
  RULES,
  type RuleName,
  type ScheduleOptions,
  type ScheduleProgress,
  type ScheduleSolution,
  schedule,
} from '@netplan/heuristics';
import type { CrewRule } from '@netplan/resources';
import { type Command, Option } from 'commander';
import { crewFlag, parseAmount, parseCount, parseList, parseTimeOrDate, parseWhole, withExamples } from '../flags';
import { eachPlan, type PlanFlags, withPlanFlags } from '../plan-files';
import { lateTasks, span, unlevelledDuration } from '../report/facts';
import { reportItineraries } from '../report/itineraries';
import type { Page } from '../report/page';
import { counted, figure } from '../report/text';
import { modeColumn, numberColumn, timetable } from '../report/timetable';
import type { Run } from '../run';

interface ScheduleFlags
  extends PlanFlags,
    Pick<ScheduleOptions, 'threads' | 'seed' | 'schedules' | 'objective' | 'deadline' | 'softDeadlines' | 'resources'> {
  time?: number;
  rule?: RuleName;
  crew?: CrewRule;
}

function optionsOf(flags: ScheduleFlags): ScheduleOptions {
  return {
    timeLimit: flags.time,
    crewRule: flags.crew,
    threads: flags.threads,
    seed: flags.seed,
    schedules: flags.schedules,
    rule: flags.rule,
    objective: flags.objective,
    deadline: flags.deadline,
    softDeadlines: flags.softDeadlines,
    resources: flags.resources,
  };
}

function describeBound(value: number, bound: number): string {
  const gap = value === bound ? 0 : (100 * (value - bound)) / Math.abs(value);
  return `${figure(bound)} (gap ${figure(Math.round(10 * gap) / 10 || gap)}%)`;
}

function describeCostBound(
  { cost = 0, totalCost = cost, costBound }: ScheduleProgress | ScheduleSolution,
  flags: ScheduleFlags,
): string | undefined {
  return costBound === undefined
    ? undefined
    : describeBound(flags.deadline === undefined ? totalCost : cost, costBound);
}

function describeProgress(progress: ScheduleProgress, flags: ScheduleFlags): string {
  const { seconds, duration, lowerBound } = progress;
  const bound = describeCostBound(progress, flags) ?? describeBound(duration, lowerBound);
  const standing = Number.isFinite(duration) ? `duration ${figure(duration)}, bound ${bound}` : 'no schedule yet';
  return `${seconds.toFixed(1)} s: ${standing}. Ctrl-C stops.`;
}

function report(page: Page, title: string, plan: Plan, result: ScheduleSolution, flags: ScheduleFlags): void {
  const { duration, lowerBound, cost, totalCost, tasks } = result;
  const unproven =
    flags.rule === undefined ? `the best of ${counted(result.schedules, 'schedule')}` : `one pass of ${flags.rule}`;
  const unlevelled = unlevelledDuration(plan);
  page.heading(title);
  page.facts({
    Duration: span(plan, result),
    'Lower bound': result.costBound === undefined && describeBound(duration, lowerBound),
    'Without limits': unlevelled <= duration && figure(unlevelled),
    Status: result.status === 'optimal' ? 'proven optimal' : `${unproven}, not proven optimal`,
    'Direct cost': cost !== undefined && flags.objective === 'cost' && figure(cost),
    'Total cost': totalCost !== undefined && figure(totalCost),
    'Cost bound': describeCostBound(result, flags),
    Late: lateTasks(tasks),
  });
  if (page.isBrief || tasks.length === 0) return;
  page.heading('Schedule');
  timetable(page, plan, tasks, [modeColumn(plan), numberColumn('Late', (task) => task.lateness)]);
  reportItineraries(page, plan, result, flags.crew);
}

export function scheduleCommand(program: Command, run: Run): void {
  const command = program
    .command('schedule')
    .description('the best schedule with the resources at hand, a bound on it, and who goes where')
    .option('--time <seconds>', 'the time limit per file (default: 5; none with --schedules)', parseAmount)
    .option(
      '--threads <count>',
      'threads to search on (default: one per core, up to 4; 1 with --schedules)',
      parseCount,
    )
    .option('--seed <number>', 'the seed of the search (default: 1)', parseWhole)
    .option('--schedules <count>', 'stop after this many schedules', parseCount)
    .addOption(new Option('--rule <name>', 'make one pass with a priority rule').choices(RULES))
    .addOption(crewFlag())
    .addOption(new Option('--objective <name>', 'what to minimise (default: duration)').choices(['duration', 'cost']))
    .option('--deadline <time>', 'the latest end of the project, as a time or a date', parseTimeOrDate)
    .option('--soft-deadlines', 'let tasks miss their own deadlines, and report by how much')
    .option('--resources <ids>', 'level only these resources, separated by commas', parseList);
  withExamples(withPlanFlags(command), [
    'schedule plan.json --time 2',
    'schedule tasks.csv --capacity crane=2 --out levelled.xlsx',
    'schedule plan.json --objective cost --deadline 120',
  ]);
  command.action((files: string[], flags: ScheduleFlags) =>
    eachPlan(run, files, flags, async (plan, title) => {
      const { showProgress } = run.terminal;
      const onProgress =
        showProgress && ((progress: ScheduleProgress) => showProgress(describeProgress(progress, flags)));
      const options = { ...optionsOf(flags), onProgress };
      const result = await run.interruptibly((signal) => schedule(plan, { ...options, signal }));
      return {
        result,
        report: (page) => report(page, title, plan, result as ScheduleSolution, flags),
        applied: () => applySchedule(plan, result as ScheduleSolution),
      };
    }),
  );
}
