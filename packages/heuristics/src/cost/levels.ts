// Turns crash lines into modes. Once the order of the tasks on the resources is fixed, what remains is a linear
// programme on differences of times, whose corners lie on the grid of the plan's common time unit. So a level at every
// point of that grid loses nothing.
import type { Mode, Plan, Task } from '@netplan/graph';
import { tidy } from '@netplan/graph/internal/core';
import type { Network } from '@netplan/graph/internal/network';
import { commonUnit } from '../model/time-unit';
import { costAt } from './costs';

const MOST_LEVELS_PER_TASK = 64;
const MOST_LEVELS = 200_000;
/** How many steps each straight piece gets when the times have no common unit. */
const STEPS_OFF_GRID = 4;

export interface LevelledPlan {
  /** Has modes, longest first, wherever the original has crash points. */
  plan: Plan;
  /** Whether every point of the grid is a level. If not, a cheaper schedule may lie between two levels. */
  isExact: boolean;
}

function gridUnit({ plan, predecessors, release, deadline }: Network): number | undefined {
  const { tasks, resources = [], dueDate } = plan;
  const ways = tasks.flatMap((task) => [task, ...(task.crash ?? []), ...(task.modes ?? [])]);
  const moments = [dueDate, ...resources.flatMap((resource) => resource.capacityChanges ?? [])];
  return commonUnit([
    Float64Array.from(ways, (way) => way.duration ?? 0),
    Float64Array.from(moments, (moment) => moment?.time ?? 0),
    predecessors.lag,
    release,
    deadline.filter(Number.isFinite),
  ]);
}

function levelsOf(task: Task, stepOf: (piece: number) => number): Mode[] {
  const durations = [task.duration ?? 0];
  for (const { duration: shorter } of task.crash ?? []) {
    const longer = durations[durations.length - 1];
    const step = stepOf(longer - shorter);
    const count = Math.round((longer - shorter) / step);
    for (let level = 1; level < count; level++) durations.push(tidy(longer - level * step));
    durations.push(shorter);
  }
  return durations.map((duration) => ({ duration, cost: costAt(task, duration) }));
}

export function withLevels(network: Network): LevelledPlan {
  const { plan } = network;
  const crashable = plan.tasks.filter((task) => task.crash?.length).length;
  const mostLevels = Math.max(1, Math.min(MOST_LEVELS_PER_TASK, Math.floor(MOST_LEVELS / crashable)));
  const unit = gridUnit(network);
  let isExact = crashable === 0 || unit !== undefined;

  const tasks = plan.tasks.map((task): Task => {
    const { crash, duration = 0, ...rest } = task;
    if (!crash?.length) return task;
    if (unit === undefined) return { ...rest, modes: levelsOf(task, (piece) => piece / STEPS_OFF_GRID) };
    const stride = Math.ceil(Math.round((duration - crash[crash.length - 1].duration) / unit) / mostLevels);
    isExact &&= stride <= 1;
    return { ...rest, modes: levelsOf(task, () => stride * unit) };
  });
  return { plan: { ...plan, tasks }, isExact };
}
