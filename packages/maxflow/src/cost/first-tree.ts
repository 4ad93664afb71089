// The initial basis of the network simplex method, from shortest paths in O(edges log nodes): each node sends its excess
// along the cheapest path to the nearest deficit, as far as the capacities allow. From the usual star, a long chain would
// take a slow pivot for every node.
import { MinHeap } from '@netplan/graph/internal/core';
import type { EdgeList } from '../input/digraph';
import { NONE } from '../kernels/residual-graph';

export interface FirstTree {
  /** Every node, parents first. */
  order: Int32Array;
  /** The edge from each node to its parent, or NONE for a node that hangs from the root. */
  upEdge: Int32Array;
  /** What each node passes up: its own excess and that of the nodes below it. */
  load: Float64Array;
}

/** Dijkstra's method backwards from all deficits, with negative costs read as 0. */
function pathsToDeficits(
  { nodeCount, from, to }: EdgeList,
  capacity: Float64Array,
  cost: Float64Array,
  excess: Float64Array,
): Omit<FirstTree, 'load'> {
  const firstIn = new Int32Array(nodeCount).fill(NONE);
  const nextIn = new Int32Array(from.length);
  for (let edge = 0; edge < from.length; edge++) {
    if (capacity[edge] === 0) continue;
    nextIn[edge] = firstIn[to[edge]];
    firstIn[to[edge]] = edge;
  }
  const distance = new Float64Array(nodeCount).fill(Infinity);
  const upEdge = new Int32Array(nodeCount).fill(NONE);
  const order = new Int32Array(nodeCount);
  const heap = new MinHeap();
  for (let node = 0; node < nodeCount; node++) {
    if (excess[node] >= 0) continue;
    distance[node] = 0;
    heap.push(node, 0);
  }
  let placed = 0;
  while (heap.size > 0) {
    const reach = heap.topKey;
    const node = heap.pop();
    if (reach > distance[node]) continue;
    order[placed++] = node;
    for (let edge = firstIn[node]; edge !== NONE; edge = nextIn[edge]) {
      const through = reach + Math.max(0, cost[edge]);
      if (through >= distance[from[edge]]) continue;
      distance[from[edge]] = through;
      upEdge[from[edge]] = edge;
      heap.push(from[edge], through);
    }
  }
  for (let node = 0; node < nodeCount; node++) if (distance[node] === Infinity) order[placed++] = node;
  return { order, upEdge };
}

/** The flow of every tree edge can still rise, which makes the tree strongly feasible. */
export function firstTree(
  edges: EdgeList,
  capacity: Float64Array,
  cost: Float64Array,
  excess: Float64Array,
): FirstTree {
  const { order, upEdge } = pathsToDeficits(edges, capacity, cost, excess);
  const load = excess.slice();
  for (let rank = order.length - 1; rank >= 0; rank--) {
    const node = order[rank];
    const edge = upEdge[node];
    if (edge !== NONE && load[node] < capacity[edge]) load[edges.to[edge]] += load[node];
    else upEdge[node] = NONE;
  }
  return { order, upEdge, load };
}
