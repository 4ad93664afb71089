// The primal-dual method of Fulkerson and Kelley, made incremental.
//
// A sink is pulled towards earlier times. Every event either stands still or moves with the sink, and the arcs between
// the two sides are the cut. When an arc with room is about to be squeezed below its length, one of its ends changes
// sides or, if the sources hold one end and the sink the other, flow is sent and the price of going on rises.
//
// - The flow and the search trees are kept, and an event changes sides only when pushed, so a task with float costs
//   nothing until that float is used up.
// - Times are shifted lazily, by one clock, and the arcs across the cut wait in a heap for the moment they get tight.
//
// The work depends on the number of augmentations and on how many events each one moves across the cut, and not on the
// size of the durations. Memory is linear.
import { MinHeap } from '@netplan/graph/core';
import type { ResidualNetwork } from './residual-network';
import { NO_TREE, SearchTrees, SINK_TREE, SOURCE_TREE } from './search-trees';

/** Called for each stretch over which the sink moves, while the cut and the price are those of the stretch. */
export type MoveListener = (from: number, to: number) => void;

export class Sweep {
  /** The flow into the sink: what it costs to move it by one unit. */
  price = 0;
  /** Once the sink can move no further: a path of events, from a source to the sink, that no price shortens. */
  blockingPath: number[] | undefined;
  readonly moving: Uint8Array;

  private clock = 0;
  private sources: number[] = [];
  private sink = 0;
  private augmentationsSinceMove = 0;
  private readonly trees: SearchTrees;
  /** Arcs across the cut, by the earliest clock at which they can be tight. That bound survives changes of side. */
  private readonly waiting = new MinHeap();
  private readonly isWaiting: Uint8Array;
  /** A ring of the events that changed sides and whose arcs have not been looked at since. */
  private readonly pending: Int32Array;
  private readonly isPending: Uint8Array;
  private pendingFirst = 0;
  private pendingCount = 0;
  /** The events that changed sides since `takeChanges`. */
  private readonly changes: Int32Array;
  private readonly hasChanged: Uint8Array;
  private changeCount = 0;

  /** `base` holds times that suit every arc with room. From now on it is a moving event's time plus the clock. */
  constructor(
    readonly arcs: ResidualNetwork,
    private readonly base: Float64Array,
    private readonly tolerance: number,
  ) {
    this.trees = new SearchTrees(arcs, base, tolerance);
    this.moving = new Uint8Array(base.length);
    this.isWaiting = new Uint8Array(arcs.head.length);
    this.pending = new Int32Array(base.length);
    this.isPending = new Uint8Array(base.length);
    this.changes = new Int32Array(base.length);
    this.hasChanged = new Uint8Array(base.length);
  }

  timeOf(event: number): number {
    return this.base[event] - this.moving[event] * this.clock;
  }

  /** Visits the events that changed sides since the last call. */
  takeChanges(visit: (event: number) => void): void {
    while (this.changeCount > 0) {
      const event = this.changes[--this.changeCount];
      this.hasChanged[event] = 0;
      visit(event);
    }
  }

  /** Pulls `sink` to the time `limit`, as cheaply as possible, while `sources` stay. False if it gets stuck before. */
  pull(sources: number[], sink: number, limit: number, onMove?: MoveListener): boolean {
    this.sources = sources;
    this.sink = sink;
    this.price = 0;
    this.replant();
    while (this.timeOf(sink) > limit + this.tolerance) {
      this.settle();
      if (this.blockingPath !== undefined) return false;
      const next = Math.min(this.waiting.topKey, this.base[sink] - limit);
      onMove?.(this.timeOf(sink), this.base[sink] - next);
      this.clock = next;
      this.augmentationsSinceMove = 0;
    }
    return true;
  }

  /** Leaves only the sink moving, so that the next search is breadth first from there. */
  private replant(): void {
    const { moving } = this;
    for (let event = 0; event < moving.length; event++) if (moving[event]) this.changeSide(event);
    this.isPending.fill(0);
    this.pendingCount = 0;
    this.trees.plant(this.sources, this.sink);
    this.changeSide(this.sink);
  }

  /** Works until no tight arc with room leads from a still event to a moving one. */
  private settle(): void {
    const { waiting, pending } = this;
    while (this.blockingPath === undefined) {
      if (this.pendingCount > 0) {
        const event = pending[this.pendingFirst];
        if (++this.pendingFirst === pending.length) this.pendingFirst = 0;
        this.pendingCount--;
        this.isPending[event] = 0;
        this.scan(event);
      } else if (waiting.topKey <= this.clock + this.tolerance) {
        const arc = waiting.pop();
        this.isWaiting[arc] = 0;
        this.examine(arc, this.arcs.head[this.arcs.mate[arc]], this.arcs.head[arc]);
      } else return;
    }
  }

  private scan(event: number): void {
    const { first, head, mate } = this.arcs;
    const { moving, isPending } = this;
    const side = moving[event];
    // An event that is pending again has changed sides meanwhile, and will be scanned afresh.
    for (let arc = first[event], end = first[event + 1]; arc < end && !isPending[event]; arc++) {
      const other = head[arc];
      if (moving[other] === side) continue;
      if (side) this.examine(mate[arc], other, event);
      else this.examine(arc, event, other);
    }
  }

  /** Sees to it that an arc does not stop the sink now, and is looked at again before it could. */
  private examine(arc: number, tail: number, head: number): void {
    const { moving, base, trees } = this;
    const { room, length, mate } = this.arcs;
    while (moving[head] > moving[tail] && room[arc] > 0 && this.blockingPath === undefined) {
      const tightAt = base[head] - base[tail] - length[arc];
      if (tightAt > this.clock + this.tolerance) {
        if (!this.isWaiting[arc]) this.waiting.push(arc, tightAt);
        this.isWaiting[arc] = 1;
        return;
      }
      if (trees.tree[head] === NO_TREE) {
        if (trees.tree[tail] === SOURCE_TREE) trees.attach(head, SOURCE_TREE, mate[arc]);
        this.changeSide(head);
      } else if (trees.tree[tail] === NO_TREE) {
        trees.attach(tail, SINK_TREE, arc);
        this.changeSide(tail);
      } else this.augment(arc);
    }
  }

  private augment(bridge: number): void {
    const amount = this.trees.augment(bridge);
    if (amount === Infinity) {
      this.blockingPath = this.trees.pathOver(bridge);
      return;
    }
    this.price += amount;
    // Kept trees promise no bound on the number of augmentations; shortest paths do (Edmonds and Karp).
    if (++this.augmentationsSinceMove > this.arcs.head.length) this.replant();
  }

  private changeSide(event: number): void {
    const { pending } = this;
    this.base[event] += this.moving[event] ? -this.clock : this.clock;
    this.moving[event] ^= 1;
    if (!this.hasChanged[event]) {
      this.hasChanged[event] = 1;
      this.changes[this.changeCount++] = event;
    }
    if (this.isPending[event]) return;
    this.isPending[event] = 1;
    const slot = this.pendingFirst + this.pendingCount++;
    pending[slot < pending.length ? slot : slot - pending.length] = event;
  }
}
