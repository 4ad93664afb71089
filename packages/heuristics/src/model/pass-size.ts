import type { Instance } from './instance';

/** Placing a node may cost as much as looking at this many links, modes, uses or capacities. */
const ITEMS_PER_NODE = 100;

/**
 * What a pass over the instance costs, in nodes, by which engines keep their steps short. It is the number of nodes
 * unless each comes with a great deal else.
 */
export function passSize({ nodeCount, predecessors, modeDuration, useUnits, capacitySteps }: Instance): number {
  const capacities = capacitySteps.reduce((count, steps) => count + (steps?.time.length ?? 1), 0);
  const items = predecessors.node.length + modeDuration.length + useUnits.length + capacities;
  return Math.max(nodeCount, items / ITEMS_PER_NODE);
}
