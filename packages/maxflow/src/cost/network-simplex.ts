// The primal network simplex method, with block search for the entering edge (Grigoriadis, 1986) and strongly
// feasible trees against cycling (Cunningham, 1976). No useful worst-case bound; in practice a few pivots per node.
// Costs must be whole, with sums along paths below 2⁵³. Amounts are only compared and subtracted, and may be any.
import type { EdgeList } from '../input/digraph';
import { NONE } from '../kernels/residual-graph';
import type { FirstTree } from './first-tree';
import { SpanningTree } from './spanning-tree';

const MIN_BLOCK = 10;

export class NetworkSimplex {
  /** The real edges, then for each node an artificial one that carries its excess to or from the root. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly cost: Float64Array;
  /** By arc: how much the flow of edge `e` can rise is at `2e`, and how much it can fall at `2e + 1`. */
  readonly residual: Float64Array;
  readonly potential: Float64Array;
  /** The way that the flow of an edge outside the tree is free to move: 1, -1, or 0 for neither. */
  private readonly direction: Int8Array;
  private readonly tree: SpanningTree;
  private readonly blockSize: number;
  private cursor = 0;

  constructor({ nodeCount, from, to }: EdgeList, capacity: Float64Array, start: FirstTree) {
    const size = from.length + nodeCount;
    this.from = new Int32Array(size);
    this.to = new Int32Array(size);
    this.from.set(from);
    this.to.set(to);
    this.cost = new Float64Array(size);
    this.residual = new Float64Array(2 * size);
    this.potential = new Float64Array(nodeCount + 1);
    this.direction = new Int8Array(size);
    this.blockSize = Math.max(MIN_BLOCK, Math.round(Math.sqrt(size)));
    for (let edge = 0; edge < from.length; edge++) {
      this.residual[2 * edge] = capacity[edge];
      this.direction[edge] = capacity[edge] > 0 ? 1 : 0;
    }
    this.tree = this.plant(start);
  }

  /** Loads the first tree's edges. The artificial edges of the other nodes stay shut. */
  private plant({ order, upEdge, load }: FirstTree): SpanningTree {
    const { from, to, residual } = this;
    const root = order.length;
    const parent = new Int32Array(root + 1).fill(NONE);
    const upArc = new Int32Array(root + 1);
    for (let node = 0, artificial = from.length - root; node < root; node++, artificial++) {
      const sends = load[node] >= 0;
      from[artificial] = sends ? node : root;
      to[artificial] = sends ? root : node;
      residual[2 * artificial] = Infinity;
      const edge = upEdge[node] === NONE ? artificial : upEdge[node];
      parent[node] = sends ? to[edge] : root;
      upArc[node] = sends ? 2 * edge : 2 * edge + 1;
      this.send(2 * edge, Math.abs(load[node]));
      this.direction[edge] = 0;
    }
    return new SpanningTree(order, parent, upArc);
  }

  /** Pivots until the flow is cheapest at the present costs, or returns the edges of a cycle that gains for ever. */
  optimise(): number[] | undefined {
    const { parent, upArc, next, root } = this.tree;
    for (let node = next[root]; node !== root; node = next[node]) {
      this.potential[node] = this.potential[parent[node]] - this.arcCost(upArc[node]);
    }
    for (let edge = this.enteringEdge(); edge !== NONE; edge = this.enteringEdge()) {
      if (!this.pivot(edge)) return this.cycleThrough(edge);
    }
    return undefined;
  }

  private arcCost(arc: number): number {
    return arc & 1 ? -this.cost[arc >> 1] : this.cost[arc >> 1];
  }

  /** The edge that saves most per unit in the next block that has any. */
  private enteringEdge(): number {
    const { from, to, cost, potential, direction, blockSize } = this;
    let best = NONE;
    let steepest = 0;
    for (let unseen = from.length; unseen > 0 && best === NONE; ) {
      const end = Math.min(from.length, this.cursor + blockSize);
      for (let edge = this.cursor; edge < end; edge++) {
        const slope = direction[edge] * (cost[edge] + potential[from[edge]] - potential[to[edge]]);
        if (slope < steepest) {
          steepest = slope;
          best = edge;
        }
      }
      unseen -= end - this.cursor;
      this.cursor = end === from.length ? 0 : end;
    }
    return best;
  }

  /** Sends flow round the cycle that the edge closes in the tree. False if nothing limits it. */
  private pivot(edge: number): boolean {
    const { residual, direction, tree } = this;
    const { parent, upArc } = tree;
    const rises = direction[edge] === 1;
    const arc = rises ? 2 * edge : 2 * edge + 1;
    const tail = rises ? this.from[edge] : this.to[edge];
    const tip = rises ? this.to[edge] : this.from[edge];
    const apex = tree.commonAncestor(tail, tip);

    // Of equally tight arcs the last from the apex leaves, which keeps the tree strongly feasible.
    let amount = residual[arc];
    let top = NONE;
    let isAboveTip = false;
    for (let node = tail; node !== apex; node = parent[node]) {
      if (residual[upArc[node] ^ 1] >= amount) continue;
      amount = residual[upArc[node] ^ 1];
      top = node;
    }
    for (let node = tip; node !== apex; node = parent[node]) {
      if (residual[upArc[node]] > amount) continue;
      amount = residual[upArc[node]];
      top = node;
      isAboveTip = true;
    }
    if (amount === Infinity) return false;
    if (amount > 0) {
      this.send(arc, amount);
      for (let node = tail; node !== apex; node = parent[node]) this.send(upArc[node] ^ 1, amount);
      for (let node = tip; node !== apex; node = parent[node]) this.send(upArc[node], amount);
    }

    direction[edge] = 0;
    const full = top === NONE ? arc : isAboveTip ? upArc[top] : upArc[top] ^ 1;
    direction[full >> 1] = full & 1 ? 1 : -1;
    if (top === NONE) return true;
    if (isAboveTip) this.exchange(top, tip, tail, arc ^ 1, apex);
    else this.exchange(top, tail, tip, arc, apex);
    return true;
  }

  private send(arc: number, amount: number): void {
    this.residual[arc] -= amount;
    this.residual[arc ^ 1] += amount;
  }

  /** Rehangs a subtree and shifts its potentials, so that the new tree arc has no reduced cost. */
  private exchange(top: number, inner: number, outer: number, arc: number, apex: number): void {
    const { potential, tree } = this;
    const { next } = tree;
    tree.rehang(top, inner, outer, arc, apex);
    const shift = potential[outer] - this.arcCost(arc) - potential[inner];
    for (let node = inner, left = tree.size[inner]; left > 0; left--, node = next[node]) potential[node] += shift;
  }

  private cycleThrough(edge: number): number[] {
    const { parent, upArc } = this.tree;
    const apex = this.tree.commonAncestor(this.from[edge], this.to[edge]);
    const climb = (start: number): number[] => {
      const edges: number[] = [];
      for (let node = start; node !== apex; node = parent[node]) edges.push(upArc[node] >> 1);
      return edges;
    };
    return climb(this.from[edge]).reverse().concat(edge, climb(this.to[edge]));
  }
}
