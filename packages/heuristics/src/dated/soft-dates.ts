// "No later than" dates break the tie between schedules of one length. Each late task in turn moves up the order with
// all that it waits for, and the new schedule is kept if it ends no later and is less late in all.
import { clearlyLess } from '@netplan/graph/internal/core';
import { backwardPass, latenessOf, shownSpans, Timeline } from '@netplan/graph/internal/dated';
import { CalendarKernel } from './calendar-kernel';
import type { DatedProblem } from './dated-problem';

/** Each trial is a pass over the whole plan, so there are only as many as fit into this many nodes in all. */
const EFFORT = 30_000;

function latenessByTask(timeline: Timeline): number[] {
  const shown = shownSpans(timeline);
  return timeline.dated.plan.tasks.map((_, task) => latenessOf(timeline.dated, shown, task));
}

const sum = (days: number[]): number => days.reduce((total, day) => total + day, 0);

/** The starts of `current`, with the task and all that it waits for no later than they are in `wanted`. */
function promoted(current: Timeline, task: number, wanted: Timeline): Float64Array {
  const key = current.start.slice();
  const chain = new Set([task]);
  for (const node of chain) {
    // A second sooner wins the tie with a task that starts there now.
    key[node] = Math.min(key[node], wanted.start[node] - 1);
    for (const { from } of current.dated.activities[node].predecessors) chain.add(from);
  }
  return key;
}

/** A valid timeline that is less late than this one and ends no later, if one is found. `mode` is per node. */
export function lessLate(problem: DatedProblem, found: Timeline, mode?: Int32Array): Timeline | undefined {
  const { dated, freedom } = problem;
  let lateness = latenessByTask(found);
  const unavoidable = latenessByTask(freedom.early);
  const late = [...lateness.keys()].filter((task) => clearlyLess(unavoidable[task], lateness[task]));
  if (late.length === 0) return undefined;
  const kernel = new CalendarKernel(problem, mode);
  const targets = [backwardPass(found), freedom.early];
  let best: Timeline | undefined;
  for (const task of late.slice(0, Math.ceil(EFFORT / targets.length / dated.network.nodeCount))) {
    for (const wanted of targets) {
      if (lateness[task] === 0) break;
      kernel.forward(promoted(best ?? found, task, wanted));
      if (kernel.excess > 0 || kernel.end > found.end()) continue;
      const trial = latenessByTask(kernel.timeline);
      if (clearlyLess(sum(trial), sum(lateness)))
        [best, lateness] = [new Timeline(dated).copyFrom(kernel.timeline), trial];
    }
  }
  return best;
}
