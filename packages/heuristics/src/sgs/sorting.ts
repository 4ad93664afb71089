// Sorts of a list of all nodes into `sorted`, by falling `key` and backwards among equal keys, without the call per
// comparison of `Array.sort`.

/** Runs of this length are sorted by insertion, which is quick on the nearly sorted lists of a search. */
const RUN = 32;

/** A counting sort of whole keys from 0 to `max`, O(n + max). `tally` is longer than `max`. */
export function countFalling(
  list: Int32Array,
  key: ArrayLike<number>,
  max: number,
  sorted: Int32Array,
  tally: Int32Array,
): void {
  const count = list.length;
  tally.fill(0, 0, max + 1);
  for (let node = 0; node < count; node++) tally[key[node] | 0]++;
  for (let time = max | 0, total = 0; time >= 0; time--) {
    total += tally[time];
    tally[time] = total;
  }
  for (let rank = 0; rank < count; rank++) {
    const node = list[rank];
    sorted[--tally[key[node] | 0]] = node;
  }
}

/** A bottom-up merge sort, O(n log n). `spare` is as long as the list. */
export function mergeFalling(list: Int32Array, key: ArrayLike<number>, sorted: Int32Array, spare: Int32Array): void {
  const count = list.length;
  for (let rank = 0; rank < count; rank++) {
    const node = list[count - 1 - rank];
    const runStart = rank - (rank % RUN);
    let slot = rank;
    for (; slot > runStart && key[sorted[slot - 1]] < key[node]; slot--) sorted[slot] = sorted[slot - 1];
    sorted[slot] = node;
  }
  let from = sorted;
  let to = spare;
  for (let width = RUN; width < count; width *= 2) {
    for (let begin = 0; begin < count; begin += 2 * width) {
      const middle = Math.min(begin + width, count);
      const end = Math.min(middle + width, count);
      for (let slot = begin, left = begin, right = middle; slot < end; slot++) {
        const takeLeft = right === end || (left < middle && key[from[left]] >= key[from[right]]);
        to[slot] = takeLeft ? from[left++] : from[right++];
      }
    }
    const merged = to;
    to = from;
    from = merged;
  }
  if (from !== sorted) sorted.set(from);
}
