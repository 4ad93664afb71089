// Two trees of tight arcs with room, one from the sources and one to the sink, kept from one augmentation to the
// next as in Boykov and Kolmogorov's maximum flow.
//
// A full arc cuts off a subtree, often a third of the critical network. Nobody tells its vertices: each finds out when
// it is next asked, by looking up the tree as far as a vertex that has been asked already.

/** The arcs that leave vertex `v` are those from `first[v]` up to `first[v + 1]`; each has a `mate` that runs back. */
export interface Arcs {
  first: Int32Array;
  head: Int32Array;
  mate: Int32Array;
  length: Float64Array;
  room: Float64Array;
  /** What has been sent along each arc; an unlimited room cannot tell. */
  sent: Float64Array;
  /** 0 for the arcs within a task. */
  isRule: Uint8Array;
}

const ROOT = -1;
const LOOSE = -2;

export class SearchTrees {
  /** The arc from each vertex to its parent; ROOT; or LOOSE if it is known to be in no tree. */
  private readonly up: Int32Array;
  private readonly parent: Int32Array;
  /** The generation in which each vertex joined its tree. A parent that joined later has been away and is no longer one. */
  private readonly joined: Int32Array;
  /** The last generation in which each vertex was seen to reach its root. */
  private readonly confirmed: Int32Array;
  /** Each augmentation begins a new generation. */
  private generation = 1;

  constructor(private readonly arcs: Arcs) {
    const vertices = arcs.first.length - 1;
    this.up = new Int32Array(vertices);
    this.parent = new Int32Array(vertices);
    this.joined = new Int32Array(vertices);
    this.confirmed = new Int32Array(vertices);
  }

  /** Starts again from the bare roots. */
  plant(roots: number[]): void {
    this.up.fill(LOOSE);
    this.generation++;
    for (const root of roots) this.attach(root, root, ROOT);
  }

  /** Hangs a loose vertex below one that is in a tree. */
  attach(vertex: number, parent: number, arcToParent: number): void {
    this.up[vertex] = arcToParent;
    this.parent[vertex] = parent;
    this.joined[vertex] = this.generation;
    this.confirmed[vertex] = this.generation;
  }

  /** Whether a vertex is in a tree: that of the sink if it moves, that of the sources if it stands still. */
  holds(vertex: number): boolean {
    const { up, parent, joined, confirmed, generation } = this;
    let top = vertex;
    while (confirmed[top] !== generation && up[top] >= 0 && joined[parent[top]] <= joined[top]) top = parent[top];
    if (confirmed[top] === generation || up[top] === ROOT) {
      for (let below = vertex; below !== top; below = parent[below]) confirmed[below] = generation;
      return true;
    }
    for (let below = vertex; below !== top; below = parent[below]) up[below] = LOOSE;
    up[top] = LOOSE;
    return false;
  }

  /** The vertices from a source to the sink, over an arc that bridges the trees. */
  pathOver(bridge: number): number[] {
    const { head, mate } = this.arcs;
    const toRoot = (from: number): number[] => {
      const path = [from];
      for (let vertex = from; this.up[vertex] !== ROOT; vertex = this.parent[vertex]) path.push(this.parent[vertex]);
      return path;
    };
    return toRoot(head[mate[bridge]]).reverse().concat(toRoot(head[bridge]));
  }

  /** The least room on the path over a bridge. */
  bottleneck(bridge: number): number {
    const { head, mate, room } = this.arcs;
    const { up, parent } = this;
    let least = room[bridge];
    for (let vertex = head[mate[bridge]]; up[vertex] !== ROOT; vertex = parent[vertex]) {
      least = Math.min(least, room[mate[up[vertex]]]);
    }
    for (let vertex = head[bridge]; up[vertex] !== ROOT; vertex = parent[vertex])
      least = Math.min(least, room[up[vertex]]);
    return least;
  }

  /** Sends flow along the path over a bridge, and cuts the trees at each arc that it fills. */
  augment(bridge: number, amount: number): void {
    const { head, mate } = this.arcs;
    const { up, parent } = this;
    this.generation++;
    this.send(bridge, amount);
    for (let vertex = head[mate[bridge]]; up[vertex] !== ROOT; vertex = parent[vertex]) {
      if (this.send(mate[up[vertex]], amount) === 0) up[vertex] = LOOSE;
    }
    for (let vertex = head[bridge]; up[vertex] !== ROOT; vertex = parent[vertex]) {
      if (this.send(up[vertex], amount) === 0) up[vertex] = LOOSE;
    }
  }

  /** Returns the room that is left. */
  private send(arc: number, amount: number): number {
    const { mate, room, sent } = this.arcs;
    sent[arc] += amount;
    room[mate[arc]] += amount;
    room[arc] -= amount;
    return room[arc];
  }
}
