// Between a kernel's arrays and the times of the plan's tasks.
import { NetplanError, quote } from '../core/error';
import { type Expectation, isRecord } from '../core/expectation';
import { tidy } from '../core/tolerance';
import type { TaskTimes } from '../plan/plan';
import { FIRST_START, type Network, SUMMARY, TASK } from './network';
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

/** For an option that takes a `Schedule`. `timesByNode` checks what is in its list. */
export const aSchedule: Expectation = {
  wanted: 'a result with a list of tasks',
  accepts: (value) => isRecord(value) && Array.isArray(value.tasks),
};

function scheduleError(predicate: string, id: string): NetplanError {
  return new NetplanError({ code: 'invalid-value', message: `The schedule ${predicate}.`, ids: [id] });
}

/** The task that an entry of a schedule is about. Throws unless the entry is sound. */
function taskOfEntry(network: Network, times: TaskTimes, position: number): number {
  if (typeof times?.id !== 'string') {
    const field = `tasks[${position}]${isRecord(times) ? '.id' : ''}`;
    const wanted = isRecord(times)
      ? `a task's id, not ${quote(times.id)}`
      : `{ id, start, finish }, not ${quote(times)}`;
    throw new NetplanError({ code: 'invalid-value', message: `The schedule's ${field} must be ${wanted}.`, field });
  }
  const { id, start, finish } = times;
  const task = network.indexOf(id);
  if (task < 0) throw scheduleError(`has times for the unknown task ${quote(id)}`, id);
  if (Number.isFinite(start) && Number.isFinite(finish) && start <= finish && finish - start < Infinity) return task;
  const given = `${quote(start)} and ${quote(finish)}`;
  throw scheduleError(`needs a start and a finish no earlier than it for ${quote(id)}, not ${given}`, id);
}

/** The start of the first child that a FIRST_START node follows. */
function firstStart({ predecessors }: Network, node: number, start: Float64Array): number {
  const children = predecessors.node.subarray(predecessors.first[node], predecessors.first[node + 1]);
  return children.length === 0 ? 0 : children.reduce((first, child) => Math.min(first, start[child]), Infinity);
}

/** The reverse of `taskTimes`, for a schedule from outside. Summaries, gates and events go as early as they can. */
export function timesByNode(
  network: Network,
  schedule: readonly TaskTimes[],
): { start: Float64Array; duration: Float64Array } {
  const { kind, plan } = network;
  const start = new Float64Array(network.nodeCount).fill(NaN);
  const duration = new Float64Array(network.nodeCount);
  for (const [position, times] of schedule.entries()) {
    const task = taskOfEntry(network, times, position);
    if (!Number.isNaN(start[task])) throw scheduleError(`lists ${quote(times.id)} twice`, times.id);
    start[task] = times.start;
    if (kind[task] === TASK) duration[task] = times.finish - times.start;
  }
  for (const node of network.order) {
    if (kind[node] === FIRST_START) start[node] = firstStart(network, node, start);
    else if (kind[node] !== TASK) start[node] = readyTime(network, node, start, duration);
    else if (Number.isNaN(start[node])) {
      throw scheduleError(`has no times for ${quote(plan.tasks[node].id)}`, plan.tasks[node].id);
    }
  }
  return { start, duration };
}
