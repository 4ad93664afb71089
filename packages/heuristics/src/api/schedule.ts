import type { Plan } from '@netplan/graph';
import { Incumbent } from '../model/engine';
import { ownRulePass } from '../rules/own-rule';
import { Budget } from '../run/budget';
import { optimise, type Tell } from '../run/optimise';
import { breakTies } from '../search/tie-breaks';
import { solutionOf } from '../transform/solutions';
import { readSource, type Source } from '../transform/translate';
import { type PlanJob, prepareJob } from './job';
import { onePass } from './one-pass';
import { checkScheduleOptions, isOnePass, type ScheduleOptions } from './options';
import { boundsOf, figuresOf, infeasible, report } from './report';
import type { ScheduleResult, ScheduleSolution } from './result';
import { givenSchedule, savedSchedule } from './starting-schedules';

const NOTHING_FOUND = 'The run ended before any schedule was found; a longer one may find one.';
const INVALID_START = 'The starting schedule breaks a link or a limit of the plan, so it was not used.';
/** Where an easier instance is there to fall back on, the first schedule must come within this share of the budget. */
const PATIENCE = 0.3;

/** Offers the given and the saved schedule to the incumbent. Returns warnings about them. */
function adoptStarts({ translation }: PlanJob, incumbent: Incumbent, { startFrom }: ScheduleOptions): string[] {
  const given = startFrom && solutionOf(translation, givenSchedule(translation.network, startFrom));
  if (given !== undefined) incumbent.offer(given);
  const saved = savedSchedule(translation);
  const found = saved && solutionOf(translation, saved);
  if (found !== undefined) incumbent.offer(found);
  return startFrom !== undefined && given === undefined ? [INVALID_START] : [];
}

/** A function that tells `onProgress` of whatever has improved since it was last called. */
function progressReporter(job: PlanJob, incumbent: Incumbent, budget: Budget, { onProgress }: ScheduleOptions): Tell {
  let told = { upperBound: Infinity, lowerBound: -Infinity };
  return (schedulesElsewhere = 0) => {
    const { best, upperBound, lowerBound } = incumbent;
    if (best === undefined || (upperBound === told.upperBound && lowerBound === told.lowerBound)) return;
    budget.persevere();
    told = { upperBound, lowerBound };
    const schedules = incumbent.schedules + schedulesElsewhere;
    onProgress?.({ ...figuresOf(job, incumbent, best), schedules, seconds: budget.elapsedSeconds });
  };
}

/** The result's warnings are about its schedule; those about the run are added to `warnings`. */
async function search(
  source: Source,
  options: ScheduleOptions,
  budget: Budget,
  warnings: string[] = [],
  easing?: number,
): Promise<ScheduleResult> {
  const job = prepareJob(source, options, easing);
  if (typeof job === 'string') return infeasible(job);
  const { instance, wishes, nextEasing } = job.translation;
  const incumbent = new Incumbent();
  incumbent.lowerBound = job.lowerBound;
  budget.reserveForResult();
  if (nextEasing !== undefined) budget.giveUpAt(PATIENCE);
  const notes = adoptStarts(job, incumbent, options);
  const tell = progressReporter(job, incumbent, budget, options);
  notes.push(...(await optimise(job, incumbent, budget, options, tell)));
  if (incumbent.best === undefined && nextEasing !== undefined) {
    const eased = await search(source, options, budget.rest(incumbent.schedules), warnings, nextEasing);
    const schedules = incumbent.schedules + eased.schedules;
    // Tasks that have come to wait may no longer overload a resource, so what is proven then need not hold for the plan.
    if (incumbent.isSettled || instance.noWait.length === 0) return { ...eased, schedules };
    if (eased.reason !== undefined) return { ...report(job, incumbent, NOTHING_FOUND), schedules };
    const bounds = boundsOf(job, incumbent.lowerBound);
    const costBound =
      eased.costBound === undefined ? {} : { costBound: Math.min(eased.costBound, bounds.costBound as number) };
    return {
      ...eased,
      status: 'feasible',
      lowerBound: Math.min(eased.lowerBound, bounds.lowerBound),
      ...costBound,
      schedules,
    };
  }
  warnings.push(...notes);
  incumbent.best &&= breakTies(instance, wishes, incumbent.best, true);
  tell();
  return report(job, incumbent, NOTHING_FOUND);
}

const latenessOf = ({ tasks }: ScheduleSolution): number => tasks.reduce((sum, { lateness = 0 }) => sum + lateness, 0);

/** Spends what is left of the budget on an equally short schedule that keeps the soft deadlines after all. */
async function preferOnTime(
  source: Source,
  options: ScheduleOptions,
  budget: Budget,
  late: ScheduleSolution,
): Promise<ScheduleSolution> {
  if (!budget.allowsAnotherRun || budget.isSpent(late.schedules)) return late;
  const rest = budget.rest(late.schedules);
  const strict = {
    ...options,
    softDeadlines: false,
    deadline: late.duration,
    startFrom: undefined,
    onProgress: () => rest.end(),
  };
  const other = await search(source, strict, rest);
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
  const source = readSource(plan, options);
  const { rule } = options;
  if (isOnePass(options))
    return onePass(source, options, (passes) =>
      typeof rule === 'string' ? passes.apply(rule) : ownRulePass(passes, options),
    );
  const warnings: string[] = [];
  const first = await search(source, options, budget, warnings);
  const hasChoice = options.softDeadlines && options.objective !== 'cost';
  const isLate = first.status === 'optimal' && latenessOf(first) > 0;
  const result = hasChoice && isLate ? await preferOnTime(source, options, budget, first) : first;
  return { ...result, warnings: [...warnings, ...result.warnings] };
}
