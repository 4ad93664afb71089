import { existsSync } from 'node:fs';
import { applyCrash, type BlanketRule, type CrashSolution, withBlanketRule } from '@netplan/crashing';
import { solveCrash } from '@netplan/crashing/discrete';
import type { Plan } from '@netplan/graph';
import { NetplanError, quote, tidy } from '@netplan/graph/internal/core';
import { DatedNetwork, isDated, resolveDeadline } from '@netplan/graph/internal/dated';
import { crashTemplate } from '@netplan/io';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { writeWhole } from '../files';
import { parseAmount, parseNumber, parseTimeOrDate, withExamples } from '../flags';
import { eachPlan, type PlanFlags, type PlanOutcome, withPlanFlags } from '../plan-files';
import { unlevelled } from '../report/facts';
import type { Run } from '../run';
import { reportCrash } from './crash-report';

interface CrashFlags extends PlanFlags {
  deadline?: number | string | { share: number };
  budget?: number;
  blanket?: BlanketRule;
  template?: string;
  wholeDurations?: boolean;
  softDeadlines?: boolean;
  time?: number;
  all?: boolean;
}

const NO_CRASH_DATA = `No task has crash data, so none can be shortened. Give some in one of these ways:
  --with costs.csv       a table with the columns ID, Crash duration and Extra cost
  --template costs.csv   writes that table for the critical and near-critical tasks, to be filled in
  --blanket 20%,30%      every task can be 20% shorter for 30% more`;

function parseDeadline(text: string): CrashFlags['deadline'] {
  return text.endsWith('%') ? { share: parseAmount(text.slice(0, -1)) / 100 } : parseTimeOrDate(text);
}

function parseBlanket(text: string): BlanketRule {
  const [shorter, extraCost] = /^([\d.]+) ?%, ?([\d.]+) ?%$/.exec(text)?.slice(1).map(Number) ?? [];
  if (shorter > 0 && shorter <= 100 && extraCost >= 0) return { shorter: shorter / 100, extraCost: extraCost / 100 };
  throw new InvalidArgumentError('Give how much shorter, up to 100%, and how much dearer, such as 20%,30%.');
}

function deadlineOf(plan: Plan, { deadline }: CrashFlags): number | string | undefined {
  return typeof deadline === 'object' ? tidy(deadline.share * (unlevelled(plan)?.duration ?? 0)) : deadline;
}

async function writeTemplate(plan: Plan, file: string, flags: CrashFlags): Promise<PlanOutcome> {
  const deadline = deadlineOf(plan, flags);
  const time = isDated(plan) ? resolveDeadline(new DatedNetwork(plan), deadline).time : deadline;
  const timeToSave = typeof time === 'number' ? Math.max(0, (unlevelled(plan)?.duration ?? 0) - time) : undefined;
  if (existsSync(file)) {
    const message = `${quote(file)} exists, and may hold prices already. Give --template another name, or use --with.`;
    throw new NetplanError({ code: 'invalid-option', message });
  }
  await writeWhole(file, await crashTemplate(plan, { timeToSave }));
  const advice = `Wrote ${quote(file)}. Fill in Crash duration and Extra cost where you can, and give it to --with.`;
  return { result: { file }, report: (page) => page.paragraph(advice), applied: () => plan };
}

async function crashPlan(given: Plan, title: string, flags: CrashFlags): Promise<PlanOutcome> {
  const { budget, blanket, softDeadlines, wholeDurations, time: timeLimit } = flags;
  const { plan, warnings } = blanket === undefined ? { plan: given, warnings: [] } : withBlanketRule(given, blanket);
  if (blanket === undefined && !plan.tasks.some(({ crash = [], modes = [] }) => crash.length > 0 || modes.length > 1))
    warnings.push(NO_CRASH_DATA);
  const deadline = deadlineOf(plan, flags);
  const result = await solveCrash(plan, { deadline, budget, softDeadlines, wholeDurations, timeLimit });
  return {
    result: { ...result, warnings: [...warnings, ...result.warnings] },
    report: (page) => reportCrash(page, title, plan, result as CrashSolution, { deadline, budget, all: flags.all }),
    applied() {
      const crashed = applyCrash(plan, result);
      // What is left of a blanket rule is an assumption, not the plan's data.
      const tasks = crashed.tasks.map(({ crash, ...task }, index) =>
        crash && given.tasks[index].crash?.length ? crashed.tasks[index] : task,
      );
      return { ...crashed, tasks };
    },
  };
}

export function crashCommand(program: Command, run: Run): void {
  const command = program
    .command('crash')
    .description('the cheapest way to finish sooner; without a goal, the least direct plus indirect cost')
    .addOption(
      new Option('--deadline <time>', 'finish by this time, date or share (90%) at the least cost')
        .argParser(parseDeadline)
        .conflicts('budget'),
    )
    .option('--budget <cost>', 'finish as soon as this direct cost allows', parseNumber)
    .option('--blanket <shorter,dearer>', 'crash data for tasks without any, such as 20%,30%', parseBlanket)
    .addOption(new Option('--template <file>', 'only write a CSV table to fill with crash data').conflicts('out'))
    .option('--whole-durations', 'give crashed tasks whole-number durations')
    .option('--soft-deadlines', 'let tasks miss their own deadlines, and report by how much')
    .option('--time <seconds>', 'the time limit for modes and non-convex costs (default: 10)', parseAmount)
    .option('--all', 'list every step and every task of a large plan');
  withExamples(withPlanFlags(command), [
    'crash plan.json --deadline 90 --out faster.json',
    'crash tasks.xlsx --budget 250000',
    'crash hotel.xer --blanket 20%,30% --deadline 90%',
    'crash hotel.xer --with costs.csv --deadline 2027-04-29',
  ]);
  command.action((files: string[], flags: CrashFlags) => {
    const { template } = flags;
    if (template === undefined) return eachPlan(run, files, flags, (plan, title) => crashPlan(plan, title, flags));
    if (files.length > 1 || !/\.csv$/i.test(template)) {
      const message = '--template writes the table of one plan, to a name that ends in .csv.';
      throw new NetplanError({ code: 'invalid-option', message });
    }
    return eachPlan(run, files, flags, (plan) => writeTemplate(plan, template, flags));
  });
}
