// Checks an answer without the solver: its schedule against the plan, and its cost against its dual flow.
import type { Plan } from '@netplan/graph';
import { INSTANT_TOLERANCE, MINUTE } from '@netplan/graph/internal/calendar';
import { checkOptions, quote, tidy } from '@netplan/graph/internal/core';
import {
  DatedTiming,
  earlyTimeline,
  isDated,
  projectSpan,
  shownSpans,
  startInResult,
  Timeline,
  withPlainDeadline,
} from '@netplan/graph/internal/dated';
import { TASK, timeCost } from '@netplan/graph/internal/network';
import { keepMaxLags } from '@netplan/graph/internal/timing';
import { DatedCrash } from './dated/crash-dated';
import type { DatedProblem } from './dated/dated-problem';
import { relaxationOf, trivialBound } from './dated/several-calendars';
import { proofViolations } from './dual-proof';
import { choose, isAllowed, tasksInOrder } from './given-result';
import { checkGoal, type Goal } from './goal';
import { CRASH_OPTIONS, hasModes, indexProblem, type Problem } from './problem';
import type { CrashedTask, CrashOptions, CrashResult, CrashSolution } from './result';
import { type Choices, directCost, earliestStarts, isNegligible, unlessContradictory } from './schedule';

/** What `verifyCrash` returns. */
export interface Verification {
  /**
   * Whether the schedule keeps the plan's rules, costs what it says, and no schedule as short costs less. On several
   * calendars: less than its `costBound`.
   */
  valid: boolean;
  /** What is wrong, in words; empty if the result is valid. */
  violations: string[];
}

function missingNumbers(result: CrashSolution, tasks: CrashedTask[]): string[] {
  const totals = (['duration', 'cost', 'totalCost'] as const).filter((field) => !Number.isFinite(result[field]));
  const untimed = tasks.filter(({ start, finish }) => !Number.isFinite(start) || !Number.isFinite(finish));
  return totals
    .map((field) => `The ${field} is ${quote(result[field])}, which is not a number.`)
    .concat(untimed.map(({ id }) => `Task ${quote(id)} needs a start and a finish.`));
}

function forbiddenDurations(problem: Problem, tasks: CrashedTask[]): string[] {
  const { costs, options } = problem;
  const forbidden = tasks.filter((task, index) => {
    const mustBeWhole =
      options.wholeDurations && !hasModes(problem, index) && costs.first[index + 1] - costs.first[index] > 1;
    return !isAllowed(problem, index, task) || (mustBeWhole && !Number.isInteger(task.duration));
  });
  return forbidden.map(({ id, duration }) => `Task ${quote(id)} may not take ${quote(duration)}.`);
}

/** Where the tasks are if none starts before the result says, and which of them are late. */
interface Placement {
  start: ArrayLike<number>;
  finish: ArrayLike<number>;
  isLate(task: number): boolean;
  duration: number;
  /** These two tell what happens within a break, where times show no difference. */
  startsEarly?(task: number): boolean;
  overruns?: boolean;
}

type Placer = (choices: Required<Choices>, tasks: CrashedTask[]) => Placement;

function plainPlacer({ network, deadline }: Problem): Placer {
  return ({ durations }, tasks) => {
    const given = network.release.map((release, node) =>
      network.kind[node] === TASK ? Math.max(release, tasks[node].start) : release,
    );
    const start = earliestStarts(network, durations, given);
    const finish = start.map((time, node) => time + durations[node]);
    const isLate = (task: number): boolean => !isNegligible(Math.max(0, finish[task] - deadline[task]), finish[task]);
    return { start, finish, isLate, duration: tasks.reduce((end, _, task) => Math.max(end, finish[task]), 0) };
  };
}

function datedPlacer(problem: DatedProblem, lastInstant: number): Placer {
  return (choices, tasks) => {
    const dated = problem.networkOf(choices);
    const early = earlyTimeline(dated);
    const given = early.start.map((start, node) => {
      if (!dated.isPending(node)) return -Infinity;
      // A result's dates are rounded to the minute.
      const stated = startInResult(dated, node, tasks[node]);
      return Math.abs(stated - start) < MINUTE ? start : stated;
    });
    const timeline = new Timeline(dated);
    for (const node of dated.network.order) {
      // A milestone that waits as long as it can may stand at either end of a break.
      const isPoint = dated.activities[node].length === 0;
      timeline.placeEarly(node, isPoint ? -Infinity : given[node]);
      if (isPoint && given[node] > timeline.start[node] && dated.activities[node].fixed === undefined) {
        timeline.place(node, given[node], given[node]);
      }
    }
    keepMaxLags(new DatedTiming(timeline));
    const overruns = timeline.end() > lastInstant + INSTANT_TOLERANCE;
    const shown = shownSpans(timeline);
    const [start, finish] = [shown.start, shown.finish].map((instants) => instants.map((at) => dated.clock.timeAt(at)));
    const isLate = (task: number): boolean => timeline.finish[task] > problem.deadlines[task] + INSTANT_TOLERANCE;
    const startsEarly = (task: number): boolean => dated.isPending(task) && timeline.start[task] > given[task] + MINUTE;
    return { start, finish, isLate, startsEarly, overruns, duration: projectSpan(dated, shown).duration };
  };
}

