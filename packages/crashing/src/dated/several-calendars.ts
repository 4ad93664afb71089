// The answers of a search on several calendars, each beside the bound of the relaxation.
import { INSTANT_TOLERANCE } from '@netplan/graph/internal/calendar';
import { clearlyLess, quote, tidy } from '@netplan/graph/internal/core';
import { DatedTiming, type Timeline } from '@netplan/graph/internal/dated';
import { curveThrough } from '../frontier';
import {
  bestOnCurve,
  cheaperSoonerWarnings,
  curvePoint,
  missedBudgetReason,
  objective,
  pointAt,
  spellPath,
} from '../goal';
import { indexProblem, type Problem } from '../problem';
import type { CostCurve, CrashFailure, CrashResult, CrashSolution, CurvePoint, DualArc } from '../result';
import { sumTolerance } from '../schedule';
import { traceCurve } from '../sweep/trace';
import { cheapestPoint } from '../task-costs';
import type { CalendarSearch, DatedGoal } from './calendar-search';
import type { DatedProblem } from './dated-problem';
import type { Restatement } from './restatement';

const method = 'minimum-cut';
const UNPROVEN =
  'On several calendars the cost curve is approximate: each point is a real schedule, but a cheaper one may exist, down to its costBound.';

interface Bound {
  /** Empty if the tasks' deadlines cannot be met. */
  curve: CurvePoint[];
  dualFlow?: DualArc[];
}

/** Nothing if the choices change more than the relaxation knows of. */
export function relaxationOf(problem: DatedProblem, restatement: Restatement): Problem | undefined {
  return problem.isIrregular ? undefined : indexProblem(restatement.plainPlan(), {});
}

/** No task costs less than at its cheapest, and no project takes less than 0. */
export function trivialBound({ plan, problem: { costs } }: DatedProblem): CurvePoint {
  return curvePoint(
    plan,
    0,
    plan.tasks.reduce((sum, _, task) => sum + costs.cost[cheapestPoint(costs, task)], 0),
  );
}

/** With the proof for one duration. */
function boundOf({ problem, restatement }: CalendarSearch, duration?: number): Bound {
  const relaxed = relaxationOf(problem, restatement);
  if (relaxed === undefined) return { curve: [trivialBound(problem)], dualFlow: [] };
  const { offset } = restatement;
  const { curve, atDeadline } = traceCurve(relaxed, {
    deadline: duration === undefined ? undefined : duration + offset,
  });
  return {
    curve: curve.map((point) =>
      curvePoint(problem.plan, Math.max(0, tidy(point.duration - offset, offset)), point.cost),
    ),
    dualFlow: atDeadline?.dualFlow,
  };
}

/** A bound that differs from the value only by rounding is that value. */
const settled = (bound: number, value: number): number => (bound < value - sumTolerance(value) ? bound : value);

function costBoundAt({ plan }: DatedProblem, bound: Bound, { duration, cost }: CurvePoint): number {
  return settled(pointAt(plan, bound.curve, duration).cost, cost);
}

function boundedCurve(search: CalendarSearch, bound: Bound): Pick<CostCurve, 'curve' | 'steps'> {
  const { curve, steps } = curveThrough(search.problem.problem, search.points());
  return { curve: curve.map((point) => ({ ...point, costBound: costBoundAt(search.problem, bound, point) })), steps };
}

/** The tasks along a chain of driving links, first to last. */
function drivingPath(timeline: Timeline, last: number): string[] {
  const { dated } = timeline;
  const timing = new DatedTiming(timeline);
  const path: string[] = [];
  for (let node: number | undefined = last; node !== undefined && node >= 0; node = timing.drivers(node)[0]) {
    if (dated.isPending(node)) path.push(dated.plan.tasks[node].id);
  }
  return path.reverse();
}

function lastTask(timeline: Timeline): number {
  const end = timeline.end();
  return timeline.finish.findLastIndex((finish, node) => finish === end && timeline.dated.isPending(node));
}

type Obstacle = Pick<CrashFailure, 'status' | 'reason' | 'blockingPath' | 'shortestDuration'>;

