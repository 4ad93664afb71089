// The partial order of tasks: one precedes another when the links keep the second from starting before the first
// has finished, whatever their durations. So SS and FF links pass the order on but do not make it, and leads break it.
import { LIMITS, refuseOver } from '../core/limits';
import { FROM_START, type Network, TASK, TO_FINISH } from './network';

const NONE: number[] = [];

/** Returns a function that unites rising lists of tasks. A list that comes several times is read once. */
function uniter(taskCount: number): (lists: number[][]) => number[] {
  const isTaken = new Uint8Array(taskCount);
  return (lists) => {
    const distinct = new Set(lists);
    if (distinct.size <= 1) return lists[0] ?? NONE;
    const tasks: number[] = [];
    for (const list of distinct) {
      for (const task of list) {
        if (!isTaken[task]) tasks.push(task);
        isTaken[task] = 1;
      }
    }
    for (const task of tasks) isTaken[task] = 0;
    return tasks.sort((a, b) => a - b);
  };
}

/**
 * Per task, the tasks that precede it directly, with summaries and events seen through, by rising index.
 * Summaries have none and are in none. Tasks with the same list may share it.
 */
export function precedingTasks({ nodeCount, taskCount, kind, order, predecessors }: Network): number[][] {
  const beforeStart = new Array<number[]>(nodeCount).fill(NONE);
  const byFinish = new Array<number[]>(nodeCount).fill(NONE);
  const unite = uniter(taskCount);
  let entries = 0;
  const union = (lists: number[][]): number[] => {
    const tasks = unite(lists);
    entries += tasks.length;
    refuseOver(LIMITS.links, entries, 'links between tasks once summaries and events are spelled out');
    return tasks;
  };
  for (const node of order) {
    const isTask = kind[node] === TASK;
    const toStart: number[][] = [];
    const toFinish: number[][] = [[node]];
    for (let link = predecessors.first[node]; link < predecessors.first[node + 1]; link++) {
      if (predecessors.lag[link] < 0) continue;
      const type = predecessors.type[link];
      const tasks = (type & FROM_START ? beforeStart : byFinish)[predecessors.node[link]];
      (isTask && type & TO_FINISH ? toFinish : toStart).push(tasks);
    }
    beforeStart[node] = union(toStart);
    byFinish[node] = isTask ? union(toFinish) : beforeStart[node];
  }
  return beforeStart.slice(0, taskCount).map((tasks, task) => (kind[task] === TASK ? tasks : NONE));
}
