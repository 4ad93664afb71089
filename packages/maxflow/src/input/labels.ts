// Kernels know nodes and edges by number. Labels translate to and from what the caller knows them by.
import { didYouMean, quote } from '@netplan/graph/internal/core';

export type Key = number | string;

export interface Labels {
  readonly count: number;
  key(index: number): Key;
  /** -1 for an unknown key. */
  indexOf(key: unknown): number;
  /** A sentence that helps with an unknown key. */
  hint(key: unknown): string;
  /** One number per item, in the shape that the caller expects. */
  amounts(values: ArrayLike<number>): number[] | Record<string, number>;
}

export class Numbered implements Labels {
  constructor(readonly count: number) {}

  key(index: number): number {
    return index;
  }

  indexOf(key: unknown): number {
    return typeof key === 'number' && Number.isInteger(key) && key >= 0 && key < this.count ? key : -1;
  }

  hint(): string {
    return this.count === 0 ? ' The network is empty.' : ` Nodes are numbered from 0 to ${this.count - 1}.`;
  }

  amounts(values: ArrayLike<number>): number[] {
    const list = new Array<number>(values.length);
    for (let index = 0; index < values.length; index++) list[index] = values[index];
    return list;
  }
}

export class Named implements Labels {
  readonly count: number;
  private indexes?: Map<string, number>;

  constructor(private readonly keys: string[]) {
    this.count = keys.length;
  }

  key(index: number): string {
    return this.keys[index];
  }

  /** Like graphology, reads the number 1 as the key "1". */
  indexOf(key: unknown): number {
    this.indexes ??= new Map(this.keys.map((name, index) => [name, index]));
    return typeof key === 'string' || typeof key === 'number' ? (this.indexes.get(`${key}`) ?? -1) : -1;
  }

  hint(key: unknown): string {
    return typeof key === 'string' ? didYouMean(key, this.keys) : '';
  }

  amounts(values: ArrayLike<number>): Record<string, number> {
    return Object.fromEntries(Array.from(values, (value, index) => [this.keys[index], value]));
  }
}

export function keysOf(labels: Labels, indexes: number[]): Key[] {
  return labels instanceof Numbered ? indexes : indexes.map((index) => labels.key(index));
}

const MAX_SPELLED_LIST = 12;

/** Keys as they appear in a sentence. */
export function spell(labels: Labels, indexes: number[], separator = ', '): string {
  const names = indexes.slice(0, MAX_SPELLED_LIST).map((index) => quote(labels.key(index)));
  if (indexes.length > names.length) names.push(`${indexes.length - names.length} more`);
  return names.join(separator);
}
