// Plans whose remaining work is all on the plan's calendar. Their lowering is exact, so the engines, bounds and proofs
// for plain plans apply as they are, and only the schedules that come in and go out need translating.
import type { FlowArc, TaskTimes } from '@netplan/graph';
import { datedTaskTimes, startInResult, type Timeline } from '@netplan/graph/internal/dated';
import type { Network } from '@netplan/graph/internal/network';
import type { Formulation } from '../door/formulation';
import type { Solution } from '../model/problem';
import type { DatedProblem } from './dated-problem';
import { describeTimeline, following } from './describe';
import { lessLate } from './soft-dates';

/** A task that has not started takes as long as the schedule says, which depends on its mode, crew or crash level. */
function takeLengths(problem: DatedProblem, tasks: TaskTimes[]): void {
  const { activities, clock, plan } = problem.dated;
  plan.tasks.forEach(({ modes, crash, work }, task) => {
    if (
      (modes ?? crash ?? work) === undefined ||
      !problem.isMovable(task) ||
      activities[task].actualStart !== undefined
    )
      return;
    activities[task].length = (tasks[task].finish - tasks[task].start) * clock.secondsPerDay;
  });
}

function lowerSchedule(problem: DatedProblem, lowered: Network, tasks: TaskTimes[]): TaskTimes[] {
  const { dated } = problem;
  const time = (instant: number): number => Math.max(0, dated.clock.timeAt(instant));
  takeLengths(problem, tasks);
  const timeline = following(problem, (task) => startInResult(dated, task, tasks[task]));
  return lowered.plan.tasks.map(({ id, modes, after }, node) => {
    // Only what can move has a list of links in a lowered plan.
    const isPlaced = after !== undefined;
    const start = isPlaced ? time(timeline.start[node]) : lowered.release[node];
    return { id, start, finish: isPlaced ? time(timeline.finish[node]) : start, mode: modes && tasks[node].mode };
  });
}

/** With `keepsFlow`, crews travel or share work, and only the plain formulation knows who goes where. */
export function onWorkingTime(
  problem: DatedProblem,
  lowered: Network,
  plain: Formulation,
  keepsFlow: boolean,
): Formulation {
  const { dated } = problem;
  const { hasDateLogic, nodeCount } = dated.network;
  const lift = (found: Solution): { timeline: Timeline; mode: Int32Array; flow: FlowArc[] } => {
    const { tasks, flow } = plain.describe(found);
    takeLengths(problem, tasks);
    const timeline = following(problem, (task) => dated.startInstant(task, tasks[task].start));
    return { timeline, mode: Int32Array.from({ length: nodeCount }, (_, node) => tasks[node]?.mode ?? 0), flow };
  };
  const adopt: Formulation['adopt'] = (given) =>
    plain.adopt(hasDateLogic ? { ...given, tasks: lowerSchedule(problem, lowered, given.tasks) } : given);
  const hasSoftDates = dated.activities.some(({ startCap, finishCap }) => Math.min(startCap, finishCap) < Infinity);
  return {
    ...plain,
    adopt,
    settle(best) {
      const found = plain.settle?.(best) ?? best;
      if (keepsFlow || !hasSoftDates || found.cost !== undefined) return found;
      const { timeline, mode } = lift(found);
      const better = lessLate(problem, timeline, mode);
      const tasks = better && datedTaskTimes(better).map((times, task) => ({ ...times, mode: mode[task] }));
      return (tasks && adopt({ tasks })) ?? found;
    },
    describe(found) {
      const { timeline, mode, flow } = lift(found);
      return describeTimeline(problem, timeline, mode, keepsFlow ? flow : undefined);
    },
  };
}
