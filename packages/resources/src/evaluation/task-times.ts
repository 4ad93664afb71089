import type { TaskTimes } from '@netplan/graph';
import { type Network, TASK, taskTimes } from '@netplan/graph/internal/network';

/** The share of a task's work that tidying the times may add or take away. */
const LARGEST_DISTORTION = 1e-7;

/** The `tasks` of a result. Their times are tidied, unless some crew is so fast that this would change its work. */
export function crewTaskTimes(
  network: Network,
  start: Float64Array,
  finish: Float64Array,
  mode: Int32Array,
): TaskTimes[] {
  const { plan, kind, duration } = network;
  const tasks = taskTimes(network, start, finish, mode);
  let briefest = Infinity;
  let shift = 0;
  tasks.forEach((times, task) => {
    if (kind[task] !== TASK) return;
    if (plan.tasks[task].work !== undefined && duration[task] > 0) briefest = Math.min(briefest, duration[task]);
    shift = Math.max(shift, Math.abs(times.start - start[task]), Math.abs(times.finish - finish[task]));
  });
  if (shift <= LARGEST_DISTORTION * briefest) return tasks;
  return tasks.map((times, task) =>
    kind[task] === TASK ? { ...times, start: start[task], finish: finish[task] } : times,
  );
}
