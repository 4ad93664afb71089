// A curve that is a set of schedules, rather than a broken line.
import { clearlyLess, tidy } from '@netplan/graph/internal/core';
import { hasModes, type Problem } from './problem';
import type { CrashStep, CurvePoint, TaskChoice } from './result';
import type { Choices } from './schedule';

export interface Candidate extends CurvePoint {
  choices: Choices;
}

/** The Pareto front, longest first. */
export function undominated<Point extends CurvePoint>(candidates: Point[]): Point[] {
  const points: Point[] = [];
  for (const candidate of candidates.toSorted((a, b) => a.duration - b.duration || a.cost - b.cost)) {
    const last = points.at(-1);
    if (last !== undefined && !clearlyLess(candidate.cost, last.cost)) continue;
    if (last !== undefined && !clearlyLess(last.duration, candidate.duration)) points.pop();
    points.push(candidate);
  }
  return points.reverse();
}

function stepBetween(problem: Problem, longer: Candidate, shorter: Candidate): CrashStep {
  const price = tidy((shorter.cost - longer.cost) / (longer.duration - shorter.duration));
  const [shortened, lengthened]: string[][] = [[], []];
  const choices: TaskChoice[] = [];
  problem.network.plan.tasks.forEach(({ id }, task) => {
    const [before, duration] = [longer.choices.durations[task], shorter.choices.durations[task]];
    const mode = hasModes(problem, task) ? shorter.choices.modes?.[task] : undefined;
    if (duration !== before) (duration < before ? shortened : lengthened).push(id);
    if (mode === undefined ? duration === before : mode === longer.choices.modes?.[task]) return;
    choices.push(mode === undefined ? { id, duration } : { id, duration, mode });
  });
  const { duration: to, cost, totalCost } = shorter;
  return { from: longer.duration, to, price, cost, totalCost, shortened, lengthened, choices };
}

export function curveThrough(problem: Problem, points: Candidate[]): { curve: CurvePoint[]; steps: CrashStep[] } {
  return {
    curve: points.map(({ duration, cost, totalCost }) => ({ duration, cost, totalCost })),
    steps: points.slice(1).map((point, index) => stepBetween(problem, points[index], point)),
  };
}
