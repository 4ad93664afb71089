// A stable bottom-up merge sort of nodes by a key, O(n log n), without the call per comparison of `Array.sort`.

/** Runs of this length are sorted by insertion, which is quick on the nearly sorted lists of a search. */
const RUN = 32;

/** Sorts `list` into `sorted` by falling `key`, and backwards among equal keys. `spare` is as long as the list. */
export function sortFalling(list: Int32Array, key: ArrayLike<number>, sorted: Int32Array, spare: Int32Array): void {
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
