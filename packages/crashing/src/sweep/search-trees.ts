// Two trees of tight arcs with room, one from the sources and one to the sink, kept from one augmentation to the
// next as in Boykov and Kolmogorov's maximum flow. An event cut off from its root looks for another parent, and
// leaves the tree only if there is none.
import type { ResidualNetwork } from './residual-network';

export const NO_TREE = 0;
export const SOURCE_TREE = 1;
export const SINK_TREE = 2;

const ROOT = -1;
const ORPHAN = -2;

export class SearchTrees {
  readonly tree: Uint8Array;
  /** The arc from each event to its parent. */
  private readonly up: Int32Array;
  /** The last augmentation after which each event was seen to reach its root. */
  private readonly rootedAt: Int32Array;
  private readonly orphans: Int32Array;
  private orphanCount = 0;
  private augmentations = 0;

  /** The two ends of a tree arc stand still or move together, so `base` tells whether an arc in a tree is tight. */
  constructor(
    private readonly arcs: ResidualNetwork,
    private readonly base: Float64Array,
    private readonly tolerance: number,
  ) {
    this.tree = new Uint8Array(base.length);
    this.up = new Int32Array(base.length);
    this.rootedAt = new Int32Array(base.length);
    this.orphans = new Int32Array(base.length);
  }

  /** Starts again from the bare roots. */
  plant(sources: number[], sink: number): void {
    this.tree.fill(NO_TREE);
    for (const source of sources) this.attach(source, SOURCE_TREE, ROOT);
    this.attach(sink, SINK_TREE, ROOT);
  }

  attach(event: number, tree: number, arcToParent: number): void {
    this.tree[event] = tree;
    this.up[event] = arcToParent;
  }

  /** The events from a source to the sink, over an arc that bridges the trees. */
  pathOver(bridge: number): number[] {
    const { head, mate } = this.arcs;
    const toRoot = (event: number): number[] => {
      const path = [event];
      for (let arc = this.up[event]; arc !== ROOT; arc = this.up[head[arc]]) path.push(head[arc]);
      return path;
    };
    return toRoot(head[mate[bridge]]).reverse().concat(toRoot(head[bridge]));
  }

  /** Fills the path over a bridge and returns the amount sent. If that is Infinity, nothing changes. */
  augment(bridge: number): number {
    const { head, mate, room } = this.arcs;
    const { up } = this;
    const tail = head[mate[bridge]];
    let amount = room[bridge];
    for (let arc = up[tail]; arc !== ROOT; arc = up[head[arc]]) amount = Math.min(amount, room[mate[arc]]);
    for (let arc = up[head[bridge]]; arc !== ROOT; arc = up[head[arc]]) amount = Math.min(amount, room[arc]);
    if (amount === Infinity) return amount;

    room[bridge] -= amount;
    room[mate[bridge]] += amount;
    this.send(tail, amount);
    this.send(head[bridge], amount);
    this.augmentations++;
    while (this.orphanCount > 0) {
      const orphan = this.orphans[--this.orphanCount];
      if (!this.adopt(orphan)) this.release(orphan);
    }
    return amount;
  }

  /** Sends flow between an event and its root. Orphans nearest the root come out first. */
  private send(from: number, amount: number): void {
    const { head, mate, room } = this.arcs;
    const { up } = this;
    const towardsRoot = this.tree[from] === SINK_TREE;
    for (let event = from, arc = up[from]; arc !== ROOT; event = head[arc], arc = up[event]) {
      const forward = towardsRoot ? arc : mate[arc];
      room[forward] -= amount;
      room[mate[forward]] += amount;
      if (room[forward] === 0) this.orphan(event);
    }
  }

  private orphan(event: number): void {
    this.up[event] = ORPHAN;
    this.orphans[this.orphanCount++] = event;
  }

  private adopt(orphan: number): boolean {
    const { first, head, mate, length, room } = this.arcs;
    const { tree, up, base, tolerance } = this;
    const own = tree[orphan];
    for (let arc = first[orphan], end = first[orphan + 1]; arc < end; arc++) {
      const other = head[arc];
      if (tree[other] !== own || up[other] === mate[arc]) continue;
      if (Math.abs(base[other] - base[orphan] - length[arc]) > tolerance) continue;
      if (room[own === SINK_TREE ? arc : mate[arc]] === 0 || !this.reachesRoot(other)) continue;
      up[orphan] = arc;
      return true;
    }
    return false;
  }

  private reachesRoot(from: number): boolean {
    const { head } = this.arcs;
    const { up, rootedAt, augmentations } = this;
    let top = from;
    for (; rootedAt[top] !== augmentations && up[top] !== ROOT; top = head[up[top]]) {
      if (up[top] === ORPHAN) return false;
    }
    for (let event = from; event !== top; event = head[up[event]]) rootedAt[event] = augmentations;
    return true;
  }

  private release(orphan: number): void {
    const { first, head, mate } = this.arcs;
    const { tree, up } = this;
    tree[orphan] = NO_TREE;
    for (let arc = first[orphan], end = first[orphan + 1]; arc < end; arc++) {
      if (up[head[arc]] === mate[arc] && tree[head[arc]] !== NO_TREE) this.orphan(head[arc]);
    }
  }
}
