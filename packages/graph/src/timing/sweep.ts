// Label correcting for networks with cycles (Bellman and Ford), in sweeps that change direction each time (Yen, 1970).
// Only nodes whose neighbours have moved are visited again. O(nodes × links) at worst, and a few sweeps in practice.
import type { Links } from '../network/network';

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => number): Map<number, Item[]> {
  const groups = new Map<number, Item[]>();
  for (const item of items) if (groups.get(keyOf(item))?.push(item) === undefined) groups.set(keyOf(item), [item]);
  return groups;
}

export function neighbours({ first, node: other }: Links, node: number): Int32Array {
  return other.subarray(first[node], first[node + 1]);
}

/** `visit` marks the nodes that need another visit. Yields after each sweep that leaves any. */
export function* sweeps(order: Int32Array, visit: (node: number, isStale: Uint8Array) => void): Generator<number> {
  const isStale = new Uint8Array(order.length).fill(1);
  for (let round = 0; ; round++) {
    for (let step = 0; step < order.length; step++) {
      const node = order[round % 2 === 0 ? step : order.length - 1 - step];
      if (!isStale[node]) continue;
      isStale[node] = 0;
      visit(node, isStale);
    }
    if (!isStale.includes(1)) return;
    yield round;
  }
}
