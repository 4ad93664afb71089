import { Random } from '@netplan/graph/internal/core';
import { describe, expect, it } from 'vitest';
import { maxFlow } from '../src';
import { pseudoflow } from '../src/kernels/pseudoflow';
import { buildResidualGraph } from '../src/kernels/residual-graph';
import { searchTrees } from '../src/kernels/search-trees';
import { expectMaximum, network, randomNetwork } from './networks';

/** Whether the kernel conserved flow and left no path from an excess to a deficit. */
function isFinished({ nodeCount, first, head, residual }, loaded, before, after) {
  const reached = new Set();
  for (let node = 0; node < nodeCount; node++) {
    let sent = 0;
    for (let arc = first[node]; arc < first[node + 1]; arc++) sent += loaded[arc] - residual[arc];
    if (before[node] - sent !== after[node] || after[node] < Math.min(0, before[node])) return false;
    if (after[node] > 0) reached.add(node);
  }
  for (const node of reached) {
    for (let arc = first[node]; arc < first[node + 1]; arc++) if (residual[arc] > 0) reached.add(head[arc]);
  }
  return residual.every((room) => room >= 0) && [...reached].every((node) => after[node] >= 0);
}

describe.each([
  ['pseudoflow from flat labels', (graph, excess) => pseudoflow(graph, excess, 'flat')],
  ['pseudoflow from exact labels', (graph, excess) => pseudoflow(graph, excess, 'exact')],
  ['search trees', (graph, excess) => searchTrees(graph, excess, Infinity)],
  ['both in turn', (graph, excess) => searchTrees(graph, excess, 40) ?? pseudoflow(graph, excess, 'flat')],
])('%s', (_name, kernel) => {
  it('routes all the excess that can be routed', () => {
    for (let seed = 0; seed < 1500; seed++) {
      const net = randomNetwork(seed, { nodes: seed % 5 === 0 ? 300 : 12 });
      const random = new Random(seed);
      const graph = buildResidualGraph(net, new Int8Array(net.nodeCount));
      const loaded = graph.residual.map(() => Math.max(0, random.below(12) - 3));
      graph.residual.set(loaded);
      const before = new Float64Array(net.nodeCount).map(() =>
        random.below(1 + (seed % 7)) ? 0 : random.below(41) - 20,
      );
      const excess = before.slice();
      kernel(graph, excess);
      expect(isFinished(graph, loaded, before, excess), `seed ${seed}`).toBe(true);
    }
  });
});

describe('larger networks', () => {
  it('fills a cut of deep layered networks, cold and warm', () => {
    for (let seed = 0; seed < 12; seed++) {
      const random = new Random(seed);
      const [width, sink] = [20, 1201];
      const edges = [];
      for (let node = 1; node < sink; node++) {
        if (node <= width) edges.push([0, node, seed % 2 ? Infinity : 900]);
        const nextLayer = width * Math.ceil(node / width) + 1;
        for (let count = 0; count < 3; count++) {
          edges.push([node, Math.min(sink, nextLayer + random.below(width)), 1 + random.below(300)]);
        }
      }
      const net = network(sink + 1, edges);
      const cold = maxFlow(net, 0, sink);
      expectMaximum(net, [0], [sink], cold);
      for (const edge of cold.cutEdges.slice(-9)) net.capacity[edge] = random.below(600);
      expectMaximum(net, [0], [sink], maxFlow(net, 0, sink, { initialFlow: cold.flow }));
    }
  });

  it('overflows no stack on a long chain', () => {
    const edges = Array.from({ length: 100_000 }, (_, node) => [node, node + 1, node === 70_000 ? 2 : 5]);
    const { value, cutEdges } = maxFlow(network(100_001, edges), 0, 100_000);
    expect({ value, cutEdges }).toEqual({ value: 2, cutEdges: [70_000] });
  });
});
