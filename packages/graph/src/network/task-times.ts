// Between a kernel's arrays and the times of the plan's tasks.
import { NetplanError, quote } from '../core/error';
import { tidy } from '../core/tolerance';
import type { TaskTimes } from '../plan/plan';
import { type Network, SUMMARY, TASK } from './network';
import { readyTime } from './passes';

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

function scheduleError(id: string, predicate: string): NetplanError {
  return new NetplanError({ code: 'invalid-value', message: `The schedule ${predicate} ${quote(id)}.`, ids: [id] });
}

/** The reverse of `taskTimes`, for a schedule from outside. Summaries, gates and events go as early as they can. */
export function timesByNode(network: Network, schedule: TaskTimes[]): { start: Float64Array; duration: Float64Array } {
  const start = new Float64Array(network.nodeCount).fill(NaN);
  const duration = new Float64Array(network.nodeCount);
  for (const times of schedule) {
    const task = typeof times?.id === 'string' ? network.indexOf(times.id) : -1;
    if (task < 0) throw scheduleError(times?.id, 'has times for the unknown task');
    if (!(Number.isFinite(times.start) && Number.isFinite(times.finish) && times.start <= times.finish)) {
      throw scheduleError(times.id, 'needs a start and a finish no earlier than it for');
    }
    start[task] = times.start;
    if (network.kind[task] === TASK) duration[task] = times.finish - times.start;
  }
  for (const node of network.order) {
    if (network.kind[node] !== TASK) start[node] = readyTime(network, node, start, duration);
    else if (Number.isNaN(start[node])) throw scheduleError(network.plan.tasks[node].id, 'has no times for');
  }
  return { start, duration };
}
