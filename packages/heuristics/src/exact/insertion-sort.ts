/** Sorts items by rising key. An insertion sort, for orders that change little between calls. */
export function insertionSort(order: Int32Array, key: Int32Array | Float64Array): void {
  for (let index = 1; index < order.length; index++) {
    const item = order[index];
    let slot = index;
    for (; slot > 0 && key[order[slot - 1]] > key[item]; slot--) order[slot] = order[slot - 1];
    order[slot] = item;
  }
}
