// Time windows by interval arithmetic: two forward passes bound each node's early dates over all choices of durations.
// Maximum lags are left aside.
import { Timeline } from '@netplan/graph/internal/dated';
import { fastestPoint, longestDuration } from '../task-costs';
import type { DatedProblem } from './dated-problem';

export interface TimeWindows {
  min: Timeline;
  max: Timeline;
}

/** A shorter task finishes sooner, but after an FF link it starts later. So both extremes are tried. */
function extremePass(problem: DatedProblem, pick: (a: number, b: number) => number): Timeline {
  const { dated, percentLags } = problem;
  const { costs } = problem.problem;
  const timeline = new Timeline(dated);
  for (const node of dated.network.order) {
    if (!problem.hasChoice(node)) {
      timeline.placeEarly(node);
      continue;
    }
    const [shortest, longest] = [costs.duration[fastestPoint(costs, node)], longestDuration(costs, node)];
    problem.setDuration(node, shortest);
    timeline.placeEarly(node);
    const [start, finish] = [timeline.start[node], timeline.finish[node]];
    problem.setDuration(node, longest);
    timeline.placeEarly(node);
    timeline.place(node, pick(start, timeline.start[node]), pick(finish, timeline.finish[node]));
    for (const link of dated.activities[node].successors) {
      const seconds = percentLags.get(link);
      if (seconds !== undefined) link.lag = pick(seconds * shortest, seconds * longest);
    }
  }
  return timeline;
}

/** Leaves each lag that is a percentage at its least. */
export function timeWindows(problem: DatedProblem): TimeWindows {
  const max = extremePass(problem, Math.max);
  return { min: extremePass(problem, Math.min), max };
}
