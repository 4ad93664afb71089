// The heaviest set of tasks of which none waits for another is the tightest cut of a minimum flow that sends each task's
// demand from its start to its finish (the weighted form of Dilworth's theorem).
import type { Plan } from '@netplan/graph';
import { tidy } from '@netplan/graph/core';
import { FROM_START, indexDemands, indexNetwork, TO_FINISH } from '@netplan/graph/network';
import { minFlow } from '@netplan/maxflow';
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
  const weight = new Float64Array(nodeCount);
  for (const { task, most } of callsOn(model, resource)) {
    if (modeDuration.subarray(firstMode[task], firstMode[task + 1]).every((length) => length === 0)) continue;
    weight[task] = workResource[task] === resource ? Math.max(...crewRange(model, task)) : most;
  }
  const [source, sink] = [2 * nodeCount, 2 * nodeCount + 1];
  const edges = new EdgeList(sink + 1);
  edges.add(source, sink);
  for (let node = 0; node < nodeCount; node++) {
    edges.add(source, 2 * node);
    edges.add(2 * node, 2 * node + 1, weight[node]);
    edges.add(2 * node + 1, sink);
    for (let link = successors.first[node]; link < successors.first[node + 1]; link++) {
      const type = successors.type[link];
      const head = 2 * successors.node[link] + (type & TO_FINISH ? 1 : 0);
      if (successors.lag[link] >= 0) edges.add(2 * node + (type & FROM_START ? 0 : 1), head);
    }
  }
  const { value, sourceSide } = minFlow(edges.arrays, source, sink);
  const past = new Set(sourceSide);
  const front = plan.tasks.filter((_, task) => weight[task] > 0 && past.has(2 * task) && !past.has(2 * task + 1));
  return { units: tidy(value), tasks: front.map(({ id }) => id) };
}
