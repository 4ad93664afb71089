// A chained hash table on typed arrays. Looking ids up is most of the cost of indexing a large plan, and this is
// several times as fast as a Map there: it is sized once, and ids that differ in their last character are neighbours.

/** Finds a task's position from its id. */
export class IdIndex {
  private readonly ids: string[];
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  /** Random, so that no file can be made to collide. It changes no result. */
  private readonly seed = (Math.random() * 2 ** 30) | 0;

  constructor(capacity: number) {
    this.ids = new Array<string>(capacity).fill('');
    this.heads = new Int32Array(2 << (32 - Math.clz32(capacity))).fill(-1);
    this.next = new Int32Array(capacity);
  }

  /** Returns the position that already has this id, or -1 if the id is new. */
  add(id: string, position: number): number {
    const bucket = this.bucketOf(id);
    const earlier = this.find(id, bucket);
    if (earlier >= 0) return earlier;
    this.ids[position] = id;
    this.next[position] = this.heads[bucket];
    this.heads[bucket] = position;
    return -1;
  }

  /** -1 for an unknown id. */
  indexOf(id: string): number {
    return this.find(id, this.bucketOf(id));
  }

  [Symbol.iterator](): Iterator<string> {
    return this.ids.filter((id) => id !== '').values();
  }

  private find(id: string, bucket: number): number {
    let position = this.heads[bucket];
    while (position >= 0 && this.ids[position] !== id) position = this.next[position];
    return position;
  }

  private bucketOf(id: string): number {
    const last = id.length - 1;
    let hash = this.seed;
    for (let at = 0; at < last; at++) {
      hash = Math.imul(hash ^ id.charCodeAt(at), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return (hash + id.charCodeAt(last)) & (this.heads.length - 1);
  }
}