function scheduleViolations(problem: Problem, result: CrashSolution, place: Placer): string[] {
  const { network } = problem;
  const tasks = tasksInOrder(network, result);
  const unusable = missingNumbers(result, tasks).concat(forbiddenDurations(problem, tasks));
  if (unusable.length > 0) return unusable;

  const choices = choose(problem, tasks);
  const placed = unlessContradictory(() => place(choices, tasks));
  if (placed === undefined) return ['The durations contradict a maximum lag.'];
  const violations: string[] = [];
  tasks.forEach(({ id, start, finish }, task) => {
    const due = placed.finish[task];
    if (placed.isLate(task)) violations.push(`Task ${quote(id)} misses its deadline.`);
    if (network.kind[task] !== TASK) return;
    if (placed.startsEarly?.(task) || !isNegligible(placed.start[task] - start, due))
      violations.push(`Task ${quote(id)} starts before it may.`);
    else if (!isNegligible(due - finish, due))
      violations.push(`The finish of task ${quote(id)} does not match its duration.`);
  });
  if (placed.overruns) violations.push('The work goes on past the deadline.');
  const end = placed.duration;
  if (!isNegligible(end - result.duration, end))
    violations.push(`The last task ends at ${end}, not ${quote(result.duration)}.`);
  const cost = directCost(problem, choices);
  if (!isNegligible(cost - result.cost, cost))
    violations.push(`The durations cost ${cost}, not ${quote(result.cost)}.`);
  const total = result.cost + timeCost(network.plan, result.duration);
  if (violations.length === 0 && !isNegligible(total - result.totalCost, Math.abs(total) + Math.abs(cost)))
    violations.push(`The total cost is ${tidy(total)}, not ${quote(result.totalCost)}.`);
  return violations;
}

function goalViolations({ deadline = Infinity, budget = Infinity }: Goal, { duration, cost }: CrashSolution): string[] {
  if (!isNegligible(Math.max(0, duration - deadline), duration))
    return [`The result misses the deadline of ${deadline}.`];
  return isNegligible(Math.max(0, cost - budget), cost) ? [] : [`The result exceeds the budget of ${budget}.`];
}

/** On several calendars the flow is one of the relaxation, and proves the `costBound`. */
function boundViolations({ problem, restatement, goal }: DatedCrash, result: CrashSolution): string[] {
  const { cost, costBound = cost, dualFlow, duration, status } = result;
  const claimed = status === 'optimal' && goal.deadline !== undefined ? cost : costBound;
  const relaxed = relaxationOf(problem, restatement);
  if (relaxed !== undefined)
    return proofViolations(relaxed, { dualFlow, duration: duration + restatement.offset, cost: claimed });
  const proven = trivialBound(problem).cost;
  return isNegligible(Math.max(0, claimed - proven), proven)
    ? []
    : [`Only a cost of ${proven} is proven, not ${claimed}.`];
}

/** Checks a result of `crash` against its plan and its dual flow. Pass the options that it was found with. */
export function verifyCrash(plan: Plan, result: CrashResult, options: CrashOptions = {}): Verification {
  checkOptions('verifyCrash', options, CRASH_OPTIONS);
  checkGoal(options);
  const solution = result as CrashSolution;
  const dated = isDated(plan) ? new DatedCrash(plan, options) : undefined;
  const problem = dated?.problem.problem ?? indexProblem(plan, options, 'earliest');
  const goal = dated?.goal ?? withPlainDeadline(options);
  const place = dated === undefined ? plainPlacer(problem) : datedPlacer(dated.problem, dated.goal.instant);
  const proof = (): string[] =>
    dated?.restatement.isExact === false
      ? boundViolations(dated, solution)
      : proofViolations(indexProblem(dated?.restatement.plainPlan() ?? plan, options, 'relaxed'), solution);
  let violations = scheduleViolations(problem, solution, place);
  if (violations.length === 0) violations = goalViolations(goal, solution);
  if (violations.length === 0) violations = proof();
  return { valid: violations.length === 0, violations };
}
