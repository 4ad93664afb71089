// Answers for modes, for costs that are not convex, and for links from a summary's start.
import { clearlyLess, tidy } from '@netplan/graph/internal/core';
import { timeCost } from '@netplan/graph/internal/network';
import { curveThrough } from '../frontier';
import { cheaperSoonerWarnings, type Goal, missedBudgetReason, missedDeadlineReason, objective } from '../goal';
import { indexProblem, type Problem } from '../problem';
import type { CostCurve, CrashFailure, CrashResult, PlainOptions } from '../result';
import { scheduleOf } from '../schedule';
import { type Trace, traceCurve } from '../sweep/trace';
import { fastestPoint, longestDuration } from '../task-costs';
import { efficientPoints, type Frontier } from './efficient-points';
import type { Solver } from './solver';

const method = 'integer-programme';
const OUT_OF_TIME = 'The time ran out before any schedule was found. Raise the time limit.';
const NO_FRONTIER: Frontier = { points: [], isProven: false, isInfeasible: false, warnings: [] };

/** The relaxation in which each task may take any time between its extremes. What blocks it blocks the plan too. */
function traceExtremes({ network, options }: Problem): Trace {
  const relaxed = indexProblem(network.plan, options, 'relaxed');
  const { nodeCount } = relaxed.network;
  const first = new Int32Array(nodeCount + 1);
  const durations: number[] = [];
  for (let node = 0; node < nodeCount; node++) {
    const [longest, shortest] = [
      longestDuration(relaxed.costs, node),
      relaxed.costs.duration[fastestPoint(relaxed.costs, node)],
    ];
    durations.push(longest);
    if (shortest < longest) durations.push(shortest);
    first[node + 1] = durations.length;
  }
  const duration = Float64Array.from(durations);
  const costs = { first, duration, cost: duration.map((time) => -time) };
  return traceCurve({ ...relaxed, costs, options: {} });
}

/** The path that keeps the project from being shorter than `duration`, if a single one does. */
function pathBlocking(problem: Problem, duration: number): string[] {
  const { curve, blockingPath } = traceExtremes(problem);
  return clearlyLess(curve.at(-1)?.duration ?? 0, duration) ? [] : blockingPath;
}

type Obstacle = Pick<CrashFailure, 'status' | 'reason' | 'blockingPath' | 'shortestDuration'>;

function missedTaskDeadlines(problem: Problem, isProven: boolean): Obstacle {
  const { reason, blockingPath } = traceExtremes(problem);
  if (reason !== undefined) return { status: 'infeasible', reason, blockingPath };
  const lags = problem.network.maxLags.length > 0 ? ' and maximum lags' : '';
  return withoutPath(isProven, `No choice of durations meets all the tasks' deadlines${lags}.`);
}

/** The `reason` holds only if the goal is proven to be out of reach. */
function withoutPath(isProven: boolean, reason: string): Obstacle {
  if (isProven) return { status: 'infeasible', reason, blockingPath: [] };
  return { status: 'unknown', reason: OUT_OF_TIME, blockingPath: [] };
}

function missedBudget(solver: Solver, budget: number, isProven: boolean): Obstacle {
  const bound = solver.ask({ perCost: 1, perTime: 0 }, 0.5);
  const cost = solver.best({ deadline: Infinity })?.cost;
  if (cost === undefined) return missedTaskDeadlines(solver.problem, bound === Infinity);
  if (solver.proves(bound, cost, 'money'))
    return { status: 'infeasible', reason: missedBudgetReason(budget, cost), blockingPath: [] };
  return withoutPath(isProven, `The budget of ${budget} cannot be met; the cheapest schedule found costs ${cost}.`);
}

