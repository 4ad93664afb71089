/** Finds a task's position from its id. */
export class IdIndex {
  private readonly positions = new Map<string, number>();

  /** Returns the position that already has this id, or -1 if the id is new. */
  add(id: string, position: number): number {
    const earlier = this.indexOf(id);
    if (earlier < 0) this.positions.set(id, position);
    return earlier;
  }

  /** -1 for an unknown id. */
  indexOf(id: string): number {
    return this.positions.get(id) ?? -1;
  }

  [Symbol.iterator](): Iterator<string> {
    return this.positions.keys();
  }
}
