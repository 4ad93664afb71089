import type { Plan } from '@netplan/graph';
import { FROM_START, indexDemands, indexNetwork, TO_FINISH } from '@netplan/graph/network';
import { heaviestFront as heaviestAntichain } from '@netplan/maxflow';
import { indexDoubleNetwork } from '../double-network';
import { crewRange } from '../read-flow';
import { resourceNumber } from '../resource-number';
import { EdgeList } from '../routing/edge-list';
import { callsOn } from './calls';

export interface HeaviestFront {
  units: number;
  /** The ids of tasks that together want that many, in plan order. */
  tasks: string[];
}

/**
 * The most units of a resource that tasks can ever want at once; without travel, more are of no use. A work task counts
 * with its largest crew and a task with modes with its largest demand. A lag counts as none, and a link with a lead as
 * no link, so with those the figure may be higher than any schedule reaches.
 */
export function heaviestFront(plan: Plan, resourceId: string): HeaviestFront {
  const network = indexNetwork(plan, { summaryStart: 'relaxed' });
  const resource = resourceNumber(plan, resourceId);
  const model = indexDoubleNetwork(network, indexDemands(network), 'growing');
  const { firstMode, modeDuration, workResource } = model.demands;
  const { nodeCount, successors } = network;
  // Each node is three in a row: its start, its work and its finish. Only the work, under the node's number, has weight.
  const [start, finish] = [nodeCount, 2 * nodeCount];
  const weight = new Float64Array(3 * nodeCount);
  for (const { task, most } of callsOn(model, resource)) {
    if (modeDuration.subarray(firstMode[task], firstMode[task + 1]).every((length) => length === 0)) continue;
    weight[task] = workResource[task] === resource ? Math.max(...crewRange(model, task)) : most;
  }
  const edges = new EdgeList(weight.length);
  for (let node = 0; node < nodeCount; node++) {
    edges.add(start + node, node);
    edges.add(node, finish + node);
    for (let link = successors.first[node]; link < successors.first[node + 1]; link++) {
      const type = successors.type[link];
      const head = (type & TO_FINISH ? finish : start) + successors.node[link];
      if (successors.lag[link] >= 0) edges.add((type & FROM_START ? start : finish) + node, head);
    }
  }
  const { weight: units, front } = heaviestAntichain({ ...edges.arrays, weight });
  return { units, tasks: front.map((task) => plan.tasks[task].id) };
}
