// Results come back from users, perhaps through a file and perhaps with the wrong plan, so they are checked too.
import { clearlyLess, isRecord, NetplanError, quote } from '@netplan/graph/internal/core';
import { type Network, TASK } from '@netplan/graph/internal/network';
import type { Problem } from './problem';
import type { TaskChoice } from './result';
import type { Choices } from './schedule';

export function refuseResult(message: string, ids: string[] = []): never {
  throw new NetplanError({ code: 'invalid-value', message, ids });
}

export function taskIndex(network: Network, id: unknown): number {
  const task = typeof id === 'string' ? network.indexOf(id) : -1;
  if (task >= 0) return task;
  const message = `The result names the task ${quote(id)}, which is not in the plan.`;
  throw new NetplanError({ code: 'unknown-id', message, ids: [String(id)] });
}

/** Whether the plan lets a task be done in this way. */
export function isAllowed({ network, costs }: Problem, task: number, { duration, mode = 0 }: TaskChoice): boolean {
  if (network.kind[task] !== TASK) return true;
  if (!Number.isInteger(mode)) return false;
  const { modes } = network.plan.tasks[task];
  const longest = modes === undefined ? costs.duration[costs.first[task]] : modes[mode]?.duration;
  const shortest = modes === undefined ? costs.duration[costs.first[task + 1] - 1] : longest;
  if (longest === undefined || !Number.isFinite(duration)) return false;
  return !clearlyLess(duration, shortest) && !clearlyLess(longest, duration);
}

/** The `tasks` of a result in the plan's order. Throws unless it has each task of the plan once. */
export function tasksInOrder<Given extends TaskChoice>(network: Network, result: { tasks?: Given[] }): Given[] {
  if (!isRecord(result) || !Array.isArray(result.tasks) || (result.tasks.length === 0 && network.taskCount > 0)) {
    refuseResult('The result has no tasks. Only an optimal or feasible result can be used.');
  }
  const ordered = new Array<Given>(network.taskCount);
  for (const given of result.tasks) {
    const task = taskIndex(network, given?.id);
    if (ordered[task] !== undefined) refuseResult(`The result lists the task ${quote(given.id)} twice.`, [given.id]);
    ordered[task] = given;
  }
  network.plan.tasks.forEach(({ id }, task) => {
    if (ordered[task] === undefined) refuseResult(`The result lacks the task ${quote(id)}.`, [id]);
  });
  return ordered;
}

/** Writes given choices over `choices`. Throws if the plan does not allow one. */
export function choose(problem: Problem, given: TaskChoice[], choices?: Required<Choices>): Required<Choices> {
  const { network } = problem;
  const { durations, modes } = choices ?? {
    durations: network.duration.slice(),
    modes: new Int32Array(network.nodeCount),
  };
  for (const choice of given) {
    const task = taskIndex(network, choice?.id);
    if (network.kind[task] === TASK && choice.duration === undefined) {
      refuseResult(`The result has no duration for ${quote(choice.id)}. One from schedule goes to applySchedule.`, [
        choice.id,
      ]);
    }
    if (!isAllowed(problem, task, choice)) {
      refuseResult(
        `The plan does not let task ${quote(choice.id)} take ${quote(choice.duration)}, as the result does.`,
        [choice.id],
      );
    }
    if (network.kind[task] === TASK) durations[task] = choice.duration;
    modes[task] = choice.mode ?? 0;
  }
  return { durations, modes };
}
