// The graph that the flow kernels work on: compressed rows of arcs, each with its reverse.
// All edges between the same two nodes share one pair of arcs, which halves the work on grids and road maps.
import type { EdgeList } from '../input/digraph';

export const NONE = -1;

export interface ResidualGraph {
  nodeCount: number;
  /** The arcs of node `v` are those from `first[v]` up to `first[v + 1]`. */
  first: Int32Array;
  head: Int32Array;
  reverse: Int32Array;
  /** How much more each arc can carry. */
  residual: Float64Array;
  /** Per edge: the arc that runs its way, or NONE if it was left out. */
  arcOf: Int32Array;
}

/** Leaves out loops, and the edges of nodes that `excluded` marks. All residuals start at 0. O(nodes + edges). */
export function buildResidualGraph({ nodeCount, from, to }: EdgeList, excluded: Int8Array): ResidualGraph {
  // Until an edge has its arc, `arcOf` links it to the next edge with the same lower end.
  const arcOf = new Int32Array(from.length);
  const firstEdge = new Int32Array(nodeCount).fill(NONE);
  for (let edge = from.length - 1; edge >= 0; edge--) {
    const tail = from[edge];
    const tip = to[edge];
    arcOf[edge] = NONE;
    if (tail === tip || excluded[tail] !== 0 || excluded[tip] !== 0) continue;
    const low = Math.min(tail, tip);
    arcOf[edge] = firstEdge[low];
    firstEdge[low] = edge;
  }

  const first = new Int32Array(nodeCount + 1);
  const lastNeighbour = new Int32Array(nodeCount).fill(NONE);
  for (let low = 0; low < nodeCount; low++) {
    for (let edge = firstEdge[low]; edge !== NONE; edge = arcOf[edge]) {
      const high = from[edge] + to[edge] - low;
      if (lastNeighbour[high] === low) continue;
      lastNeighbour[high] = low;
      first[low + 1]++;
      first[high + 1]++;
    }
  }
  for (let node = 0; node < nodeCount; node++) first[node + 1] += first[node];

  const head = new Int32Array(first[nodeCount]);
  const reverse = new Int32Array(head.length);
  const free = first.slice();
  lastNeighbour.fill(NONE);
  for (let low = 0; low < nodeCount; low++) {
    for (let edge = firstEdge[low]; edge !== NONE; ) {
      const high = from[edge] + to[edge] - low;
      if (lastNeighbour[high] !== low) {
        lastNeighbour[high] = low;
        const up = free[low]++;
        const down = free[high]++;
        head[up] = high;
        head[down] = low;
        reverse[up] = down;
        reverse[down] = up;
      }
      const next = arcOf[edge];
      arcOf[edge] = from[edge] === high ? free[high] - 1 : reverse[free[high] - 1];
      edge = next;
    }
  }
  return { nodeCount, first, head, reverse, residual: new Float64Array(head.length), arcOf };
}
