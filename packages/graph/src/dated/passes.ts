// The critical path method on calendars, in O((nodes + links) log exceptions).
import { DAY, parseDate, parseFinishDate } from '../calendar/wall-clock';
import { START_GATE, TASK } from '../network/network';
import { forEachChild } from '../network/task-times';
import type { DatedNetwork } from './dated-network';
import { Timeline } from './timeline';

/** The instant at which a saved schedule put a node, or -Infinity. A summary's holds for its start gate. */
function levelledStart(dated: DatedNetwork, node: number): number {
  const { network, plan, activities } = dated;
  const isEntry = network.kind[node] === TASK || network.kind[node] === START_GATE;
  const start = isEntry ? plan.tasks[network.owner[node]].levelledStart : undefined;
  if (start === undefined || activities[node].actualFinish !== undefined) return -Infinity;
  return typeof start === 'string' ? parseDate(start) : dated.startInstant(node, start);
}

/** The seconds by which levelling held a node back. */
function levellingDelay(dated: DatedNetwork, node: number): number {
  const task = dated.taskAt(node);
  return task?.actualStart === undefined ? (task?.levellingDelay ?? 0) * DAY : 0;
}

/** Every node as early as its links and constraints allow, with levelling and "as late as possible" left aside. */
export function forwardPass(dated: DatedNetwork): Timeline {
  const timeline = new Timeline(dated);
  for (const node of dated.network.order) timeline.placeEarly(node);
  return timeline;
}

/** Places a node as `analyze` does: where a saved schedule put it, unless its links need more. */
function placeLevelled(timeline: Timeline, node: number): void {
  const { dated } = timeline;
  timeline.placeEarly(node, levelledStart(dated, node));
  const delay = levellingDelay(dated, node);
  if (delay > 0) timeline.placeEarly(node, timeline.start[node] + delay);
}

/** The start gates of summaries that have begun, each with its actual start: what it waited for was due by then. */
function startedGates({ network, activities }: DatedNetwork): Map<number, number> {
  const starts = new Map<number, number>();
  forEachChild(network, (child, summary) => {
    const start = activities[child].actualStart ?? starts.get(child);
    if (start !== undefined) starts.set(summary, Math.min(start, starts.get(summary) ?? Infinity));
  });
  const gates = new Map<number, number>();
  for (let node = network.taskCount; node < network.nodeCount; node++) {
    const start = network.kind[node] === START_GATE ? starts.get(network.owner[node]) : undefined;
    if (start !== undefined) gates.set(node, start);
  }
  return gates;
}

/** Every node as late as the constraints, the deadlines and the end of the project allow. */
export function backwardPass(early: Timeline): Timeline {
  const { dated } = early;
  const { plan, network, activities } = dated;
  const end = plan.finishBy === undefined ? early.end() : parseFinishDate(plan.finishBy);
  const begun = startedGates(dated);
  const late = new Timeline(dated);
  for (const node of network.order.toReversed()) {
    const { fixed, startCap, finishCap, deadline, actualFinish } = activities[node];
    const isMandatory = fixed !== undefined && plan.tasks[node].manual === undefined;
    const ownEnd = actualFinish === undefined ? end : Infinity;
    if (isMandatory) late.place(node, fixed.start, fixed.finish);
    else
      late.placeLate(
        node,
        Math.min(startCap, begun.get(node) ?? Infinity),
        Math.min(ownEnd, finishCap, deadline),
        early,
      );
  }
  return late;
}

/** Whether a node is a task that waits as long as it can. */
export function waitsUntilLate(dated: DatedNetwork, node: number): boolean {
  const { fixed, actualStart } = dated.activities[node];
  return dated.taskAt(node)?.asLateAsPossible === true && dated.isPending(node) && (fixed ?? actualStart) === undefined;
}

/**
 * Goes backwards and puts each node as late as it can be without moving a task. It is left there if it is no task or
 * if `stays`, called once it is placed, says so.
 */
export function slideLate(early: Timeline, stays: (node: number, slid: Timeline) => boolean): Timeline {
  const { dated } = early;
  const slid = new Timeline(dated).copyFrom(early);
  const end = early.end();
  for (const node of dated.network.order.toReversed()) {
    const { startCap, finishCap, deadline } = dated.activities[node];
    slid.placeLate(node, startCap, Math.min(end, finishCap, deadline), early);
    if (slid.start[node] < early.start[node]) slid.place(node, early.start[node], early.finish[node]);
    if (dated.isPending(node) && !stays(node, slid)) slid.place(node, early.start[node], early.finish[node]);
  }
  return slid;
}

/** The early dates of `analyze`. */
export function earlyTimeline(dated: DatedNetwork): Timeline {
  const { order } = dated.network;
  const early = new Timeline(dated);
  for (const node of order) placeLevelled(early, node);
  const waits = (node: number): boolean =>
    waitsUntilLate(dated, node) && dated.plan.tasks[node].levelledStart === undefined;
  if (!order.some(waits)) return early;
  const late = dated.rules.asLateAsPossible === 'total-float' ? backwardPass(early) : slideLate(early, waits);
  for (const node of order) {
    placeLevelled(early, node);
    if (waits(node) && late.start[node] > early.start[node]) early.place(node, late.start[node], late.finish[node]);
  }
  return early;
}
