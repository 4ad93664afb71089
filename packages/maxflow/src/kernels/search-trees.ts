// The Boykov-Kolmogorov algorithm ("An experimental comparison of min-cut/max-flow algorithms", 2004): two forests, one
// grown from the excesses and one from the deficits, and repaired after each augmenting path. O(nodes² arcs × flow) at
// worst. It is very fast where paths are short and very slow where they are not, so it runs on a budget.
// Amounts must be whole, and their sums below 2⁵³.
import { NONE, type ResidualGraph } from './residual-graph';

/** A node's forest is 1 for that of the excesses, -1 for that of the deficits, or this. */
const FREE = 0;
/** In place of the arc to a parent. */
const ROOT = -1;
const ORPHAN = -2;
const UNROOTED = 2 ** 30;

class SearchTrees {
  private readonly forest: Int8Array;
  /** The arc from each node to its parent. */
  private readonly upArc: Int32Array;
  /** The depth that each node had at its `stamp`, counted in augmentations. */
  private readonly depth: Int32Array;
  private readonly stamp: Int32Array;
  /** A ring of the nodes at which a forest may grow. */
  private readonly active: Int32Array;
  private readonly isActive: Uint8Array;
  private readonly orphans: Int32Array;
  private front = 0;
  private activeCount = 0;
  private orphanCount = 0;
  private now = 0;
  private work = 0;

  constructor(
    private readonly graph: ResidualGraph,
    private readonly excess: Float64Array,
  ) {
    const { nodeCount } = graph;
    this.forest = new Int8Array(nodeCount);
    this.upArc = new Int32Array(nodeCount).fill(ROOT);
    this.depth = new Int32Array(nodeCount);
    this.stamp = new Int32Array(nodeCount);
    this.active = new Int32Array(nodeCount);
    this.isActive = new Uint8Array(nodeCount);
    this.orphans = new Int32Array(nodeCount);
    for (let node = 0; node < nodeCount; node++) {
      if (excess[node] === 0) continue;
      this.forest[node] = excess[node] > 0 ? 1 : -1;
      this.activate(node);
    }
  }

  run(budget: number): Int8Array | undefined {
    const { active, isActive, forest } = this;
    while (this.activeCount > 0) {
      const node = active[this.front];
      const bridge = forest[node] === FREE ? NONE : this.grow(node);
      if (bridge === NONE) {
        isActive[node] = 0;
        this.activeCount--;
        if (++this.front === active.length) this.front = 0;
        continue;
      }
      this.now++;
      this.augment(bridge);
      while (this.orphanCount > 0 && this.work <= budget) this.adopt(this.orphans[--this.orphanCount]);
      if (this.work > budget) return undefined;
    }
    return forest;
  }

  private activate(node: number): void {
    if (this.isActive[node] === 1) return;
    this.isActive[node] = 1;
    const slot = this.front + this.activeCount++;
    this.active[slot < this.active.length ? slot : slot - this.active.length] = node;
  }

  /** Claims the node's free neighbours, until it finds an arc from the excesses' forest to the deficits'. */
  private grow(node: number): number {
    const { forest, upArc, depth, stamp } = this;
    const { first, head, reverse, residual } = this.graph;
    const own = forest[node];
    this.work += first[node + 1] - first[node];
    for (let arc = first[node], end = first[node + 1]; arc < end; arc++) {
      const other = head[arc];
      if (forest[other] === own) continue;
      const along = own === 1 ? arc : reverse[arc];
      if (residual[along] === 0) continue;
      if (forest[other] !== FREE) return along;
      forest[other] = own;
      upArc[other] = reverse[arc];
      depth[other] = depth[node] + 1;
      stamp[other] = stamp[node];
      this.activate(other);
    }
    return NONE;
  }

