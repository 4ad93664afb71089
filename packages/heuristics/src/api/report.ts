// From the best solution and the bound to the result that the user sees.
import { NetplanError, type TaskTimes } from '@netplan/graph';
import { clearlyLess, tidy } from '@netplan/graph/internal/core';
import {
  DatedTiming,
  datedTaskTimes,
  earlyTimeline,
  latenessOf,
  projectSpan,
  shownSpans,
} from '@netplan/graph/internal/dated';
import { taskTimes, timeCost } from '@netplan/graph/internal/network';
import { crewTaskTimes } from '@netplan/resources/internal/network';
import type { Incumbent } from '../model/engine';
import type { Solution } from '../model/instance';
import { Evaluator } from '../model/objective';
import { hasCosts } from '../transform/costs';
import { refuseVanishingTimes } from '../transform/crew-precision';
import { timingOf } from '../transform/solutions';
import type { Translation } from '../transform/translate';
import { explain } from './explain';
import type { PlanJob } from './job';
import { obstacleOf } from './obstacles';
import type { ScheduledTask, ScheduleFailure, ScheduleFigures, ScheduleResult, ScheduleSolution } from './result';
import { dateWarnings, resourceWarnings } from './warnings';

export function infeasible(reason: string): ScheduleFailure {
  return { status: 'infeasible', reason, schedules: 0, warnings: [] };
}

function costsOf(
  { instance, network }: Translation,
  { mode }: Solution,
  duration: number,
): Pick<ScheduleFigures, 'cost' | 'totalCost'> {
  const cost = mode.reduce((sum, own, node) => sum + instance.modeCost[instance.firstMode[node] + own], 0);
  return { cost: tidy(cost), totalCost: tidy(cost + timeCost(network.plan, duration)) };
}

const inPlanTime = ({ instance }: PlanJob, time: number): number =>
  Math.max(0, tidy(new Evaluator(instance).planTime(time)));

/** A bound on the value, in the plan's own units. */
export function boundsOf(job: PlanJob, bound: number): Pick<ScheduleFigures, 'lowerBound' | 'costBound'> {
  if (job.instance.objective.kind === 'makespan') return { lowerBound: inPlanTime(job, bound) };
  return { lowerBound: inPlanTime(job, job.minMakespan), costBound: tidy(bound) };
}

export function figuresOf(job: PlanJob, incumbent: Incumbent, best: Solution): ScheduleFigures {
  const duration = inPlanTime(job, best.makespan);
  const bounds = boundsOf(job, incumbent.isSettled ? incumbent.upperBound : incumbent.lowerBound);
  return { duration, ...bounds, ...(bounds.costBound !== undefined && costsOf(job.translation, best, duration)) };
}

/** Per task, its early start in `analyze` without saved starts. */
function unlevelledStarts({ network, dated, early }: Translation): number[] {
  if (dated === undefined) return taskTimes(network, early.start, early.finish).map(({ start }) => start);
  let timeline = (early as DatedTiming).timeline;
  try {
    timeline = earlyTimeline(dated, false);
  } catch (error) {
    // The first modes may contradict a maximum lag that others keep.
    if (!(error instanceof NetplanError)) throw error;
  }
  return Array.from(shownSpans(timeline).start.subarray(0, network.taskCount), (start) => dated.clock.timeAt(start));
}

type Description = Omit<ScheduleSolution, 'status' | 'schedules' | 'lowerBound' | 'duration'> & { duration?: number };

function describe(translation: Translation, best: Solution): Description {
  const { network, instance } = translation;
  const { plan } = network;
  const timing = timingOf(translation, best);
  const { totalFloat, waitOf, ...explanation } = explain(translation, timing, best);
  const unlevelled = unlevelledStarts(translation);
  const scheduled = (times: TaskTimes, task: number, lateness: number): ScheduledTask => {
    const own = Object.assign(times, {
      delay: tidy(times.start - unlevelled[task], times.start),
      totalFloat: totalFloat[task],
    }) as ScheduledTask;
    const wait = waitOf(task);
    if (plan.tasks[task].modes !== undefined) own.mode = best.mode[task];
    if (wait !== undefined) own.waitsFor = wait;
    if (lateness > 0) own.lateness = lateness;
    return own;
  };
  const crewRule = instance.crews && { crewRule: instance.crews.crewRule };
  if (timing instanceof DatedTiming) {
    const { dated } = timing.timeline;
    const shown = shownSpans(timing.timeline);
    const tasks = datedTaskTimes(timing.timeline).map((times, task) =>
      scheduled(times, task, latenessOf(dated, shown, task)),
    );
    const warnings = [
      ...resourceWarnings(translation, timing, tasks),
      ...dateWarnings(translation, timing, shown, tasks),
    ];
    return { ...projectSpan(dated, shown), tasks, ...explanation, ...crewRule, warnings };
  }
  const [start, finish] = [best.start, best.finish].map((times) => times.map((time) => time * instance.timeUnit));
  const tasks = (instance.crews ? crewTaskTimes : taskTimes)(network, start, finish, best.mode).map((times, task) => {
    const { deadline = Infinity } = plan.tasks[task];
    return scheduled(
      times,
      task,
      clearlyLess(deadline, times.finish) ? tidy(times.finish - deadline, times.finish) : 0,
    );
  });
  return { tasks, ...explanation, ...crewRule, warnings: resourceWarnings(translation, timing, tasks) };
}

/** `failure` says why there is no schedule, should there be none without a proof. */
export function report(job: PlanJob, incumbent: Incumbent, failure: string): ScheduleResult {
  const { translation } = job;
  const { best, schedules, isSettled } = incumbent;
  if (best === undefined) {
    const reason = isSettled ? `No schedule exists. ${obstacleOf(translation)}`.trim() : failure;
    return { status: isSettled ? 'infeasible' : 'unknown', reason, schedules, warnings: [] };
  }
  const figures = figuresOf(job, incumbent, best);
  // Travel can make a project far longer than its bound.
  if (job.instance.crews) refuseVanishingTimes(translation.network, figures.duration);
  const { warnings, duration = figures.duration, ...described } = describe(translation, best);
  const costs = hasCosts(translation.network.plan) && costsOf(translation, best, duration);
  // Dates round the duration in another way than the bound.
  const lowerBound = clearlyLess(figures.lowerBound, duration) ? figures.lowerBound : duration;
  return {
    status: isSettled ? 'optimal' : 'feasible',
    ...figures,
    duration,
    lowerBound,
    ...costs,
    ...described,
    schedules,
    warnings,
  };
}
