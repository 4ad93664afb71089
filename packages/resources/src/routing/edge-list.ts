import type { FlowNetwork } from '@netplan/maxflow';

/** A flow network while it is built. */
export class EdgeList {
  readonly from: number[] = [];
  readonly to: number[] = [];
  readonly capacity: number[] = [];
  readonly lower: number[] = [];

  constructor(readonly nodeCount: number) {}

  /** Returns the edge's number. */
  add(from: number, to: number, lower = 0, capacity = Infinity): number {
    this.to.push(to);
    this.lower.push(lower);
    this.capacity.push(capacity);
    return this.from.push(from) - 1;
  }

  get arrays(): FlowNetwork {
    const { nodeCount, from, to, capacity, lower } = this;
    return { nodeCount, from, to, capacity, lower };
  }
}
