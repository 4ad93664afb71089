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
    this.type[link] = type;
    this.lag[link] = lag;
    this.position[link] = position;
  }

  /** Keeps the links that pass the test, in their order. */
  filter(keep: (from: number, to: number) => boolean): void {
    const { count, from, to, type, lag, position } = this;
    this.count = 0;
    for (let link = 0; link < count; link++) {
      if (keep(from[link], to[link])) this.add(from[link], to[link], type[link], lag[link], position[link]);
    }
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
    for (let link = 0; link < count; link++) first[row[link]]++;
    for (let node = 0; node < nodeCount; node++) first[node + 1] += first[node];
    const links: Links = {
      first,
      node: new Int32Array(count),
      type: new Uint8Array(count),
      lag: new Float64Array(count),
      position: new Int32Array(count),
    };
    for (let link = count - 1; link >= 0; link--) {
      const slot = --first[row[link]];
      links.node[slot] = other[link];
      links.type[slot] = type[link];
      links.lag[slot] = lag[link];
      links.position[slot] = position[link];
    }
    return links;
  }
}
