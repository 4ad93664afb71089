/** A binary heap of integers by a numeric key, least first; equal keys come out by rising item. */
export class MinHeap {
  size = 0;
  private keys: Float64Array;
  private items: Int32Array;

  /** The heap grows when it must; a good `capacity` avoids that. */
  constructor(capacity = 16) {
    this.keys = new Float64Array(Math.max(1, capacity));
    this.items = new Int32Array(Math.max(1, capacity));
  }

  /** Infinity when the heap is empty. */
  get topKey(): number {
    return this.size === 0 ? Infinity : this.keys[0];
  }

  get topItem(): number {
    return this.items[0];
  }

  clear(): void {
    this.size = 0;
  }

  push(item: number, key: number): void {
    if (this.size === this.keys.length) this.grow();
    const { keys, items } = this;
    let slot = this.size++;
    while (slot > 0) {
      const parent = (slot - 1) >> 1;
      if (keys[parent] < key || (keys[parent] === key && items[parent] <= item)) break;
      keys[slot] = keys[parent];
      items[slot] = items[parent];
      slot = parent;
    }
    keys[slot] = key;
    items[slot] = item;
  }

  /** Removes and returns the top item. The heap must not be empty. */
  pop(): number {
    const { keys, items } = this;
    const top = items[0];
    const size = --this.size;
    const key = keys[size];
    const item = items[size];
    let slot = 0;
    for (let child = 1; child < size; child = 2 * slot + 1) {
      const next = child + 1;
      if (next < size && (keys[next] < keys[child] || (keys[next] === keys[child] && items[next] < items[child]))) {
        child = next;
      }
      if (key < keys[child] || (key === keys[child] && item <= items[child])) break;
      keys[slot] = keys[child];
      items[slot] = items[child];
      slot = child;
    }
    keys[slot] = key;
    items[slot] = item;
    return top;
  }

  private grow(): void {
    const keys = new Float64Array(2 * this.size);
    const items = new Int32Array(2 * this.size);
    keys.set(this.keys);
    items.set(this.items);
    this.keys = keys;
    this.items = items;
  }
}
