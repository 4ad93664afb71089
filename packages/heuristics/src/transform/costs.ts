import type { Plan, Task } from '@netplan/graph';
import { clearlyLess } from '@netplan/graph/internal/core';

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

export function hasCosts({ indirectCost, dueDate, tasks }: Plan): boolean {
  const isPriced = ({ cost, crash, modes }: Task): boolean =>
    cost !== undefined || crash !== undefined || (modes ?? []).some((mode) => mode.cost !== undefined);
  return indirectCost !== undefined || dueDate !== undefined || tasks.some(isPriced);
}
