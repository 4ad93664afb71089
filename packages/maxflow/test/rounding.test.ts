import { Random } from '@netplan/graph/internal/core';
import { describe, expect, it } from 'vitest';
import { maxFlow } from '../src';
import { expectMaximum, faultOf, network, nodesOf, others, randomNetwork, subsets } from './networks';

describe('rounding', () => {
  it('does not move the cut of decimal capacities', () => {
    const net = network(5, [
      [0, 1, 1.5],
      [0, 2, 2.5],
      [1, 2, 0.7],
      [2, 1, 0.1],
      [1, 3, 3],
      [1, 4, 0.2],
      [2, 4, 1.1],
      [3, 4, 4],
    ]);
    expect(maxFlow(net, 0, 4)).toMatchObject({ value: 2.7, sourceSide: [0, 2] });
  });

  it.each([1, Math.PI, 2 ** 63, 1e300, Number.MAX_VALUE, Infinity])('sees that 0.1 + 0.2 is 0.3 beside %d', (other) => {
    const net = network(4, [
      [0, 1, 0.1],
      [0, 1, 0.2],
      [1, 2, other],
      [2, 3, 0.3],
    ]);
    expect(maxFlow(net, 0, 3)).toMatchObject({
      value: 0.3,
      flow: [0.1, 0.2, 0.3, 0.3],
      sourceSide: [0],
      sinkSide: [3],
    });
  });

  it.each([1e-12, 1e-18, 1 / 999983])('keeps ties between decimals beside %d', (tiny) => {
    for (let tenths = 2; tenths < 400; tenths++) {
      const capacity = [1 / 7, 1 / 999979, tiny, 1.1, tenths / 10, (tenths + 11) / 10];
      const net = { nodeCount: 3, from: [2, 2, 2, 0, 0, 1], to: [0, 0, 0, 1, 1, 2], capacity };
      expect(maxFlow(net, 0, 2)).toMatchObject({ sourceSide: [0], sinkSide: [2] });
    }
  });

  it('gives the same cuts from a warm start with irrational capacities', () => {
    for (let seed = 0; seed < 150; seed++) {
      const net = randomNetwork(seed, { nodes: 30, density: 6, most: 1000 });
      net.capacity = net.capacity.map(Math.sqrt);
      const initialFlow = maxFlow(net, 0, 1).flow;
      net.capacity = net.capacity.map((amount, edge) => (edge % 5 === 0 ? amount / Math.E : amount));
      const warm = maxFlow(net, 0, 1, { initialFlow });
      expectMaximum(net, [0], [1], warm, 1e-11);
      expect(warm.sourceSide).toEqual(maxFlow(net, 0, 1).sourceSide);
    }
  });

  it('keeps small flows between huge capacities', () => {
    const net = network(4, [
      [0, 1, 2 ** 63],
      [1, 2, 1],
      [1, 2, 2],
      [2, 3, 2 ** 63],
    ]);
    expect(maxFlow(net, 0, 3)).toMatchObject({ value: 3, flow: [3, 1, 2, 3], cutEdges: [1, 2] });
  });

  it('finds the exact cuts when capacities span hundreds of bits', () => {
    for (let seed = 0; seed < 400; seed++) {
      const random = new Random(seed);
      const net = randomNetwork(seed, { density: 5 });
      net.capacity = net.capacity.map((amount) => amount * 2 ** [0, 30, 61, 200, 900][random.below(5)]);
      const capacityOf = (side) =>
        net.capacity
          .filter((_, edge) => side.includes(net.from[edge]) && !side.includes(net.to[edge]))
          .reduce((sum, amount) => sum + BigInt(amount), 0n);
      const sides = subsets(others(net, [0, 1])).map((inner) => [0, ...inner]);
      const [least] = sides.map(capacityOf).sort((a, b) => Number(a - b));
      const best = sides.filter((side) => capacityOf(side) === least);
      const result = maxFlow(net, 0, 1);
      expect(result.sourceSide, `seed ${seed}`).toEqual(
        nodesOf(net).filter((node) => best.every((side) => side.includes(node))),
      );
      expectMaximum(net, [0], [1], result, 1e-15 * Number(least));
    }
  });

  it.each([1, 1e-20, 1e-310, 1e290])('does not stall on irrational capacities near %d', (size) => {
    for (let seed = 0; seed < 60; seed++) {
      const net = randomNetwork(seed, { nodes: 60, density: 8, most: 1000 });
      net.capacity = net.capacity.map((amount) => Math.sqrt(amount) * size);
      expectMaximum(net, [0], [1], maxFlow(net, 0, 1), 1e-11 * size);
    }
  });

  it('refuses a value that no number can hold', () => {
    const net = network(2, [
      [0, 1, Number.MAX_VALUE],
      [0, 1, Number.MAX_VALUE],
    ]);
    expect(faultOf(() => maxFlow(net, 0, 1)).code).toBe('too-large');
  });
});
