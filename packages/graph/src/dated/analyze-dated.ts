// `analyze` for a plan with a start date.
import type { Analysis, TaskAnalysis } from '../analysis/analysis';
import { clearlyLess, tidy } from '../core/tolerance';
import { isDummy, isGate, SUMMARY } from '../network/network';
import { forEachChild } from '../network/task-times';
import { dayOfTask } from './activity';
import type { DatedNetwork } from './dated-network';
import { datedCriticalLinks, datedDrivingPath } from './driving';
import { backwardPass, earlyTimeline, slideLate } from './passes';
import { projectSpan } from './results';
import { shownSpans } from './shown';
import type { Timeline } from './timeline';

/** How much later a node is in one timeline than in another, in days of its own calendar. */
function daysLater(early: Timeline, late: Timeline, node: number, rule: 'smaller' | 'start' | 'finish'): number {
  const { activities, clock } = early.dated;
  const task = early.dated.isPending(node) ? early.dated.taskAt(node) : undefined;
  if (!Number.isFinite(early.finish[node]) || !Number.isFinite(late.finish[node])) return Infinity;
  const calendar = task === undefined ? clock.calendar : activities[node].calendar;
  const atStart = rule === 'finish' ? Infinity : calendar.workBetween(early.start[node], late.start[node]);
  const atFinish = rule === 'start' ? Infinity : calendar.workBetween(early.finish[node], late.finish[node]);
  return tidy(Math.min(atStart, atFinish) / (task === undefined ? clock.secondsPerDay : dayOfTask(task, clock)));
}

/** By node. They are Infinity where no work is left. */
function floatsOf(early: Timeline, late: Timeline): { total: Float64Array; free: Float64Array } {
  const { dated } = early;
  const { network, rules } = dated;
  const total = Float64Array.from(network.kind, (_, node) => daysLater(early, late, node, rules.totalFloat));
  const free = new Float64Array(network.nodeCount);
  const slid = slideLate(early, (node, moved) => {
    free[node] = daysLater(early, moved, node, 'smaller');
    return isDummy(network, node);
  });
  network.kind.forEach((kind, node) => {
    if (kind === SUMMARY || isGate(kind)) free[node] = daysLater(early, slid, node, 'finish');
  });
  return { total, free };
}

/** The task that ends the work still to do, or -1 if there is none. Of several, the last in the network's order. */
function lastTask(early: Timeline): number {
  const end = early.end();
  return early.dated.network.order.findLast((node) => early.dated.isPending(node) && early.finish[node] === end) ?? -1;
}

export function analyzeDated(dated: DatedNetwork): Analysis {
  const { network, plan, clock } = dated;
  const early = earlyTimeline(dated);
  const late = backwardPass(early);
  const { total, free } = floatsOf(early, late);
  for (let task = 0; task < network.taskCount; task++) {
    if (network.kind[task] !== SUMMARY && !dated.isPending(task)) total[task] = Infinity;
  }
  const isCritical = (node: number): boolean => !clearlyLess(0, total[node]);
  // A link into a summary has slack unless it holds back one of the children.
  const isIdleGate = (node: number): boolean => isGate(network.kind[node]) && clearlyLess(0, free[node]);
  const criticalLinks = datedCriticalLinks(early, (node) => isCritical(node) && !isIdleGate(node));
  forEachChild(network, (child, summary) => {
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
  return { ...projectSpan(dated, first), criticalPath: datedDrivingPath(early, lastTask(early)), criticalLinks, tasks };
}
