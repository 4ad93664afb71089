// Patterson's format is a run of numbers in which lines mean nothing: the counts of tasks and resources, the
// capacities, then for each task its duration, its demands, the number of its successors and the successors.
import type { Plan, Resource, Task } from '@netplan/graph';
import { quote } from '@netplan/graph/internal/core';
import { checkImportOptions, type ImportedPlan, type ImportOptions } from './import';
import { setCapacities } from './input/capacity';
import { decodeText, type FileContent } from './input/decode';
import { checkPlan, unreadable } from './input/faults';
import { checkLimit, FILE_LIMITS } from './input/limits';

class Numbers {
  private readonly word = /\S+/g;

  constructor(private readonly text: string) {}

  /** The next whole number, which the format says is `meaning`. */
  next(meaning: string, least = 0, most = Number.MAX_SAFE_INTEGER): number {
    const match = this.word.exec(this.text);
    if (match === null) throw unreadable(`The file is cut off: expected ${meaning}.`, this.lineAt(this.text.length));
    const value = Number(match[0]);
    if (/^\d+$/.test(match[0]) && value >= least && value <= most) return value;
    throw unreadable(`Expected ${meaning}, but found ${quote(match[0])}.`, this.lineAt(match.index));
  }

  expectEnd(): void {
    const match = this.word.exec(this.text);
    if (match === null) return;
    throw unreadable(`${quote(match[0])} follows the last task. Is the count right?`, this.lineAt(match.index));
  }

  private lineAt(position: number): number {
    return this.text.slice(0, position).split(/\r\n?|\n/).length;
  }
}

function readTasks(numbers: Numbers, count: number, resources: Resource[]): Task[] {
  const tasks: Task[] = [];
  const links: [string, number][] = [];
  while (tasks.length < count) {
    const id = `${tasks.length + 1}`;
    const task: Task = { id, duration: numbers.next(`the duration of task ${id}`) };
    for (const resource of resources) {
      const units = numbers.next(`a demand of task ${id}`);
      if (units === 0) continue;
      task.uses ??= {};
      task.uses[resource.id] = units;
    }
    for (let left = numbers.next(`the number of successors of task ${id}`); left > 0; left--) {
      links.push([id, numbers.next(`a successor of task ${id}, from 1 to ${count}`, 1, count)]);
    }
    tasks.push(task);
  }
  for (const [id, number] of links) {
    const successor = tasks[number - 1];
    successor.after ??= [];
    successor.after.push(id);
  }
  return tasks;
}

/** Reads a Patterson file (`.rcp`). Tasks are `1`, `2`, … and resources `R1`, `R2`, …. */
export function importPatterson(input: FileContent, options: ImportOptions = {}): ImportedPlan {
  checkImportOptions('importPatterson', options);
  const numbers = new Numbers(decodeText(input, options.encoding).text);
  const taskCount = numbers.next('the number of tasks');
  checkLimit(taskCount, FILE_LIMITS.tasks, 'tasks');
  const resources: Resource[] = [];
  for (let left = numbers.next('the number of resources'); left > 0; left--) {
    resources.push({ id: `R${resources.length + 1}`, capacity: numbers.next('a capacity') });
  }
  const plan: Plan = { resources, tasks: readTasks(numbers, taskCount, resources) };
  numbers.expectEnd();
  checkPlan(plan);
  setCapacities(plan, options.capacity);
  return { plan, format: 'patterson', warnings: [] };
}
