// Push-relabel with partial augmentations (Goldberg, "The partial augment-relabel algorithm for the maximum flow
// problem", 2008): highest label first, with the gap heuristic and global relabelling. O(nodes² √arcs).
// Amounts must be whole, and their sums below 2⁵³.
import { NONE, type ResidualGraph } from './residual-graph';

const RELABELS_PER_NODE = 1;

class PushRelabel {
  /** At most the distance to a deficit; `nodeCount` once none can be reached. */
  private readonly label: Int32Array;
  private readonly current: Int32Array;
  private readonly firstAt: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private readonly firstActive: Int32Array;
  private readonly nextActive: Int32Array;
  private readonly queue: Int32Array;
  private highest = 0;
  private highestActive = 0;
  private relabels = 0;

  constructor(
    private readonly graph: ResidualGraph,
    private readonly excess: Float64Array,
  ) {
    const size = graph.nodeCount + 1;
    this.label = new Int32Array(size);
    this.current = new Int32Array(size);
    this.firstAt = new Int32Array(size);
    this.next = new Int32Array(size);
    this.previous = new Int32Array(size);
    this.firstActive = new Int32Array(size);
    this.nextActive = new Int32Array(size);
    this.queue = new Int32Array(size);
  }

  run(): void {
    const { firstActive, nextActive } = this;
    const { nodeCount } = this.graph;
    this.relabelAll();
    while (this.highestActive >= 0) {
      const node = firstActive[this.highestActive];
      if (node === NONE) {
        this.highestActive--;
        continue;
      }
      firstActive[this.highestActive] = nextActive[node];
      this.discharge(node);
      if (this.relabels > RELABELS_PER_NODE * nodeCount) this.relabelAll();
    }
  }

  private discharge(start: number): void {
    const { label, current, excess } = this;
    const { nodeCount, first, head, reverse, residual } = this.graph;
    while (excess[start] > 0) {
      const level = label[start];
      let lowest = nodeCount;
      let arc = current[start];
      for (const end = first[start + 1]; arc < end; arc++) {
        const other = head[arc];
        if (residual[arc] === 0 || label[other] >= level) continue;
        const amount = Math.min(excess[start], residual[arc]);
        residual[arc] -= amount;
        residual[reverse[arc]] += amount;
        excess[start] -= amount;
        if (excess[other] <= 0 && excess[other] + amount > 0) this.activate(other);
        excess[other] += amount;
        if (excess[start] === 0) {
          current[start] = arc;
          return;
        }
      }
      for (let arc = first[start], end = first[start + 1]; arc < end; arc++) {
        if (residual[arc] === 0 || label[head[arc]] >= lowest) continue;
        lowest = label[head[arc]];
        current[start] = arc;
      }
      this.relabels++;
      this.leave(start);
      if (this.firstAt[level] === NONE) {
        this.closeGap(level);
        lowest = nodeCount;
      }
      if (lowest + 1 >= nodeCount) {
        label[start] = nodeCount;
        return;
      }
      this.enter(start, lowest + 1);
    }
  }

  private activate(node: number): void {
    const level = this.label[node];
    this.nextActive[node] = this.firstActive[level];
    this.firstActive[level] = node;
    if (level > this.highestActive) this.highestActive = level;
  }

  private enter(node: number, level: number): void {
    const after = this.firstAt[level];
    this.label[node] = level;
    this.next[node] = after;
    this.previous[node] = NONE;
    if (after !== NONE) this.previous[after] = node;
    this.firstAt[level] = node;
    if (level > this.highest) this.highest = level;
  }

  private leave(node: number): void {
    const before = this.previous[node];
    const after = this.next[node];
    if (before === NONE) this.firstAt[this.label[node]] = after;
    else this.next[before] = after;
    if (after !== NONE) this.previous[after] = before;
  }

  private closeGap(gap: number): void {
    const { label, firstAt, next } = this;
    for (let level = gap + 1; level <= this.highest; level++) {
      for (let node = firstAt[level]; node !== NONE; node = next[node]) label[node] = this.graph.nodeCount;
      firstAt[level] = NONE;
      this.firstActive[level] = NONE;
    }
    this.highest = gap - 1;
  }

  private relabelAll(): void {
    const { label, current, queue, excess } = this;
    const { nodeCount, first, head, reverse, residual } = this.graph;
    label.fill(nodeCount);
    this.firstAt.fill(NONE);
    this.firstActive.fill(NONE);
    this.highest = 0;
    this.highestActive = -1;
    this.relabels = 0;
    let size = 0;
    for (let node = 0; node < nodeCount; node++) {
      if (excess[node] >= 0) continue;
      label[node] = 0;
      queue[size++] = node;
    }
    for (let index = 0; index < size; index++) {
      const node = queue[index];
      this.enter(node, label[node]);
      if (excess[node] > 0) this.activate(node);
      current[node] = first[node];
      for (let arc = first[node], end = first[node + 1]; arc < end; arc++) {
        const other = head[arc];
        if (label[other] < nodeCount || residual[reverse[arc]] === 0) continue;
        label[other] = label[node] + 1;
        queue[size++] = other;
      }
    }
  }
}

/** Moves excess (positive) to deficits (negative) until no excess can reach a deficit. */
export function pushRelabel(graph: ResidualGraph, excess: Float64Array): void {
  new PushRelabel(graph, excess).run();
}
