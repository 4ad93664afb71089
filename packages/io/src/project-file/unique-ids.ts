/** Hands out the names that people know as ids, with a number after any that is taken. */
export class UniqueIds {
  private readonly copies = new Map<string, number>();

  take(wanted: string): string {
    let id = wanted;
    let copy = this.copies.get(wanted) ?? 1;
    while (this.copies.has(id)) id = `${wanted} (${++copy})`;
    this.copies.set(id, 1).set(wanted, copy);
    return id;
  }
}
