// The total weight of each node's direct and indirect successors, by passing bit sets backwards, 32 successors at a
// time. It is exact up to 4,096 weighted nodes. Beyond that an even sample stands for them all, which keeps the time at
// O(128 × links).
import type { Precedence } from '@netplan/graph/internal/network';

const LARGEST_SAMPLE = 4096;
const WORD = 32;

/** For each byte of a word and each value of that byte, the weight of the nodes whose bits are set. */
function fillByteWeights(table: Float64Array, nodes: Int32Array, weight: Float64Array): void {
  for (let byte = 0; byte < 4; byte++) {
    for (let value = 1; value < 256; value++) {
      const bit = 31 - Math.clz32(value);
      const position = 8 * byte + bit;
      const added = position < nodes.length ? weight[nodes[position]] : 0;
      table[256 * byte + value] = table[256 * byte + value - (1 << bit)] + added;
    }
  }
}

export function successorWeight({ nodeCount, order, successors }: Precedence, weight: Float64Array): Float64Array {
  const { first, node: successor } = successors;
  const weighted = order.filter((node) => weight[node] > 0);
  const stride = Math.max(1, Math.ceil(weighted.length / LARGEST_SAMPLE));
  const sample = weighted.filter((_, position) => position % stride === 0);

  const total = new Float64Array(nodeCount);
  const reached = new Int32Array(nodeCount);
  const table = new Float64Array(4 * 256);
  for (let offset = 0; offset < sample.length; offset += WORD) {
    const nodes = sample.subarray(offset, offset + WORD);
    fillByteWeights(table, nodes, weight);
    reached.fill(0);
    for (let bit = 0; bit < nodes.length; bit++) reached[nodes[bit]] = 1 << bit;
    for (let rank = order.indexOf(nodes[nodes.length - 1]); rank >= 0; rank--) {
      const node = order[rank];
      let bits = 0;
      for (let link = first[node]; link < first[node + 1]; link++) bits |= reached[successor[link]];
      reached[node] |= bits;
      const low = table[bits & 255] + table[256 + ((bits >>> 8) & 255)];
      total[node] += stride * (low + table[512 + ((bits >>> 16) & 255)] + table[768 + (bits >>> 24)]);
    }
  }
  return total;
}