  private augment(bridge: number): void {
    const { head, reverse, residual } = this.graph;
    const tail = head[reverse[bridge]];
    const amount = Math.min(residual[bridge], this.bottleneck(tail, 1), this.bottleneck(head[bridge], -1));
    residual[bridge] -= amount;
    residual[reverse[bridge]] += amount;
    this.send(tail, 1, amount);
    this.send(head[bridge], -1, amount);
  }

  private bottleneck(leaf: number, own: number): number {
    const { upArc } = this;
    const { head, reverse, residual } = this.graph;
    let min = Infinity;
    let node = leaf;
    for (let arc = upArc[node]; arc !== ROOT; arc = upArc[node]) {
      min = Math.min(min, residual[own === 1 ? reverse[arc] : arc]);
      node = head[arc];
      this.work++;
    }
    return Math.min(min, own * this.excess[node]);
  }

  private send(leaf: number, own: number, amount: number): void {
    const { upArc, excess } = this;
    const { head, reverse, residual } = this.graph;
    let node = leaf;
    for (let arc = upArc[node]; arc !== ROOT; arc = upArc[node]) {
      const along = own === 1 ? reverse[arc] : arc;
      residual[own === 1 ? arc : reverse[arc]] += amount;
      residual[along] -= amount;
      if (residual[along] === 0) this.abandon(node);
      node = head[arc];
    }
    excess[node] -= own * amount;
    if (excess[node] === 0) this.abandon(node);
  }

  private abandon(node: number): void {
    this.upArc[node] = ORPHAN;
    this.orphans[this.orphanCount++] = node;
  }

  /** Gives an orphan the shallowest parent that still has a root, or sets it free. */
  private adopt(orphan: number): void {
    const { forest } = this;
    const { first, head, reverse, residual } = this.graph;
    const own = forest[orphan];
    let best = NONE;
    let min = UNROOTED;
    this.work += first[orphan + 1] - first[orphan];
    for (let arc = first[orphan], end = first[orphan + 1]; arc < end && min > 0; arc++) {
      if (forest[head[arc]] !== own || residual[own === 1 ? reverse[arc] : arc] === 0) continue;
      const depth = this.measureDepth(head[arc]);
      if (depth >= min) continue;
      min = depth;
      best = arc;
    }
    if (best === NONE) {
      this.release(orphan);
      return;
    }
    this.upArc[orphan] = best;
    this.depth[orphan] = min + 1;
    this.stamp[orphan] = this.now;
  }

  /** Stamps the way, so that it is walked only once for each augmentation. */
  private measureDepth(start: number): number {
    const { upArc, depth, stamp, now } = this;
    const { head } = this.graph;
    let steps = 0;
    let top = start;
    for (; stamp[top] !== now && upArc[top] >= 0; top = head[upArc[top]]) steps++;
    this.work += steps;
    if (upArc[top] === ORPHAN) return UNROOTED;
    const total = upArc[top] === ROOT ? steps : steps + depth[top];
    for (let node = start, below = total; node !== top; node = head[upArc[node]]) {
      stamp[node] = now;
      depth[node] = below--;
    }
    return total;
  }

  private release(orphan: number): void {
    const { forest, upArc } = this;
    const { first, head, reverse, residual } = this.graph;
    const own = forest[orphan];
    forest[orphan] = FREE;
    for (let arc = first[orphan], end = first[orphan + 1]; arc < end; arc++) {
      const other = head[arc];
      if (forest[other] !== own) continue;
      if (residual[own === 1 ? reverse[arc] : arc] > 0) this.activate(other);
      if (upArc[other] === reverse[arc]) this.abandon(other);
    }
  }
}

/**
 * Moves excess (positive) to deficits (negative). If that is done within about `budget` steps, returns each node's
 * forest: 1 if an excess can reach it, -1 if it can reach a deficit, and otherwise 0.
 */
export function searchTrees(graph: ResidualGraph, excess: Float64Array, budget: number): Int8Array | undefined {
  return new SearchTrees(graph, excess).run(budget);
}
