// The linear time-cost trade-off problem (Kelley, 1961), for convex costs: the answers that the sweep gives.
//
// A link from a summary's start follows whichever child starts first, which is a choice and so beyond a linear
// programme. Schedules come from the network that pins that choice, bounds from the one that relaxes it.
import { clearlyLess, quote, toleranceAt } from '@netplan/graph/internal/core';
import {
  bestOnCurve,
  cheaperSoonerWarnings,
  missedBudgetReason,
  missedDeadlineReason,
  objective,
  pointAt,
} from './goal';
import { indexProblem, type Problem } from './problem';
import type { CostCurve, CrashFailure, CrashResult, CrashSolution, CurvePoint, PlainOptions } from './result';
import { directCost, scheduleOf, sumTolerance } from './schedule';
import { currentSolution, meetDeadlines, type Solved, shorten } from './sweep/shorten';
import { type Trace, traceCurve } from './sweep/trace';

const method = 'minimum-cut';

/** The relaxed problem with its curve; without open summaries, the problem itself. */
function relax(problem: Problem, trace: Trace, deadline?: number): [Problem, Trace] {
  if (problem.network.openSummaries.length === 0) return [problem, trace];
  const relaxed = indexProblem(problem.network.plan, problem.options, 'relaxed');
  return [relaxed, traceCurve(relaxed, { deadline })];
}

function unprovenNote({ network }: Problem): string {
  const summary = quote(network.plan.tasks[network.openSummaries[0]].id);
  return `Links from the start of a summary, such as ${summary}, were tied to the child that normally starts first. Another child might do better; @netplan/crashing/discrete tries them all.`;
}

/** Both curves are convex and `bound` is never above `curve`, so they are equal if they meet at every corner of `bound`. */
function curvesAgree({ network }: Problem, curve: CurvePoint[], bound: CurvePoint[]): boolean {
  if (curve === bound) return true;
  if (clearlyLess(bound[bound.length - 1].duration, curve[curve.length - 1].duration)) return false;
  return bound.every(({ duration, cost }) => !clearlyLess(cost, pointAt(network.plan, curve, duration).cost));
}

export function cutCurve(problem: Problem): CostCurve {
  const trace = traceCurve(problem, { withSteps: true });
  const [, bound] = relax(problem, trace);
  const { curve, steps, durations, blockingPath } = trace;
  if (curve.length === 0) return { ...failure(problem, {}, trace, bound), tasks: [] };
  const isProven = curvesAgree(problem, curve, bound.curve);
  const { tasks } = scheduleOf(problem, { durations });
  const warnings = isProven ? [] : [unprovenNote(problem)];
  return { status: isProven ? 'optimal' : 'feasible', method, curve, steps, tasks, blockingPath, warnings };
}

function obstacle(
  { deadline, budget = 0 }: PlainOptions,
  trace: Trace,
): Pick<CrashFailure, 'reason' | 'blockingPath' | 'shortestDuration'> {
  const { curve, blockingPath, reason } = trace;
  if (reason !== undefined) return { reason, blockingPath };
  if (deadline === undefined) return { reason: missedBudgetReason(budget, curve[0].cost), blockingPath: [] };
  const shortestDuration = curve[curve.length - 1].duration;
  return { reason: missedDeadlineReason(deadline, shortestDuration, blockingPath), shortestDuration, blockingPath };
}

function failure(problem: Problem, options: PlainOptions, trace: Trace, bound: Trace): CrashFailure {
  const found = obstacle(options, trace);
  const rest = { method, curve: options.curve === false ? [] : trace.curve, steps: trace.steps } as const;
  if (bestOnCurve(problem.network.plan, bound.curve, options) !== undefined) {
    const reason = `No schedule was found. ${unprovenNote(problem)}`;
    return { status: 'unknown', ...found, reason, ...rest, warnings: [] };
  }
  const isExact = obstacle(options, bound).reason === found.reason;
  return { status: 'infeasible', ...found, ...rest, warnings: isExact ? [] : [unprovenNote(problem)] };
}

/** A budget or the least total cost is placed by the whole curve, so a second sweep goes to that point. */
function solveAt(problem: Problem, point: CurvePoint, budget = Infinity): Solved {
  const maxCost = budget + sumTolerance(budget);
  // On a very steep line, rounding the durations costs real money. Then the sweep stops a hair earlier.
  for (let margin = 0; ; margin = 2 * margin + toleranceAt(problem.horizon)) {
    const sweep = meetDeadlines(problem);
    shorten(problem, sweep, point.duration + margin);
    const solved = currentSolution(problem, sweep);
    if (directCost(problem, solved) <= maxCost || margin > problem.horizon) return solved;
  }
}

export function cutCrash(problem: Problem, options: PlainOptions): CrashResult {
  const { plan, openSummaries } = problem.network;
  const { deadline } = options;
  const withSteps = options.curve !== false;
  // The rest of the curve may be needed for a warning: that sooner is cheaper, or that it is not proven.
  const needsCurve = withSteps || plan.indirectCost || plan.dueDate || openSummaries.length > 0;
  const trace = traceCurve(problem, { withSteps, deadline, stopsAtDeadline: !needsCurve });
  const [relaxed, bound] = relax(problem, trace, deadline);
  const point = bestOnCurve(plan, trace.curve, options);
  if (point === undefined) return failure(problem, options, trace, bound);

  const solved = trace.atDeadline ?? solveAt(problem, point, options.budget);
  const schedule = scheduleOf(problem, solved);
  const lowerBound = objective(options, bestOnCurve(plan, bound.curve, options) ?? point);
  const isProven =
    !clearlyLess(lowerBound, objective(options, point)) &&
    (relaxed === problem || !clearlyLess(pointAt(plan, bound.curve, point.duration).cost, point.cost));
  const solution: CrashSolution = {
    status: isProven ? 'optimal' : 'feasible',
    method,
    ...schedule,
    lowerBound: isProven ? objective(options, schedule) : Math.min(lowerBound, objective(options, schedule)),
    curve: options.curve === false ? [] : trace.curve,
    steps: trace.steps,
    warnings: cheaperSoonerWarnings(trace.curve, options, schedule),
  };
  if (isProven)
    solution.dualFlow = (relaxed === problem ? solved : (bound.atDeadline ?? solveAt(relaxed, point))).dualFlow;
  if (!isProven || !curvesAgree(problem, trace.curve, bound.curve)) {
    solution.warnings.push(
      `${isProven ? 'This answer is proven, but not the whole curve. ' : ''}${unprovenNote(problem)}`,
    );
  }
  return solution;
}
