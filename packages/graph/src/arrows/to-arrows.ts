import { findIntervals, type Intervals } from '../fronts/interval-order';
import { indexNetwork } from '../network/index-network';
import { leafTasks, type Network, TASK } from '../network/network';
import { precedingTasks } from '../network/task-order';
import type { Link, Plan, Task } from '../plan/plan';
import { toNodes } from './to-nodes';

/** Events are numbered from 0, and every arrow leads to a higher number. */
interface Drawing {
  from: Int32Array;
  to: Int32Array;
  dummies: [from: number, to: number][];
}

/** With ordered fronts, one event between each front and the next is enough, and the events are ordered too. */
function drawOnALine(members: number[], { frontCount, first, last }: Intervals): Drawing {
  const joined = new Set(members.filter((task) => first[task] === last[task]).map((task) => first[task]));
  const gaps = Array.from({ length: frontCount }, (_, front) => front).filter((front) => !joined.has(front));
  return { from: first, to: last.map((front) => front + 1), dummies: gaps.map((front) => [front, front + 1]) };
}

/** One event per distinct set of predecessors. A task in several sets reaches all but its own by dummies. */
function drawBySets(inOrder: number[], preceding: number[][]): Drawing {
  const keys = preceding.map((tasks) => tasks.join());
  const sets = new Map(inOrder.map((task) => [keys[task], preceding[task]]));
  const setCount = new Int32Array(preceding.length);
  for (const tasks of sets.values()) for (const task of tasks) setCount[task]++;

  const drawing: Drawing = { from: new Int32Array(keys.length), to: new Int32Array(keys.length), dummies: [] };
  const events = new Map<string, number>();
  const eventOf = (key: string): number => events.get(key) ?? events.set(key, events.size).size - 1;
  const drawn = new Set<string>();
  for (const task of inOrder) {
    if (!drawn.has(keys[task])) {
      drawn.add(keys[task]);
      const shared = preceding[task].length > 1 ? preceding[task].filter((before) => setCount[before] > 1) : [];
      for (const before of shared) drawing.to[before] = eventOf(`${before}`);
      const event = eventOf(keys[task]);
      for (const before of shared) drawing.dummies.push([drawing.to[before], event]);
      for (const before of preceding[task]) drawing.to[before] ||= event;
    }
    drawing.from[task] = eventOf(keys[task]);
  }
  for (const task of inOrder) drawing.to[task] ||= events.size;
  return drawing;
}

/** Whether arrows say all that this link does. */
function isDrawn(link: string | Link, { kind, indexOf }: Network): boolean {
  const { task, type = 'FS', ...lags } = typeof link === 'string' ? { task: link } : link;
  return type === 'FS' && kind[indexOf(task)] === TASK && Object.values(lags).every((lag) => !lag);
}

/**
 * The same plan with its tasks on arrows between the events "1", "2", …, and dummy tasks where they are needed.
 * What arrows cannot say (lags, SS, FF and SF links, the links of summaries) stays in `after`.
 */
export function toArrows(plan: Plan): Plan {
  const onNodes = toNodes(plan);
  const network = indexNetwork(onNodes, { summaryStart: 'relaxed' });
  const members = leafTasks(network);
  const preceding = precedingTasks(network);
  const intervals = findIntervals(members, preceding);
  const inOrder = [...network.order].filter((node) => network.kind[node] === TASK);
  const drawing = Array.isArray(intervals) ? drawBySets(inOrder, preceding) : drawOnALine(members, intervals);

  const tasks = onNodes.tasks.map((task, index): Task => {
    if (network.kind[index] !== TASK) return task;
    const { after = [], ...rest } = task;
    const kept = after.filter((link) => !isDrawn(link, network));
    const arrow = { ...rest, from: `${drawing.from[index] + 1}`, to: `${drawing.to[index] + 1}` };
    return kept.length > 0 ? { ...arrow, after: kept } : arrow;
  });
  for (const [from, to] of drawing.dummies) {
    let id = `dummy ${from + 1}-${to + 1}`;
    while (network.indexOf(id) >= 0) id += '′';
    tasks.push({ id, from: `${from + 1}`, to: `${to + 1}`, duration: 0, dummy: true });
  }
  return { ...onNodes, tasks };
}
