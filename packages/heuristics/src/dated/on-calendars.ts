// Plans that no plain plan stands for exactly. The rules run on the approximate one and give only an order of the
// tasks; every schedule and the bound come from passes on the calendars.
import { INSTANT_TOLERANCE } from '@netplan/graph/internal/calendar';
import { quote } from '@netplan/graph/internal/core';
import { startInResult, Timeline } from '@netplan/graph/internal/dated';
import type { Formulation, StartingSchedule } from '../door/formulation';
import type { Solution } from '../model/problem';
import { calendarBound } from './calendar-bound';
import { CalendarKernel, type DatedSolution } from './calendar-kernel';
import type { DatedProblem } from './dated-problem';
import { describeTimeline } from './describe';
import { lessLate } from './soft-dates';

function obstacleOf(problem: DatedProblem): string {
  const { dated, freedom, latestFinish } = problem;
  const task = dated.network.order.find((node) => freedom.early.finish[node] > latestFinish[node] + INSTANT_TOLERANCE);
  if (task === undefined) return 'Raise the capacities, or ease the deadlines.';
  const { id } = dated.plan.tasks[task];
  return `Task ${quote(id)} cannot finish before ${dated.clock.format(freedom.early.finish[task], id)} even with unlimited resources. Move the deadline.`;
}

/** Without its `meta`, which need not be something that a worker can be sent. */
function requestForWorkers({ request }: DatedProblem): DatedProblem['request'] {
  const bare = <Item extends { meta?: unknown }>(item: Item): Item => ({ ...item, meta: undefined });
  const { plan } = request;
  return { ...request, plan: { ...bare(plan), tasks: plan.tasks.map(bare), resources: plan.resources?.map(bare) } };
}

/** `approximate` is the lowered plan's formulation, without deadlines. */
export function onCalendars(problem: DatedProblem, approximate: Formulation): Formulation {
  const { dated } = problem;
  const { nodeCount } = dated.network;
  const kernel = new CalendarKernel(problem);
  const inOrderOf = (found: Solution | undefined): DatedSolution | undefined => {
    if (found === undefined) return undefined;
    kernel.forward(found.start.slice(0, nodeCount));
    return kernel.solution();
  };
  /** The schedule as it is, if it is valid, or else what its order gives; then that packed, if it is better. */
  const adopt = ({ tasks }: StartingSchedule): DatedSolution | undefined => {
    const starts = Float64Array.from({ length: nodeCount }, (_, node) =>
      problem.isMovable(node) ? startInResult(dated, node, tasks[node]) : -Infinity,
    );
    const [kept, packed] = [starts, undefined].map((floor) => {
      kernel.forward(starts.slice(), floor);
      return kernel.solution();
    });
    return packed !== undefined && packed.duration <= (kept?.duration ?? Infinity) ? packed : kept;
  };
  return {
    solver: 'calendars',
    problem: requestForWorkers(problem),
    lowerBound: calendarBound(problem),
    applyRule: (rule, isOver) => inOrderOf(approximate.applyRule(rule, isOver)),
    applyOwnRule: (options) => inOrderOf(approximate.applyOwnRule?.(options)),
    adopt,
    settle(found) {
      const better = lessLate(problem, new Timeline(dated).copyFrom(found as DatedSolution));
      if (better === undefined) return found;
      return { ...found, duration: problem.durationAt(better.end()), start: better.start, finish: better.finish };
    },
    standing: ({ duration }, lowerBound) => ({ duration, lowerBound }),
    describe: (found) => describeTimeline(problem, kernel.timeline.copyFrom(found as DatedSolution), found.mode),
    obstacle: () => `${obstacleOf(problem)} ${approximate.obstacle()}`.trim(),
  };
}