function obstacle(search: CalendarSearch, goal: DatedGoal, bound: Bound): Obstacle {
  const { plan, dated, isIrregular } = search.problem;
  const points = search.points();
  const isTooEarly = !isIrregular && search.restatement.windows.min.end() > goal.instant + INSTANT_TOLERANCE;
  const isProven = isTooEarly || bestOnCurve(plan, bound.curve, goal) === undefined;
  const status = isProven ? 'infeasible' : 'unknown';
  if (goal.budget !== undefined && points.length > 0) {
    const isLeast = !clearlyLess(bound.curve[0].cost, points[0].cost);
    const found = `The cheapest schedule found costs ${points[0].cost}, which is over the budget of ${goal.budget}.`;
    return { status, reason: isLeast ? missedBudgetReason(goal.budget, points[0].cost) : found, blockingPath: [] };
  }
  const shortest = points.at(-1);
  const { timeline, lateNode } =
    shortest === undefined
      ? search.fastestDates()
      : { timeline: search.problem.timelineOf(shortest.choices) as Timeline };
  if (shortest === undefined && lateNode === undefined) {
    return { status, reason: 'No durations were found that keep the maximum lags.', blockingPath: [] };
  }
  const last = lateNode ?? lastTask(timeline);
  const blockingPath = drivingPath(timeline, last);
  const opening = isProven ? 'The deadline cannot be met' : 'No durations were found that meet the deadline';
  const subject = lateNode === undefined ? 'the project' : `task ${quote(plan.tasks[lateNode].id)}`;
  const date = dated.clock.format(lateNode === undefined ? (shortest?.end as number) : timeline.finish[lateNode]);
  const path = blockingPath.length > 1 ? ` The path ${spellPath(blockingPath)} stands in the way.` : '';
  const reason = `${opening}: at best ${subject} finishes on ${date}.${path}`;
  return { status, reason, blockingPath, ...(shortest && { shortestDuration: shortest.duration }) };
}

export function searchedCurve(search: CalendarSearch): CostCurve {
  const { problem } = search;
  const bound = boundOf(search);
  const points = search.points();
  const answer = { method, ...boundedCurve(search, bound), warnings: problem.warnings } as const;
  if (points.length === 0) return { ...obstacle(search, { instant: Infinity }, bound), ...answer, tasks: [] };
  const timeline = problem.timelineOf(points[points.length - 1].choices) as Timeline;
  const isProven = problem.choosers.length === 0;
  return {
    status: isProven ? 'optimal' : 'feasible',
    ...answer,
    blockingPath: drivingPath(timeline, lastTask(timeline)),
    tasks: problem.scheduleOf(points[0].choices).tasks,
    warnings: isProven ? problem.warnings : [UNPROVEN, ...problem.warnings],
  };
}

export function searchedCrash(search: CalendarSearch, goal: DatedGoal, withCurve: boolean): CrashResult {
  const { problem } = search;
  const best = search.best(goal);
  const bound = boundOf(search, best?.duration);
  const { curve, steps } = withCurve ? boundedCurve(search, bound) : { curve: [], steps: [] };
  if (best === undefined) return { ...obstacle(search, goal, bound), method, curve, steps, warnings: problem.warnings };

  const schedule = problem.scheduleOf(best.choices);
  const value = objective(goal, schedule);
  const hasChoices = problem.choosers.length > 0;
  const lowerBound = hasChoices
    ? settled(objective(goal, bestOnCurve(problem.plan, bound.curve, goal) ?? best), value)
    : value;
  const isApproximate = lowerBound < value || (withCurve && hasChoices);
  const solution: CrashSolution = {
    status: lowerBound < value ? 'feasible' : 'optimal',
    method,
    ...schedule,
    lowerBound,
    costBound: costBoundAt(problem, bound, schedule),
    curve,
    steps,
    warnings: [
      ...(isApproximate ? [UNPROVEN] : []),
      ...cheaperSoonerWarnings(curve, goal, schedule),
      ...problem.warnings,
    ],
    dualFlow: bound.dualFlow,
  };
  return solution;
}
