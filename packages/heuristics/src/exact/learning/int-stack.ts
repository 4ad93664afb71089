/** A copy with room for at least `length` items. */
export function enlarged(items: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(Math.max(length, 2 * items.length));
  larger.set(items);
  return larger;
}

/** A growing stack of 32-bit integers. `items` is replaced when it grows. */
export class IntStack {
  items: Int32Array = new Int32Array(16);
  size = 0;

  push(item: number): void {
    if (this.size === this.items.length) this.items = enlarged(this.items, 0);
    this.items[this.size++] = item;
  }

  pop(): number {
    return this.items[--this.size];
  }
}
