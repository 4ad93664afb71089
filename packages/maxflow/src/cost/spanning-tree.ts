// A rooted spanning tree whose nodes are threaded in preorder, so that every subtree is one stretch of the thread.
import { NONE } from '../kernels/residual-graph';

export class SpanningTree {
  readonly root: number;
  readonly parent: Int32Array;
  /** The arc from each node up to its parent. An arc's reverse is `arc ^ 1`. */
  readonly upArc: Int32Array;
  /** The number of nodes in each subtree. */
  readonly size: Int32Array;
  /** The thread, which is a ring. */
  readonly next: Int32Array;
  private readonly previous: Int32Array;
  /** The last node of each subtree on the thread. */
  private readonly last: Int32Array;

  /** `order` holds every node but the root, parents first. The root is the last node. */
  constructor(order: Int32Array, parent: Int32Array, upArc: Int32Array) {
    const root = order.length;
    this.root = root;
    this.parent = parent;
    this.upArc = upArc;
    this.size = new Int32Array(root + 1).fill(1);
    this.next = new Int32Array(root + 1).fill(root);
    this.previous = new Int32Array(root + 1).fill(root);
    this.last = new Int32Array(root + 1).fill(NONE);
    // Each node goes on the thread right after its parent, so the first child to be placed ends up last.
    for (const node of order) {
      this.thread(node, this.next[parent[node]]);
      this.thread(parent[node], node);
    }
    for (let rank = root - 1; rank >= 0; rank--) {
      const node = order[rank];
      if (this.last[node] === NONE) this.last[node] = node;
      this.size[parent[node]] += this.size[node];
      this.last[parent[node]] = this.last[node];
    }
  }

  commonAncestor(a: number, b: number): number {
    const { parent, size } = this;
    while (a !== b) {
      if (size[a] < size[b]) a = parent[a];
      else b = parent[b];
    }
    return a;
  }

  /**
   * Cuts off the subtree of `top` and hangs it by its node `inner` from `outer`, along `arc`.
   * `apex` is the common ancestor of those two, above which no size changes.
   */
  rehang(top: number, inner: number, outer: number, arc: number, apex: number): void {
    const { parent, size, next, previous, last } = this;
    const count = size[top];
    const before = previous[top];
    const oldEnd = last[top];
    this.thread(before, next[oldEnd]);
    for (let node = parent[top]; node !== apex; node = parent[node]) size[node] -= count;
    for (let node = parent[top]; node !== NONE && last[node] === oldEnd; node = parent[node]) last[node] = before;

    const end = this.rethread(top, inner);
    this.turnPath(top, inner, outer, arc, end);
    this.thread(end, next[outer]);
    this.thread(outer, inner);
    for (let node = outer; node !== apex; node = parent[node]) size[node] += count;
    for (let node = outer; node !== NONE && last[node] === outer; node = parent[node]) last[node] = end;
  }

  private thread(node: number, after: number): void {
    this.next[node] = after;
    this.previous[after] = node;
  }

  /** Threads the subtree of `top` as seen from `inner`, each ancestor after its child. Returns the new last node. */
  private rethread(top: number, inner: number): number {
    const { parent, next, previous, last } = this;
    let end = last[inner];
    // The neighbours of the child's old stretch, read before the links to them are overwritten.
    let before = previous[inner];
    let after = next[end];
    for (let child = inner; child !== top; child = parent[child]) {
      const node = parent[child];
      const beforeNode = previous[node];
      this.thread(end, node);
      end = before;
      if (last[node] !== last[child]) {
        this.thread(end, after);
        end = last[node];
        after = next[end];
      }
      before = beforeNode;
    }
    return end;
  }

  /** Reverses the parents on the path from `inner` up to `top`. */
  private turnPath(top: number, inner: number, outer: number, arc: number, end: number): void {
    const { parent, upArc, size, last } = this;
    const count = size[top];
    for (let node = inner, above = outer, up = arc, outside = 0; above !== top; ) {
      const oldParent = parent[node];
      const oldArc = upArc[node];
      const oldSize = size[node];
      parent[node] = above;
      upArc[node] = up;
      size[node] = count - outside;
      last[node] = end;
      above = node;
      node = oldParent;
      up = oldArc ^ 1;
      outside = oldSize;
    }
  }
}
