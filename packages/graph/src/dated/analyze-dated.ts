// `analyze` for a plan with a start date.
import type { Analysis, TaskAnalysis } from '../analysis/analysis';
import { clearlyLess } from '../core/tolerance';
import { isDummy, isGate, SUMMARY, TASK } from '../network/network';
import { forEachChild } from '../network/task-times';
import type { HandOver } from '../timing/hand-overs';
import { freeLimits, lateTimes } from '../timing/late-times';
import type { DatedTiming } from './dated-timing';
import { datedCriticalLinks } from './driving';
import { projectEnd, slideLate } from './passes';
import { projectSpan } from './results';
import { shownSpans } from './shown';
import { Timeline } from './timeline';

/** By node. They are Infinity where no work is left. */
function freeFloats(timing: DatedTiming, handOvers?: HandOver[]): Float64Array {
  const { network } = timing;
  const free = new Float64Array(network.nodeCount);
  const stays = (node: number, moved: Timeline): boolean => {
    free[node] = timing.daysLater(moved, node, 'smaller');
    return isDummy(network, node);
  };
  const slid = slideLate(timing.timeline, stays, freeLimits(timing, handOvers));
  network.kind.forEach((kind, node) => {
    if (kind === SUMMARY || isGate(kind)) free[node] = timing.daysLater(slid, node, 'finish');
  });
  return free;
}

/** By node: 1 where a chain of driving links leads to the last finish. Finished work is passed through. */
function longestPath(timing: DatedTiming): Uint8Array {
  const { network, finish, tolerance } = timing;
  const end = timing.end();
  const isOnPath = new Uint8Array(network.nodeCount);
  for (const node of network.order.toReversed()) {
    if (timing.isPending(node) && finish[node] >= end - tolerance) isOnPath[node] = 1;
    if (isOnPath[node]) for (const driver of timing.drivers(node)) isOnPath[driver] = 1;
    if (network.kind[node] === TASK && !timing.isPending(node)) isOnPath[node] = 0;
  }
  return isOnPath;
}

/** With `handOvers`, the plan is a saved schedule, whose floats count back from its own end. */
export function analyzeDated(
  timing: DatedTiming,
  handOvers?: HandOver[],
): Omit<Analysis, 'criticalPath' | 'overloads'> {
  const early = timing.timeline;
  const { dated } = early;
  const { network, plan, clock } = dated;
  const late = new Timeline(dated).copyFrom(lateTimes(timing, handOvers ? early.end() : projectEnd(early), handOvers));
  const total = Float64Array.from(network.kind, (_, node) => timing.floatOf(node, late));
  const free = freeFloats(timing, handOvers);
  // The links alone do not explain the finish of a saved schedule.
  const path = dated.rules.critical === 'longest-path' && !handOvers ? longestPath(timing) : undefined;
  const isCritical = (node: number): boolean =>
    path === undefined ? !clearlyLess(dated.rules.criticalFloat, total[node]) : path[node] === 1;
  // A link into a summary has slack unless it holds back one of the children.
  const isIdleGate = (node: number): boolean => isGate(network.kind[node]) && clearlyLess(0, free[node]);
  const criticalLinks = datedCriticalLinks(early, (node) => isCritical(node) && !isIdleGate(node));
  forEachChild(network, (child, summary) => {
    if (path?.[child]) path[summary] = 1;
    total[summary] = Math.min(total[summary], total[child]);
    free[summary] = Math.min(free[summary], Math.max(0, total[summary]));
  });

  const [first, last] = [shownSpans(early), shownSpans(late)];
  const tasks = plan.tasks.map(({ id, sourceId }, task): TaskAnalysis => {
    const hasFloat = total[task] < Infinity;
    return {
      id,
      ...(sourceId !== undefined && { sourceId }),
      earlyStart: clock.timeAt(first.start[task]),
      earlyFinish: clock.timeAt(first.finish[task]),
      lateStart: clock.timeAt(last.start[task]),
      lateFinish: clock.timeAt(last.finish[task]),
      totalFloat: hasFloat ? total[task] : 0,
      freeFloat: hasFloat ? free[task] : 0,
      critical: isCritical(task),
      dates: {
        earlyStart: clock.format(first.start[task], id),
        earlyFinish: clock.format(first.finish[task], id),
        lateStart: clock.format(last.start[task], id),
        lateFinish: clock.format(last.finish[task], id),
      },
    };
  });
  return { ...projectSpan(dated, first), criticalLinks, tasks };
}
