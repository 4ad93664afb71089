// `crash` for a plan with a start date. It yields the plain problems that it needs solved, so that it serves the
// synchronous and the asynchronous solver alike. On one calendar there is one. On several, the plain deadlines are
// corrected by what the true dates miss or spare, for a few rounds.
import type { Plan, Task } from '@netplan/graph';
import { clearlyLess, nearlyEqual, quote, tidy } from '@netplan/graph/internal/core';
import { resolveDeadline } from '@netplan/graph/internal/dated';
import { timeCost } from '@netplan/graph/internal/network';
import { missedDeadlineReason, objective } from '../goal';
import type { CrashFailure, CrashOptions, CrashResult, CrashSchedule, PlainOptions } from '../result';
import { crashEverything, waysOf } from './crash-everything';
import { type Lifted, LoweredPlan } from './lowered-plan';

export type Rounds = Generator<{ plan: Plan; options: PlainOptions; isLast?: boolean }, CrashResult, CrashResult>;

const MOST_ROUNDS = 12;
/** In days: the step to take when a date is missed within a break, where times show no difference. */
const LEAST_STEP = 0.25;

/** `stated` is the deadline as the user gave it. */
function* exactly(lowered: LoweredPlan, options: PlainOptions, stated: CrashOptions['deadline']): Rounds {
  const found = yield { plan: lowered.plan, options, isLast: true };
  const { blockingPath, ...answer } = lowered.liftAnswer(found);
  if (found.tasks === undefined) {
    const { status, shortestDuration } = found;
    if (status === 'unknown' || shortestDuration === undefined || blockingPath.length === 0)
      return { ...found, ...answer, blockingPath };
    const deadline = typeof stated === 'string' ? `${stated} (time ${options.deadline})` : `${stated}`;
    return {
      ...found,
      ...answer,
      blockingPath,
      reason: missedDeadlineReason(deadline, shortestDuration, blockingPath),
    };
  }
  const { dualFlow, ...solution } = found;
  // The proof is about the plain plan, which is the user's own only if nothing had to be lowered.
  const proof = dualFlow !== undefined && !lowered.dated.network.hasDateLogic && { dualFlow };
  return { ...solution, ...answer, ...lowered.lift(found).schedule, ...proof };
}

/** By how many days each task misses its own `deadline`. */
function missedDeadlines({ dated }: LoweredPlan, { tasks }: CrashSchedule, { softDeadlines }: PlainOptions): number[] {
  return dated.plan.tasks.map(({ deadline = Infinity }, task) => {
    const isMissed = !softDeadlines && tasks[task].lateness !== undefined && clearlyLess(deadline, tasks[task].finish);
    return isMissed ? tasks[task].finish - deadline : 0;
  });
}

/** What holds whatever the calendars: no task costs less than at its cheapest, and no project takes less than 0. */
function plainBound({ plan }: LoweredPlan, options: PlainOptions): number {
  if (options.budget !== undefined) return 0;
  const leastCost = (task: Task): number => waysOf(task).reduce((least, { cost }) => Math.min(least, cost), Infinity);
  const direct = plan.tasks.reduce((sum, task) => sum + leastCost(task), 0);
  return tidy(options.deadline === undefined ? direct + timeCost(plan, 0) : direct);
}

function failure(
  lowered: LoweredPlan,
  first: CrashResult,
  closest: CrashSchedule | undefined,
  late: number,
): CrashFailure {
  const { method } = first;
  const answer = { method, ...lowered.liftAnswer(first) };
  const status = lowered.hasChoices ? 'unknown' : 'infeasible';
  if (closest === undefined) return { status, reason: first.reason as string, ...answer };
  const opening = lowered.hasChoices ? 'No durations were found that meet the deadline' : 'The deadline cannot be met';
  const { id, dates } = closest.tasks[late] ?? { dates: closest.dates };
  const reason = `${opening}: at best ${id === undefined ? 'the project' : `task ${quote(id)}`} finishes on ${dates?.finish}.`;
  return { status, reason, shortestDuration: closest.duration, ...answer };
}

/** The next plain deadline: the last one less the miss, or half-way if that leaves what is known to pass and to fail. */
function nextTarget(reached: number, miss: number, passes: number, fails: number): number {
  const guess = reached - miss;
  return Math.max(0, guess > passes && guess < fails ? guess : (passes + fails) / 2);
}

function* approximately(lowered: LoweredPlan, options: PlainOptions, lastInstant: number): Rounds {
  const { deadline } = options;
  const softDeadlines = options.softDeadlines || !lowered.hasChoices;
  const isOnTime = ({ schedule, end }: Lifted): boolean =>
    end <= lastInstant && !clearlyLess(deadline ?? Infinity, schedule.duration);
  let { plan } = lowered;
  let target = deadline === undefined ? undefined : Math.max(0, deadline - lowered.offset);
  let [passes, fails, late] = [-Infinity, Infinity, -1];
  let first: CrashResult | undefined;
  let best: CrashSchedule | undefined;
  let closest: CrashSchedule | undefined;
  for (let round = 0, isShortest = false; round < MOST_ROUNDS; round++) {
    const found: CrashResult = yield {
      plan,
      options: { ...options, softDeadlines, deadline: target, curve: round === 0 && options.curve },
    };
    first ??= found;
    if (found.tasks === undefined) {
      if (isShortest || found.shortestDuration === undefined) break;
      [target, isShortest] = [found.shortestDuration, true];
      continue;
    }
    const lifted = lowered.lift(found);
    const { schedule } = lifted;
    const missed = missedDeadlines(lowered, schedule, options);
    const miss = schedule.duration - (deadline ?? schedule.duration);
    const passed = isOnTime(lifted);
    [closest, late] = [schedule, missed.findIndex((days) => days > 0)];
    if (late >= 0) {
      const tasks = plan.tasks.map((task, index) =>
        missed[index] > 0 ? { ...task, deadline: found.tasks[index].finish - missed[index] } : task,
      );
      plan = { ...plan, tasks };
      continue;
    }
    if (passed && clearlyLess(schedule.cost, best?.cost ?? Infinity)) best = schedule;
    if (target === undefined || (passed && (nearlyEqual(miss, 0) || clearlyLess(found.duration, target)))) break;
    if (passed) passes = target;
    else fails = found.duration;
    target = nextTarget(found.duration, passed || miss > 0 ? miss : LEAST_STEP, passes, fails);
  }
  if (best === undefined && closest !== undefined && options.budget === undefined)
    best = crashEverything(
      lowered,
      (lifted) => isOnTime(lifted) && !missedDeadlines(lowered, lifted.schedule, options).some(Boolean),
    );
  if (best === undefined) return failure(lowered, first as CrashResult, closest, late);
  const value = objective(options, best);
  const lowerBound = lowered.hasChoices ? Math.min(value, plainBound(lowered, options)) : value;
  const { blockingPath: _none, ...answer } = lowered.liftAnswer(first as CrashResult);
  const status = clearlyLess(lowerBound, value) ? 'feasible' : 'optimal';
  return { status, method: (first as CrashResult).method, ...best, lowerBound, ...answer };
}

export function crashDated(plan: Plan, options: CrashOptions): Rounds {
  const lowered = new LoweredPlan(plan, options);
  const { time, instant } = resolveDeadline(lowered.dated, options.deadline);
  const plainOptions = { ...options, deadline: time };
  return lowered.approximation === undefined
    ? exactly(lowered, plainOptions, options.deadline)
    : approximately(lowered, plainOptions, instant);
}
