import { LIMITS, refuseOver } from '../core/limits';
import { indexNetwork } from '../network/index-network';
import { EVENT, type Network } from '../network/network';
import type { Plan, Task } from '../plan/plan';

const FIELDS_OF_A_DUMMY = new Set(['id', 'name', 'from', 'to', 'duration', 'dummy']);

/** A dummy can go only if it carries nothing else and nothing but its event refers to it. */
function removableDummies({ plan, successors }: Network): Set<number> {
  const inFlow = new Set(plan.flow?.flatMap(({ from, to }) => [from, to]));
  const isBare = (task: Task): boolean =>
    task.duration === 0 && task.to !== undefined && Object.keys(task).every((field) => FIELDS_OF_A_DUMMY.has(field));
  const isRemovable = (task: Task, index: number): boolean =>
    task.dummy === true &&
    isBare(task) &&
    !inFlow.has(task.id) &&
    successors.first[index + 1] - successors.first[index] === 1;
  return new Set([...plan.tasks.keys()].filter((index) => isRemovable(plan.tasks[index], index)));
}

/** The same plan with its tasks on nodes: events become finish-to-start links, and dummy tasks go. */
export function toNodes(plan: Plan): Plan {
  const network = indexNetwork(plan, { dated: true });
  const { first, node: predecessor } = network.predecessors;
  const dummies = removableDummies(network);
  const arrivals = new Map<number, string[]>();
  let links = 0;
  const arrivingAt = (event: string | undefined): string[] => {
    const ids = event === undefined ? [] : (arrivals.get(network.events.get(event) as number) ?? []);
    links += ids.length;
    refuseOver(LIMITS.links, links, 'links once the events are spelled out');
    return ids;
  };
  for (const node of network.order) {
    if (network.kind[node] !== EVENT) continue;
    const arrows = [...predecessor.subarray(first[node], first[node + 1])];
    const ids = arrows.flatMap((arrow) =>
      dummies.has(arrow) ? arrivingAt(plan.tasks[arrow].from) : plan.tasks[arrow].id,
    );
    arrivals.set(node, [...new Set(ids)]);
  }
  const tasks = plan.tasks
    .filter((_, index) => !dummies.has(index))
    .map(({ from, to: _to, dummy: _dummy, ...task }): Task => {
      const after = [...new Set([...arrivingAt(from), ...(task.after ?? [])])];
      return after.length > 0 ? { ...task, after } : task;
    });
  return { ...plan, tasks };
}
