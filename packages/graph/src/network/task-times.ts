// From a kernel's arrays back to the plan's tasks.
import { tidy } from '../core/tolerance';
import type { TaskTimes } from '../plan/plan';
import { type Network, SUMMARY } from './network';

/** Visits each task that has a summary, after all the tasks inside it. */
export function forEachChild(
  { order, parent, taskCount }: Network,
  visit: (child: number, summary: number) => void,
): void {
  for (let rank = 0; rank < order.length; rank++) {
    const node = order[rank];
    if (node < taskCount && parent[node] >= 0) visit(node, parent[node]);
  }
}

/** Overwrites each summary's times with the span of its children. */
export function spanSummaries(network: Network, start: Float64Array, finish: Float64Array): void {
  for (let task = 0; task < network.taskCount; task++) {
    if (network.kind[task] !== SUMMARY) continue;
    start[task] = Infinity;
    finish[task] = -Infinity;
  }
  forEachChild(network, (child, summary) => {
    start[summary] = Math.min(start[summary], start[child]);
    finish[summary] = Math.max(finish[summary], finish[child]);
  });
}

/** The `tasks` of a result, in plan order. `mode` counts from 0 within each task. */
export function taskTimes(
  network: Network,
  start: ArrayLike<number>,
  finish: ArrayLike<number>,
  mode?: ArrayLike<number>,
): TaskTimes[] {
  const starts = Float64Array.from(start);
  const finishes = Float64Array.from(finish);
  spanSummaries(network, starts, finishes);
  return network.plan.tasks.map((task, index) => {
    const times: TaskTimes = { id: task.id, start: tidy(starts[index]), finish: tidy(finishes[index]) };
    if (task.modes !== undefined) times.mode = mode?.[index] ?? 0;
    return times;
  });
}
