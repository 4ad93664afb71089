// Reads the `tasks` of a result, which may come from anywhere, into arrays by node.
import { type Fault, NetplanError, type TaskTimes } from '@netplan/graph';
import { clearlyLess, didYouMean, isRecord, LIMITS, quote } from '@netplan/graph/core';
import { type Network, TASK } from '@netplan/graph/network';

export interface NodeTimes {
  start: Float64Array;
  finish: Float64Array;
  /** Counted from 0 within each node. */
  mode: Int32Array;
}

function entryFault(network: Network, entry: TaskTimes, seen: Uint8Array): Fault | undefined {
  if (!isRecord(entry) || typeof entry.id !== 'string') {
    return { code: 'invalid-value', message: `A scheduled task must be { id, start, finish }, not ${quote(entry)}.` };
  }
  const { id, start, finish, mode = 0 } = entry;
  const fault = (code: Fault['code'], predicate: string): Fault => ({
    code,
    message: `The scheduled task ${quote(id)} ${predicate}`,
    ids: [id],
  });
  const { tasks } = network.plan;
  const task = network.indexOf(id);
  if (task < 0)
    return fault(
      'unknown-id',
      `is not in the plan.${didYouMean(
        id,
        tasks.map((known) => known.id),
      )}`,
    );
  if (seen[task]) return fault('duplicate-id', 'is listed twice.');
  if (!Number.isFinite(start) || !Number.isFinite(finish) || clearlyLess(start, 0) || clearlyLess(finish, start)) {
    return fault('invalid-value', `must have 0 ≤ start ≤ finish, not ${quote(start)} and ${quote(finish)}.`);
  }
  const modeCount = tasks[task].modes?.length ?? 1;
  if (Number.isInteger(mode) && mode >= 0 && mode < modeCount) return undefined;
  return fault('invalid-value', `must have a mode from 0 to ${modeCount - 1}, not ${quote(mode)}.`);
}

/** Throws unless every task but the summaries has its times. */
export function readTimes(network: Network, tasks: readonly TaskTimes[]): NodeTimes {
  if (!Array.isArray(tasks)) {
    const message = `The scheduled tasks must be a list of { id, start, finish }, not ${quote(tasks)}.`;
    throw new NetplanError({ code: 'invalid-value', message, field: 'tasks' });
  }
  const { nodeCount, taskCount, kind, plan } = network;
  const times = {
    start: new Float64Array(nodeCount),
    finish: new Float64Array(nodeCount),
    mode: new Int32Array(nodeCount),
  };
  const seen = new Uint8Array(taskCount);
  for (let index = 0; index < tasks.length; index++) {
    const fault = entryFault(network, tasks[index], seen);
    if (fault !== undefined) throw new NetplanError({ ...fault, field: `tasks[${index}]` });
    const { id, start, finish, mode = 0 } = tasks[index];
    const task = network.indexOf(id);
    seen[task] = 1;
    times.start[task] = start;
    times.finish[task] = finish;
    times.mode[task] = mode;
  }
  const missing = plan.tasks.filter((_, task) => !seen[task] && kind[task] === TASK).slice(0, LIMITS.faults);
  if (missing.length === 0) return times;
  throw new NetplanError(
    missing.map(({ id }) => ({
      code: 'missing-field',
      message: `The schedule has no times for ${quote(id)}.`,
      ids: [id],
    })),
  );
}
