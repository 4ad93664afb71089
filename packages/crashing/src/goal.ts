// The three goals, a deadline, a budget and the least total cost, and where each lies on a curve.
import type { Plan } from '@netplan/graph';
import { clearlyLess, NetplanError, quote, tidy } from '@netplan/graph/internal/core';
import { timeCost } from '@netplan/graph/internal/network';
import type { CrashOptions, CurvePoint, PlainOptions } from './result';

export type Goal = Pick<PlainOptions, 'deadline' | 'budget'>;

export function checkGoal({ deadline, budget }: CrashOptions): void {
  if (deadline === undefined || budget === undefined) return;
  throw new NetplanError({
    code: 'invalid-option',
    message: 'Give a deadline or a budget, not both.',
    field: 'budget',
  });
}

export function curvePoint(plan: Plan, duration: number, cost: number): CurvePoint {
  return { duration, cost: tidy(cost), totalCost: tidy(cost + timeCost(plan, duration)) };
}

/** The value that a goal minimises. */
export function objective({ deadline, budget }: Goal, point: CurvePoint): number {
  if (deadline !== undefined) return point.cost;
  return budget === undefined ? point.totalCost : point.duration;
}

export function meetsGoal({ deadline = Infinity, budget = Infinity }: Goal, point: CurvePoint): boolean {
  return !clearlyLess(deadline, point.duration) && !clearlyLess(budget, point.cost);
}

/** The first of the points that serve a goal best, if any meets it. */
export function bestOf<Point extends CurvePoint>(goal: Goal, points: Point[]): Point | undefined {
  let best: Point | undefined;
  for (const point of points) {
    if (!meetsGoal(goal, point)) continue;
    if (best === undefined || clearlyLess(objective(goal, point), objective(goal, best))) best = point;
  }
  return best;
}

/** The point of a broken line at a duration, or the end of the line that is nearest. */
export function pointAt(plan: Plan, curve: CurvePoint[], duration: number): CurvePoint {
  const next = curve.findIndex((point) => !clearlyLess(duration, point.duration));
  if (next <= 0) return curve[next === 0 ? 0 : curve.length - 1];
  const [longer, shorter] = [curve[next - 1], curve[next]];
  const share = (duration - shorter.duration) / (longer.duration - shorter.duration);
  return curvePoint(plan, duration, shorter.cost - share * (shorter.cost - longer.cost));
}

/** Where a broken line reaches a budget; Infinity if it starts above it or never gets there. */
function durationForBudget(curve: CurvePoint[], budget: number): number {
  const next = curve.findIndex((point) => clearlyLess(budget, point.cost));
  if (next <= 0) return Infinity;
  const [longer, shorter] = [curve[next - 1], curve[next]];
  const share = Math.max(0, budget - longer.cost) / (shorter.cost - longer.cost);
  return longer.duration - share * (longer.duration - shorter.duration);
}

/** The best point of a broken line: a corner, or where the deadline, the budget or the due date falls. */
export function bestOnCurve(plan: Plan, curve: CurvePoint[], options: PlainOptions): CurvePoint | undefined {
  if (curve.length === 0) return undefined;
  const { deadline, budget, wholeDurations } = options;
  const inner = budget === undefined ? (deadline ?? plan.dueDate?.time ?? Infinity) : durationForBudget(curve, budget);
  const durations = wholeDurations ? [Math.ceil(tidy(inner)), Math.floor(tidy(inner))] : [inner];
  const points = durations.map((duration) => pointAt(plan, curve, duration));
  // On a steep line, rounding the duration can put the cost a hair above the budget that it was computed from.
  if (budget !== undefined && inner < Infinity && !wholeDurations) return points[0];
  return bestOf(
    options,
    curve.concat(points).sort((a, b) => b.duration - a.duration),
  );
}

const MAX_SPELLED_TASKS = 12;

export function spellPath(path: string[]): string {
  const names = path.slice(0, MAX_SPELLED_TASKS).map(quote);
  if (path.length > names.length) names.push(`${path.length - names.length} more`);
  return names.join(' → ');
}

export function missedDeadlineReason(deadline: number | string, shortest: number, path: string[]): string {
  const obstacle = path.length === 0 ? '' : ` The path ${spellPath(path)} stands in the way.`;
  return `The deadline of ${deadline} cannot be met: the shortest duration is ${shortest}.${obstacle}`;
}

export function missedBudgetReason(budget: number, cheapest: number): string {
  return `The budget of ${budget} is below the least direct cost, which is ${cheapest}. A budget includes the normal costs.`;
}

/** Tells a user who set a deadline that overheads make a shorter project cheaper still. */
export function cheaperSoonerWarnings(curve: CurvePoint[], { deadline }: Goal, chosen: CurvePoint): string[] {
  const best = deadline === undefined ? undefined : bestOf({}, curve);
  if (best === undefined || best.duration >= chosen.duration || !clearlyLess(best.totalCost, chosen.totalCost))
    return [];
  return [`Finishing sooner, at ${best.duration}, has a lower total cost: ${best.totalCost}.`];
}
