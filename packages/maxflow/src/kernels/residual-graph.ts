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

/** A list per node of the edges that have it as their lower end. */
interface EdgesByLowerEnd {
  firstEdge: Int32Array;
  /** NONE at the end of a list, and for an edge that is in none. */
  nextEdge: Int32Array;
}

function listByLowerEnd({ from, to }: EdgeList, excluded: Int8Array, { firstEdge, nextEdge }: EdgesByLowerEnd): void {
  for (let edge = from.length - 1; edge >= 0; edge--) {
    const tail = from[edge];
    const tip = to[edge];
    nextEdge[edge] = NONE;
    if (tail === tip || excluded[tail] !== 0 || excluded[tip] !== 0) continue;
    const low = Math.min(tail, tip);
    nextEdge[edge] = firstEdge[low];
    firstEdge[low] = edge;
  }
}

function findRows({ nodeCount, from, to }: EdgeList, { firstEdge, nextEdge }: EdgesByLowerEnd): Int32Array {
  const first = new Int32Array(nodeCount + 1);
  const lastNeighbour = new Int32Array(nodeCount).fill(NONE);
  for (let low = 0; low < nodeCount; low++) {
    for (let edge = firstEdge[low]; edge !== NONE; edge = nextEdge[edge]) {
      const high = from[edge] + to[edge] - low;
      if (lastNeighbour[high] === low) continue;
      lastNeighbour[high] = low;
      first[low + 1]++;
      first[high + 1]++;
    }
    // All this node's neighbours have now been counted.
    first[low + 1] += first[low];
  }
  return first;
}

function fillRows({ from, to }: EdgeList, { firstEdge, nextEdge }: EdgesByLowerEnd, graph: ResidualGraph): void {
  const { nodeCount, head, reverse, arcOf } = graph;
  const free = graph.first.slice();
  const lastNeighbour = new Int32Array(nodeCount).fill(NONE);
  for (let low = 0; low < nodeCount; low++) {
    for (let edge = firstEdge[low], next = NONE; edge !== NONE; edge = next) {
      next = nextEdge[edge];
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
      arcOf[edge] = from[edge] === high ? free[high] - 1 : reverse[free[high] - 1];
    }
  }
}

/** Leaves out loops, and the edges of nodes that `excluded` marks. All residuals start at 0. O(nodes + edges). */
export function buildResidualGraph(edges: EdgeList, excluded: Int8Array): ResidualGraph {
  const { nodeCount } = edges;
  // An edge needs its link only until it has its arc, so the two share one array.
  const arcOf = new Int32Array(edges.from.length);
  const lists = { firstEdge: new Int32Array(nodeCount).fill(NONE), nextEdge: arcOf };
  listByLowerEnd(edges, excluded, lists);
  const first = findRows(edges, lists);
  const arcCount = first[nodeCount];
  const head = new Int32Array(arcCount);
  const graph = {
    nodeCount,
    first,
    head,
    reverse: new Int32Array(arcCount),
    residual: new Float64Array(arcCount),
    arcOf,
  };
  fillRows(edges, lists, graph);
  return graph;
}
