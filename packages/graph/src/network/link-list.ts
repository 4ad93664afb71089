import type { Links } from './network';

/** Links as they are collected, before they are grouped by node. */
export class LinkList {
  count = 0;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly type: Uint8Array;
  readonly lag: Float64Array;
  readonly position: Int32Array;

  constructor(capacity: number) {
    this.from = new Int32Array(capacity);
    this.to = new Int32Array(capacity);
    this.type = new Uint8Array(capacity);
    this.lag = new Float64Array(capacity);
    this.position = new Int32Array(capacity);
  }

  add(from: number, to: number, type = 0, lag = 0, position = -1): void {
    const link = this.count++;
    this.from[link] = from;
    this.to[link] = to;
    // Most links are plain, and memory that is never written costs nothing.
    if (type !== 0) this.type[link] = type;
    if (lag !== 0) this.lag[link] = lag;
    this.position[link] = position;
  }

  /** The links in these rows of predecessors that pass the test, with room for `spare` more. */
  static from(rows: Links, keep: (from: number, to: number, slot: number) => boolean, spare = 0): LinkList {
    const { first, node, type, lag, position } = rows;
    const kept = new LinkList(node.length + spare);
    for (let to = 0; to + 1 < first.length; to++) {
      for (let slot = first[to]; slot < first[to + 1]; slot++) {
        if (keep(node[slot], to, slot)) kept.add(node[slot], to, type[slot], lag[slot], position[slot]);
      }
    }
    return kept;
  }

  /** Whether every link leads to a higher node, so that the nodes are in order as they are. */
  leadsForward(): boolean {
    const { count, from, to } = this;
    for (let link = 0; link < count; link++) if (from[link] >= to[link]) return false;
    return true;
  }

  predecessors(nodeCount: number): Links {
    return this.group(nodeCount, this.to, this.from);
  }

  successors(nodeCount: number): Links {
    return this.group(nodeCount, this.from, this.to);
  }

  private group(nodeCount: number, row: Int32Array, other: Int32Array): Links {
    const { count, type, lag, position } = this;
    const first = new Int32Array(nodeCount + 1);
    let isGrouped = true;
    for (let link = 0; link < count; link++) {
      first[row[link] + 1]++;
      if (link > 0 && row[link] < row[link - 1]) isGrouped = false;
    }
    for (let node = 0; node < nodeCount; node++) first[node + 1] += first[node];
    if (isGrouped && count === row.length) return { first, node: other, type, lag, position };

    const free = first.slice();
    const links: Links = {
      first,
      node: new Int32Array(count),
      type: new Uint8Array(count),
      lag: new Float64Array(count),
      position: new Int32Array(count),
    };
    for (let link = 0; link < count; link++) {
      const slot = free[row[link]]++;
      links.node[slot] = other[link];
      links.type[slot] = type[link];
      if (lag[link] !== 0) links.lag[slot] = lag[link];
      links.position[slot] = position[link];
    }
    return links;
  }
}
