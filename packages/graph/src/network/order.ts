import { type Fault, quote } from '../core/error';
import type { LinkList } from './link-list';
import { type Links, type Network, TASK } from './network';

function risingOrder(nodeCount: number): Int32Array {
  const order = new Int32Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) order[node] = node;
  return order;
}

/** Nodes with their predecessors first. Those on or behind a cycle are left out. */
export function topologicalOrder(predecessors: Links, successors: Links): Int32Array {
  const nodeCount = predecessors.first.length - 1;
  const waiting = new Int32Array(nodeCount);
  const order = new Int32Array(nodeCount);
  const { first, node: successor } = successors;
  let placed = 0;
  // A sweep by index keeps the plan's own order wherever it is valid, which later passes read much faster.
  for (let node = 0, next = 0; node < nodeCount; node++) {
    waiting[node] += predecessors.first[node + 1] - predecessors.first[node];
    if (waiting[node] === 0) order[placed++] = node;
    for (; next < placed; next++) {
      for (let link = first[order[next]], end = first[order[next] + 1]; link < end; link++) {
        if (--waiting[successor[link]] === 0) order[placed++] = successor[link];
      }
    }
  }
  return order.subarray(0, placed);
}

/** Successors are grouped on first use: the critical path method on a plan that is in order never asks for them. */
export function connect(nodes: Omit<Network, 'predecessors' | 'successors' | 'order'>, links: LinkList): Network {
  const { nodeCount } = nodes;
  const predecessors = links.predecessors(nodeCount);
  let successors = links.leadsForward() ? undefined : links.successors(nodeCount);
  return {
    ...nodes,
    predecessors,
    order: successors === undefined ? risingOrder(nodeCount) : topologicalOrder(predecessors, successors),
    get successors() {
      successors ??= links.successors(nodeCount);
      return successors;
    },
  };
}

/** Cycles that share no node, each in the direction of its links. */
function disjointCycles({ nodeCount, order, predecessors }: Network): number[][] {
  const [UNSEEN, ON_PATH, DONE] = [0, 1, 2];
  const state = new Uint8Array(nodeCount);
  for (const node of order) state[node] = DONE;
  const nextLink = predecessors.first.slice();
  const cycles: number[][] = [];
  for (let root = 0; root < nodeCount; root++) {
    const path = state[root] === UNSEEN ? [root] : [];
    while (path.length > 0) {
      const node = path[path.length - 1];
      state[node] = ON_PATH;
      if (nextLink[node] === predecessors.first[node + 1]) {
        state[node] = DONE;
        path.pop();
        continue;
      }
      const before = predecessors.node[nextLink[node]++];
      if (state[before] === UNSEEN) path.push(before);
      if (state[before] !== ON_PATH) continue;
      const cycle = path.splice(path.lastIndexOf(before));
      for (const member of cycle) state[member] = DONE;
      cycles.push([before, ...cycle.slice(1).reverse()]);
    }
  }
  return cycles;
}

const LONGEST_SPELLED_CYCLE = 50;

/** Such as `"a" → "b" → "a"`. */
export function spellCycle(ids: string[]): string {
  const names = ids.slice(0, LONGEST_SPELLED_CYCLE).map(quote);
  if (ids.length > names.length) names.push(`${ids.length - names.length} more`);
  return [...names, names[0]].join(' → ');
}

/** One fault for each cycle, spelled out task by task. */
export function cycleFaults(network: Network): Fault[] {
  const { plan, owner, kind } = network;
  return disjointCycles(network).map((cycle) => {
    const tasks = cycle.map((node) => owner[node]).filter((task) => task >= 0);
    const ids = tasks.map((task) => plan.tasks[task].id);
    const summary = tasks.find((task) => kind[task] !== TASK);
    let message = `The links form a cycle: ${spellCycle(ids)}. Remove one of them.`;
    if (ids.length === 1) message = `Task ${quote(ids[0])} waits for itself. Remove that link.`;
    if (summary !== undefined)
      message += ` Links to and from the summary ${quote(plan.tasks[summary].id)} bind all its children.`;
    return { code: 'cycle', message, ids, field: `tasks[${tasks[0]}].after` };
  });
}
