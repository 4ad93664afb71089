import type { Plan, Task, TaskTimes } from '@netplan/graph';
import { clearlyLess, tidy } from '@netplan/graph/internal/core';
import { timeCost } from '@netplan/graph/internal/network';
import { lengthIn } from '../door/precision';

/** The direct cost of a task without modes at any duration along its crash points. */
export function costAt({ duration = 0, cost = 0, crash = [] }: Task, length: number): number {
  let slow = { duration, cost };
  for (const fast of crash) {
    if (!clearlyLess(length, slow.duration)) break;
    if (clearlyLess(fast.duration, length)) {
      return slow.cost + ((fast.cost - slow.cost) * (slow.duration - length)) / (slow.duration - fast.duration);
    }
    slow = fast;
  }
  return slow.cost;
}

function hasCosts({ indirectCost, dueDate, tasks }: Plan): boolean {
  const isPriced = ({ cost, crash, modes }: Task): boolean =>
    cost !== undefined || crash !== undefined || (modes ?? []).some((mode) => mode.cost !== undefined);
  return indirectCost !== undefined || dueDate !== undefined || tasks.some(isPriced);
}

/** The costs of a schedule whose tasks are in plan order; nothing if the plan names no money. */
export function costsOf(plan: Plan, tasks: TaskTimes[], duration: number): { cost?: number; totalCost?: number } {
  if (!hasCosts(plan)) return {};
  const cost = plan.tasks.reduce((sum, task, index) => {
    const times = tasks[index];
    return sum + (task.modes?.[times.mode ?? 0].cost ?? costAt(task, lengthIn(times, task.duration ?? 0, task.crash)));
  }, 0);
  return { cost: tidy(cost), totalCost: tidy(cost + timeCost(plan, duration)) };
}
