import { describe, expect, it } from 'vitest';
import { decomposeFlow, maxFlow } from '../src';
import { faultOf, network, randomNetwork } from './networks';

/** Checks that each piece is a simple walk, and adds the pieces up again. */
function recompose(net, pieces) {
  const flow = net.from.map(() => 0);
  for (const { nodes, edges, amount } of pieces) {
    expect(amount).toBeGreaterThan(1e-9);
    expect(new Set(nodes.slice(1)).size).toBe(edges.length);
    edges.forEach((edge, at) => {
      expect([net.from[edge], net.to[edge]].sort()).toEqual([nodes[at], nodes[at + 1]].sort());
      flow[edge] += net.from[edge] === nodes[at] ? amount : -amount;
    });
  }
  return flow;
}

describe('decomposeFlow', () => {
  it('splits any whole flow into pieces that add up to it', () => {
    for (let seed = 0; seed < 200; seed++) {
      const net = randomNetwork(seed);
      const { paths, cycles } = decomposeFlow(net, net.capacity);
      expect(recompose(net, [...paths, ...cycles])).toEqual(net.capacity);
      expect(cycles.every(({ nodes }) => nodes[0] === nodes.at(-1))).toBe(true);
    }
  });

  it.each([
    ['decimal', (amount) => amount / 10],
    ['irrational', Math.sqrt],
  ])('leaves no crumbs of a %s maximum flow', (_name, change) => {
    for (let seed = 0; seed < 150; seed++) {
      const whole = randomNetwork(seed, { nodes: 14, density: 6, most: 1000 });
      const net = { ...whole, capacity: whole.capacity.map(change), undirected: seed % 2 === 0 };
      const { flow, value } = maxFlow(net, 0, 1);
      const { paths, cycles } = decomposeFlow(net, flow);
      expect(paths.every(({ nodes }) => nodes[0] === 0 && nodes.at(-1) === 1)).toBe(true);
      expect(paths.reduce((sum, { amount }) => sum + amount, 0)).toBeCloseTo(value, 9);
      const again = recompose(net, [...paths, ...cycles]);
      expect(again.filter((amount, edge) => Math.abs(amount - flow[edge]) > 1e-9)).toEqual([]);
    }
  });

  it('refuses flow against a directed edge', () => {
    expect(faultOf(() => decomposeFlow(network(2, [[0, 1]]), [-1])).code).toBe('invalid-flow');
  });
});
