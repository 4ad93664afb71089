// Which tasks listed moves could ever serve, were there no end of units. A task opens up once its finish-to-start
// predecessors have, and each resource that it needs has been to a site with a move to its own. A task that never
// opens up proves the plan impossible. O(links + uses + listed moves).
import { ANYWHERE, forEachListedMove } from '@netplan/graph/internal/network';
import type { Call, DoubleNetwork } from '@netplan/resources/internal/network';

/** How far one resource has spread. */
interface Spread {
  /** The tasks that wait for it, by the sites that it cannot reach yet. */
  waiting: Map<number, number[]>;
  visited: Set<number>;
}

/** A task that never opens up although its predecessors do, with the resource that it lacks. */
export function unreachableTask(
  crews: DoubleNetwork,
  callsByResource: Call[][],
): { task: number; resource: number } | undefined {
  const { nodeCount, successors } = crews.precedence;
  const { firstMode, modeDuration } = crews.demands;
  const isPlain = (link: number): boolean => successors.type[link] === 0 && successors.lag[link] >= 0;
  const awaited = new Int32Array(nodeCount);
  for (let link = 0; link < successors.node.length; link++) awaited[successors.node[link]] += Number(isPlain(link));

  const hosted = new Map<number, number[]>();
  const spreads = callsByResource.map((calls, resource): Spread => {
    const { site, depot } = crews.movements[resource];
    const waiting = new Map<number, number[]>();
    for (const { task, min } of depot === ANYWHERE ? [] : calls) {
      append(hosted, task, resource);
      if (min === 0 || modeDuration.subarray(firstMode[task], firstMode[task + 1]).includes(0)) continue;
      append(waiting, site[task], task);
      awaited[task]++;
    }
    return { waiting, visited: new Set() };
  });

  const open = [...awaited.keys()].filter((node) => awaited[node] === 0);
  const free = (node: number): void => {
    if (--awaited[node] === 0) open.push(node);
  };
  const visit = (resource: number, site: number): void => {
    const { waiting, visited } = spreads[resource];
    const reach = (next: number): void => {
      waiting.get(next)?.forEach(free);
      waiting.delete(next);
    };
    if (visited.has(site)) return;
    visited.add(site);
    reach(site);
    forEachListedMove(crews.movements[resource], site, reach);
  };
  for (const [resource, { depot }] of crews.movements.entries()) visit(resource, depot);
  for (const node of open) {
    for (const resource of hosted.get(node) ?? []) visit(resource, crews.movements[resource].site[node]);
    for (let link = successors.first[node]; link < successors.first[node + 1]; link++) {
      if (isPlain(link)) free(successors.node[link]);
    }
  }
  const task = crews.precedence.order.find((node) => awaited[node] > 0);
  if (task === undefined) return undefined;
  const resource = spreads.findIndex(({ waiting }, index) =>
    waiting.get(crews.movements[index].site[task])?.includes(task),
  );
  return { task, resource };
}

function append(lists: Map<number, number[]>, key: number, item: number): void {
  const list = lists.get(key);
  if (list === undefined) lists.set(key, [item]);
  else list.push(item);
}
