import { Random } from '@netplan/graph/internal/core';
import { describe, expect, it } from 'vitest';
import { minCostFlow } from '../src';
import { faultOf, lowerOf, mostOut, network, nodesOf, others, outflows, randomNetwork } from './networks';

function randomProblem(seed, shape, price) {
  const net = randomNetwork(seed, shape);
  const random = new Random(-seed);
  const supply = nodesOf(net).map(() => random.below(5) - 2);
  supply[0] -= supply.reduce((sum, amount) => sum + amount);
  return { ...net, supply, cost: net.from.map(() => price(random)) };
}

/** Each status comes with evidence that proves it. */
function expectProven(net, result, tolerance = 0) {
  if (result.status === 'infeasible') {
    const supply = result.violatedCut.reduce((sum, node) => sum + net.supply[node], 0);
    const mostIn = mostOut(net, others(net, result.violatedCut));
    expect(supply > mostOut(net, result.violatedCut) || -supply > mostIn).toBe(true);
  } else if (result.status === 'unbounded') {
    const cycle = result.unboundedPath;
    expect(cycle.map((edge) => net.to[edge])).toEqual(cycle.map((_, at) => net.from[cycle[(at + 1) % cycle.length]]));
    expect(cycle.every((edge) => net.capacity[edge] === Infinity)).toBe(true);
    expect(cycle.reduce((sum, edge) => sum + net.cost[edge], 0)).toBeLessThan(0);
  } else {
    const { flow, potential } = result;
    expect(outflows(net, flow)).toEqual(net.supply);
    const canGain = flow.some((amount, edge) => {
      const drop = potential[net.from[edge]] - potential[net.to[edge]];
      const rising = (amount < 0 ? -1 : 1) * net.cost[edge] + drop;
      const falling = (amount <= 0 ? 1 : -1) * net.cost[edge] - drop;
      return (
        (amount < net.capacity[edge] && rising < -tolerance) || (amount > lowerOf(net, edge) && falling < -tolerance)
      );
    });
    expect(canGain).toBe(false);
    const cost = flow.reduce((sum, amount, edge) => sum + Math.abs(amount) * net.cost[edge], 0);
    expect(Math.abs(result.cost - cost)).toBeLessThanOrEqual(tolerance);
  }
}

describe('minCostFlow', () => {
  it('proves each of its answers on random networks', () => {
    const seen = new Set();
    for (let seed = 0; seed < 1200; seed++) {
      const shape = { nodes: seed % 10 === 0 ? 120 : 9, density: 9, lower: 0.05, infinite: seed % 2 ? 0.2 : 0 };
      const net = randomProblem(seed, shape, (random) => random.below(12) - 3);
      const result = minCostFlow(net);
      expectProven(net, result);
      seen.add(result.status);
    }
    expect(seen.size).toBe(3);
  });

  it.each([
    ['decimal', (random) => (random.below(900) - 100) / 100],
    ['irrational', (random) => Math.sqrt(random.below(900)) - 3],
  ])('handles %s costs', (_name, price) => {
    for (let seed = 0; seed < 200; seed++) {
      const net = randomProblem(seed, { nodes: 40, density: 12, infinite: 0.1 }, price);
      expectProven(net, minCostFlow(net), 1e-9);
    }
  });

  it('sends flow either way along undirected edges', () => {
    for (let seed = 0; seed < 200; seed++) {
      const net = { ...randomProblem(seed, { infinite: 0.2 }, (random) => random.below(5)), undirected: true };
      expectProven(net, minCostFlow(net));
    }
  });

  it('tells small costs apart beside enormous ones', () => {
    for (let seed = 0; seed < 300; seed++) {
      const net = randomProblem(seed, { nodes: 12, density: 10 }, (random) =>
        random.below(5) ? random.below(9) : 1e6,
      );
      const { status, flow } = minCostFlow({ ...net, cost: net.cost.map((cost) => (cost === 1e6 ? 1e30 : cost)) });
      if (status !== 'optimal') continue;
      expect(flow.reduce((sum, amount, edge) => sum + amount * net.cost[edge], 0)).toBe(minCostFlow(net).cost);
    }
  });

  it('adds decimals exactly, and forgives the rounding of computed supplies', () => {
    const net = network(
      3,
      [
        [0, 2, 1],
        [1, 2, 1],
      ],
      { cost: [0.1, 0.1] },
    );
    expect(minCostFlow({ ...net, supply: [0.1, 0.2, -0.3] })).toMatchObject({ cost: 0.03, flow: [0.1, 0.2] });
    expect(minCostFlow({ ...net, supply: [0.1, 0.2, -(0.1 + 0.2)] }).status).toBe('optimal');
    expect(minCostFlow({ ...net, supply: [0.1, 0.2, -0.3000001] }).status).toBe('infeasible');
  });

  it('says by how much supplies and demands differ', () => {
    const result = minCostFlow(network(2, [[0, 1, 9]], { cost: [1], supply: [2, -5] }));
    expect(result).toEqual({ status: 'infeasible', reason: expect.any(String), violatedCut: [0, 1] });
    expect(result.reason).toContain('by 3');
  });

  it('solves an empty network', () => {
    expect(minCostFlow(network(0, [], { cost: [] }))).toEqual({ status: 'optimal', cost: 0, flow: [], potential: [] });
  });

  it('refuses missing costs, and negative ones on undirected edges', () => {
    expect(faultOf(() => minCostFlow(network(2, [[0, 1, 1]]))).field).toBe('cost');
    expect(faultOf(() => minCostFlow(network(2, [[0, 1, 1]], { cost: [-1], undirected: true }))).code).toBe(
      'unsupported',
    );
  });
});

it('forgives the rounding of a computed capacity beside whole supplies', () => {
  const edge = { nodeCount: 2, from: [0], to: [1], cost: [1], supply: [4e7, -4e7] };
  expect(minCostFlow({ ...edge, capacity: [4e7 - 1e-8] }).status).toBe('optimal');
  expect(minCostFlow({ ...edge, capacity: [4e7 - 1e-3] }).status).toBe('infeasible');
});