function missedDeadline(solver: Solver, deadline: number, isProven: boolean): Obstacle {
  const bound = solver.ask({ perCost: 0, perTime: 1 }, 0.5);
  const shortestDuration = solver.best({ budget: Infinity })?.duration;
  if (shortestDuration === undefined) return missedTaskDeadlines(solver.problem, bound === Infinity);
  const blockingPath = pathBlocking(solver.problem, shortestDuration);
  if (blockingPath.length > 0 || solver.proves(bound, shortestDuration, 'time')) {
    const reason = missedDeadlineReason(deadline, shortestDuration, blockingPath);
    return { status: 'infeasible', reason, shortestDuration, blockingPath };
  }
  const reason = `The deadline of ${deadline} cannot be met; the shortest schedule found takes ${shortestDuration}.`;
  return { ...withoutPath(isProven, reason), shortestDuration };
}

function obstacle(solver: Solver, { deadline, budget }: Goal, isProven: boolean): Obstacle {
  if (budget !== undefined) return missedBudget(solver, budget, isProven);
  return deadline === undefined
    ? missedTaskDeadlines(solver.problem, isProven)
    : missedDeadline(solver, deadline, isProven);
}

/** The total cost is straight on either side of the due date, so each side is a subproblem of its own. */
function leastTotalCost(solver: Solver): number {
  const { plan } = solver.problem.network;
  const { time = 0, penalty = 0, bonus = 0 } = plan.dueDate ?? {};
  const sides = [{ earliest: time, deadline: Infinity, rate: penalty }];
  if (time > 0) sides.push({ earliest: 0, deadline: time, rate: bonus });
  const bounds = sides.map(({ rate, ...range }, side) => {
    const perTime = (plan.indirectCost ?? 0) + rate;
    const constant = timeCost(plan, time) - perTime * time;
    return solver.ask({ perCost: 1, perTime, constant, ...range }, 1 / (sides.length - side));
  });
  return Math.min(...bounds);
}

/** Searches for a goal, and returns a lower bound on its objective. */
export function pursue(solver: Solver, { deadline, budget }: Goal): number {
  if (deadline !== undefined) return solver.ask({ perCost: 1, perTime: 0, deadline }, 1);
  if (budget === undefined) return leastTotalCost(solver);
  const bound = solver.ask({ perCost: 0, perTime: 1, budget }, 0.8);
  const fastest = solver.best({ budget });
  // The fastest schedule may spend money that buys no time.
  if (fastest !== undefined) solver.ask({ perCost: 1, perTime: 0, deadline: fastest.duration }, 1);
  return bound;
}

export function programmeCrash(solver: Solver, options: PlainOptions): CrashResult {
  const { problem } = solver;
  const bound = pursue(solver, options);
  const blocked = solver.best(options) === undefined ? obstacle(solver, options, bound === Infinity) : undefined;
  const { points, warnings } = options.curve === false ? NO_FRONTIER : efficientPoints(solver);
  const rest = { method, ...curveThrough(problem, points), warnings } as const;
  const best = solver.best(options);
  if (best === undefined) return { ...(blocked as Obstacle), ...rest };

  const value = objective(options, best);
  const isProven = solver.proves(bound, value, options.budget === undefined ? 'money' : 'time');
  return {
    status: isProven ? 'optimal' : 'feasible',
    ...scheduleOf(problem, best.choices),
    lowerBound: isProven ? value : tidy(bound),
    ...rest,
    warnings: warnings.concat(cheaperSoonerWarnings(rest.curve, options, best)),
  };
}

export function programmeCurve(solver: Solver): CostCurve {
  const { problem } = solver;
  const { points, isProven, isInfeasible, warnings } = efficientPoints(solver);
  const rest = { method, ...curveThrough(problem, points), warnings } as const;
  if (points.length === 0) return { ...missedTaskDeadlines(problem, isInfeasible), ...rest, tasks: [] };
  return {
    status: isProven ? 'optimal' : 'feasible',
    ...rest,
    tasks: scheduleOf(problem, points[0].choices).tasks,
    blockingPath: pathBlocking(problem, points[points.length - 1].duration),
  };
}
