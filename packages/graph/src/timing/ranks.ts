// Sorting by time where many times are equal, as in any schedule: only the distinct ones, found by hashing, are compared.
// O(n + d log d) for d distinct times.

export interface Ranks {
  /** The distinct times, rising. */
  distinct: Float64Array;
  /** Per given time, its place among those. */
  rank: Int32Array;
}

const GOLDEN_RATIO = 0x9e3779b1;

export function ranksOf(times: Float64Array): Ranks {
  const shift = Math.clz32(times.length | 1) - 1;
  /** Per slot, the number of a distinct time, counted from 1. */
  const table = new Int32Array(2 ** (32 - shift));
  const found = new Float64Array(times.length + 1);
  const bits = new Int32Array(found.buffer);
  const rank = new Int32Array(times.length);
  let count = 0;
  const slotOf = (time: number): number => {
    found[0] = time + 0;
    let slot = Math.imul(bits[0] ^ bits[1] ^ (bits[1] >>> 15), GOLDEN_RATIO) >>> shift;
    while (table[slot] !== 0 && found[table[slot]] !== time) slot = (slot + 1) & (table.length - 1);
    return slot;
  };
  for (let index = 0; index < times.length; index++) {
    const slot = slotOf(times[index]);
    if (table[slot] === 0) {
      table[slot] = ++count;
      found[count] = found[0];
    }
    rank[index] = table[slot];
  }
  const distinct = found.slice(1, count + 1).sort();
  const placeOf = new Int32Array(count + 1);
  for (let place = 0; place < count; place++) placeOf[table[slotOf(distinct[place])]] = place;
  for (let index = 0; index < rank.length; index++) rank[index] = placeOf[rank[index]];
  return { distinct, rank };
}

/** The positions of the times in rising order, equal ones as they come. */
export function risingOrder(times: Float64Array): Int32Array {
  const { distinct, rank } = ranksOf(times);
  const next = new Int32Array(distinct.length + 1);
  for (let index = 0; index < rank.length; index++) next[rank[index] + 1]++;
  for (let place = 0; place < distinct.length; place++) next[place + 1] += next[place];
  const order = new Int32Array(rank.length);
  for (let index = 0; index < rank.length; index++) order[next[rank[index]]++] = index;
  return order;
}
