// The choice of kernel. The search trees go first, for a number of steps that depends on how near excesses and
// deficits are likely to be. The pseudoflow method, whose worst case is good, finishes whatever they leave.
import { pseudoflow } from './pseudoflow';
import type { ResidualGraph } from './residual-graph';
import { searchTrees } from './search-trees';

/** Steps per arc where many nodes have an excess or a deficit, as in matchings and pictures. */
const STEPS_WHEN_NEAR = 12;
/** Otherwise, enough for the few paths that a warm start needs. */
const STEPS_WHEN_FAR = 2;
const SHARE_OF_NODES_WHEN_NEAR = 0.1;

function countUnbalanced(excess: Float64Array): number {
  let count = 0;
  for (let node = 0; node < excess.length; node++) if (excess[node] !== 0) count++;
  return count;
}

/** Settles the paths of one arc, which need no search. */
function pushToNeighbours({ nodeCount, first, head, reverse, residual }: ResidualGraph, excess: Float64Array): void {
  for (let node = 0; node < nodeCount; node++) {
    for (let arc = first[node], end = first[node + 1]; arc < end && excess[node] > 0; arc++) {
      const other = head[arc];
      if (excess[other] >= 0) continue;
      const amount = Math.min(excess[node], -excess[other], residual[arc]);
      residual[arc] -= amount;
      residual[reverse[arc]] += amount;
      excess[node] -= amount;
      excess[other] += amount;
    }
  }
}

/** Gives `side` to the nodes that an excess can reach (1), or to those that can reach a deficit (-1). */
function markSide(graph: ResidualGraph, excess: Float64Array, sides: Int8Array, side: 1 | -1): void {
  const { nodeCount, first, head, reverse, residual } = graph;
  const queue = new Int32Array(nodeCount);
  let size = 0;
  for (let node = 0; node < nodeCount; node++) {
    if (side * excess[node] <= 0) continue;
    sides[node] = side;
    queue[size++] = node;
  }
  for (let next = 0; next < size; next++) {
    for (let arc = first[queue[next]], end = first[queue[next] + 1]; arc < end; arc++) {
      const other = head[arc];
      if (sides[other] !== 0 || residual[side === 1 ? arc : reverse[arc]] === 0) continue;
      sides[other] = side;
      queue[size++] = other;
    }
  }
}

/**
 * Moves excess (positive) towards deficits (negative) until no excess can reach a deficit. Returns per node 1 if an
 * excess can reach it, -1 if it can reach a deficit, and otherwise 0.
 */
export function route(graph: ResidualGraph, excess: Float64Array): Int8Array {
  const areNear = countUnbalanced(excess) >= SHARE_OF_NODES_WHEN_NEAR * graph.nodeCount;
  pushToNeighbours(graph, excess);
  const forests = searchTrees(graph, excess, (areNear ? STEPS_WHEN_NEAR : STEPS_WHEN_FAR) * graph.head.length);
  if (forests) return forests;
  pseudoflow(graph, excess, 'flat');
  const sides = new Int8Array(graph.nodeCount);
  markSide(graph, excess, sides, 1);
  markSide(graph, excess, sides, -1);
  return sides;
}
