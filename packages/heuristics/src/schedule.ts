import type { Plan } from '@netplan/graph';
import type { Network } from '@netplan/graph/internal/network';
import { formulatePlan } from './door/formulate-plan';
import type { Formulation } from './door/formulation';
import { applyRule, onePass } from './door/one-pass';
import { checkScheduleOptions, isOnePass, type ScheduleOptions } from './door/options';
import { infeasible, report, standingOf } from './door/report';
import type { ScheduleResult, ScheduleSolution } from './door/result';
import { givenSchedule, savedSchedule } from './door/starting-schedules';
import { Incumbent } from './model/engine';
import { Budget } from './run/budget';
import { optimise, type Tell } from './run/optimise';

const NOTHING_FOUND = 'The run ended before any schedule was found; a longer one may find one.';
const INVALID_START = 'The starting schedule breaks a link or a limit of the plan, so it was not used.';

/** Offers the given and the saved schedule to the incumbent. Returns warnings about them. */
function adoptStarts(
  network: Network,
  formulation: Formulation,
  incumbent: Incumbent,
  { startFrom }: ScheduleOptions,
): string[] {
  const given = startFrom && formulation.adopt(givenSchedule(network, startFrom));
  if (given !== undefined) incumbent.offer(given);
  const saved = savedSchedule(network);
  const found = saved && formulation.adopt(saved);
  if (found !== undefined) incumbent.offer(found);
  return startFrom !== undefined && given === undefined ? [INVALID_START] : [];
}

/** A function that tells `onProgress` of whatever has improved since it was last called. */
function progressReporter(
  formulation: Formulation,
  incumbent: Incumbent,
  budget: Budget,
  { onProgress }: ScheduleOptions,
): Tell {
  let told = { upperBound: Infinity, lowerBound: -Infinity };
  return (schedulesElsewhere = 0) => {
    const { best, upperBound, lowerBound } = incumbent;
    if (best === undefined || (upperBound === told.upperBound && lowerBound === told.lowerBound)) return;
    told = { upperBound, lowerBound };
    const schedules = incumbent.schedules + schedulesElsewhere;
    onProgress?.({ ...standingOf(formulation, incumbent, best), schedules, seconds: budget.elapsedSeconds });
  };
}

/** The result's warnings are about its schedule; those about the run are added to `warnings`. */
async function solve(
  plan: Plan,
  options: ScheduleOptions,
  budget: Budget,
  warnings: string[] = [],
): Promise<ScheduleResult> {
  const [network, formulation] = formulatePlan(plan, options);
  if (typeof formulation === 'string') return infeasible(formulation);
  if (isOnePass(options)) return onePass(network, formulation, () => applyRule(formulation, { ...options, plan }));

  const incumbent = new Incumbent();
  incumbent.lowerBound = formulation.lowerBound;
  budget.reserveForResult();
  warnings.push(...adoptStarts(network, formulation, incumbent, options));
  const tell = progressReporter(formulation, incumbent, budget, options);
  warnings.push(...(await optimise(formulation, incumbent, budget, options, tell)));
  incumbent.best &&= formulation.settle?.(incumbent.best) ?? incumbent.best;
  tell();
  return report(network, formulation, incumbent, NOTHING_FOUND);
}

const latenessOf = ({ tasks }: ScheduleSolution): number => tasks.reduce((sum, { lateness = 0 }) => sum + lateness, 0);

/** Spends what is left of the budget on an equally short schedule that keeps the soft deadlines after all. */
async function preferOnTime(
  plan: Plan,
  options: ScheduleOptions,
  budget: Budget,
  late: ScheduleSolution,
): Promise<ScheduleSolution> {
  const schedules = (options.schedules ?? Infinity) - late.schedules;
  if (!budget.allowsAnotherRun || schedules < 1) return late;
  const rest = new Budget({ schedules, timeLimit: budget.secondsLeft, signal: options.signal });
  const strict = {
    ...options,
    softDeadlines: false,
    deadline: late.duration,
    startFrom: undefined,
    onProgress: () => rest.end(),
  };
  const other = await solve(plan, strict, rest);
  const best = other.reason === undefined && latenessOf(other) < latenessOf(late) ? other : late;
  const { status, lowerBound } = late;
  return { ...best, status, lowerBound, schedules: late.schedules + other.schedules };
}

/**
 * The best schedule within the resource limits that can be found in the time given, with a bound on how much better
 * any can be, and who goes where. It ends early once the schedule is proven optimal.
 */
export async function schedule(plan: Plan, options: ScheduleOptions = {}): Promise<ScheduleResult> {
  checkScheduleOptions(options);
  const budget = new Budget(options);
  const warnings: string[] = [];
  const first = await solve(plan, options, budget, warnings);
  const hasChoice = options.softDeadlines && options.objective !== 'cost' && !isOnePass(options);
  const isLate = first.status === 'optimal' && latenessOf(first) > 0;
  const result = hasChoice && isLate ? await preferOnTime(plan, options, budget, first) : first;
  return { ...result, warnings: [...warnings, ...result.warnings] };
}
