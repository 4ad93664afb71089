// From a valid timeline to the dated part of a result.
import type { FlowArc } from '@netplan/graph';
import { parseFinishDate } from '@netplan/graph/internal/calendar';
import {
  breachOf,
  datedTaskTimes,
  latenessOf,
  projectSpan,
  type Spans,
  shownSpans,
  slideLate,
  Timeline,
  waitsUntilLate,
} from '@netplan/graph/internal/dated';
import { flowWithoutTravel } from '@netplan/resources/internal/network';
import type { Description } from '../door/formulation';
import { nameSome } from '../door/name-some';
import type { ScheduledTask } from '../door/result';
import type { DatedProblem } from './dated-problem';
import { Occupancy } from './occupancy';

/** The timeline in which each task that can move starts at the instant given, or as soon after as its links allow. */
export function following(problem: DatedProblem, startOf: (task: number) => number): Timeline {
  const timeline = new Timeline(problem.dated);
  for (const node of problem.dated.network.order)
    timeline.placeEarly(node, problem.isMovable(node) ? startOf(node) : -Infinity);
  return timeline;
}

/** Moves each task that is to be as late as possible up to its successors, if the resources allow it there. */
function delayLateTasks(problem: DatedProblem, timeline: Timeline, mode: Int32Array): Timeline {
  const { dated, demands, free } = problem;
  const { start, finish } = timeline;
  if (!dated.network.order.some((node) => waitsUntilLate(dated, node))) return timeline;
  const occupancy = new Occupancy(demands, free, mode);
  for (const node of dated.network.order)
    if (problem.isMovable(node)) occupancy.reserve(node, start[node], finish[node]);
  const slid = slideLate(timeline, (node, late) => {
    if (!waitsUntilLate(dated, node)) return false;
    occupancy.reserve(node, start[node], finish[node], -1);
    const fits = occupancy.scarceResource(node, late.start[node], late.finish[node]) < 0;
    const place = fits ? late : timeline;
    occupancy.reserve(node, place.start[node], place.finish[node]);
    return fits;
  });
  const delayed = following(problem, (task) => slid.start[task]);
  // A lead that ends in a break of its calendar can push a successor after all.
  const pushes = (node: number): boolean =>
    problem.isMovable(node) && !waitsUntilLate(dated, node) && delayed.finish[node] > finish[node];
  return delayed.end() > timeline.end() || dated.network.order.some(pushes) ? timeline : delayed;
}

function warningsOf(
  { dated, freedom }: DatedProblem,
  timeline: Timeline,
  shown: Spans,
  tasks: ScheduledTask[],
): string[] {
  const { plan, activities } = dated;
  const isPastDate = (task: number): boolean =>
    tasks[task].lateness !== undefined &&
    (shown.start[task] > activities[task].startCap || shown.finish[task] > activities[task].finishCap);
  const isBroken = (task: number): boolean =>
    activities[task].fixed !== undefined && activities[task].predecessors.some((link) => breachOf(timeline, link) > 0);
  const paused = (task: number): boolean =>
    activities[task].actualStart !== undefined &&
    dated.isPending(task) &&
    timeline.start[task] > freedom.early.start[task];
  const idsOf = (test: (task: number) => boolean): string[] =>
    plan.tasks.filter((_, task) => test(task)).map(({ id }) => id);
  const lists: [string, string[]][] = [
    ['These tasks miss a "no later than" date', idsOf(isPastDate)],
    ['These tasks keep their fixed dates although their links need more time', idsOf(isBroken)],
    ['The rest of these started tasks had to wait', idsOf(paused)],
    [
      'The resources of these hammocks were not levelled',
      idsOf((task) => plan.tasks[task].hammock === true && plan.tasks[task].uses !== undefined),
    ],
  ];
  const warnings = lists.filter(([, ids]) => ids.length > 0).map(([sentence, ids]) => `${sentence}: ${nameSome(ids)}.`);
  const isOverdue = plan.finishBy !== undefined && timeline.end() > parseFinishDate(plan.finishBy);
  return isOverdue ? [...warnings, `The schedule ends after the plan's finishBy date, ${plan.finishBy}.`] : warnings;
}

function flowOf({ dated, demands }: DatedProblem, timeline: Timeline, mode: Int32Array): FlowArc[] {
  const [start, finish] = [timeline.start, timeline.finish].map((instants) =>
    instants.map((instant, node) => (dated.isPending(node) ? instant : 0)),
  );
  return flowWithoutTravel(dated.network, demands, { start, finish, mode });
}

/** Without a `flow`, one is made for free moves. */
export function describeTimeline(
  problem: DatedProblem,
  found: Timeline,
  mode: Int32Array,
  flow?: FlowArc[],
): Description {
  const { dated } = problem;
  const timeline = delayLateTasks(problem, found, mode);
  const shown = shownSpans(timeline);
  const tasks = datedTaskTimes(timeline).map((times, task): ScheduledTask => {
    const lateness = latenessOf(dated, shown, task);
    return { ...times, ...(dated.plan.tasks[task].modes && { mode: mode[task] }), ...(lateness > 0 && { lateness }) };
  });
  const warnings = warningsOf(problem, timeline, shown, tasks);
  return { dates: projectSpan(dated, shown).dates, tasks, flow: flow ?? flowOf(problem, timeline, mode), warnings };
}
