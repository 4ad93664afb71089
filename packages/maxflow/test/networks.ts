// Seeded networks, and checks that share no code with the package.
import { Random } from '@netplan/graph/internal/core';
import { expect } from 'vitest';

export function network(nodeCount, edges, more = {}) {
  const column = (index) => edges.map((edge) => edge[index]);
  return { nodeCount, from: column(0), to: column(1), capacity: column(2), ...more };
}

export function randomNetwork(seed, { nodes = 7, density = 3, most = 6, lower = 0, infinite = 0 } = {}) {
  const random = new Random(seed);
  const nodeCount = 2 + random.below(nodes - 1);
  const list = (make) => Array.from({ length: edgeCount }, (_, edge) => make(edge));
  const edgeCount = random.below(density * nodeCount + 1);
  const least = list(() => (random.fraction() < lower ? 1 + random.below(3) : 0));
  return {
    nodeCount,
    from: list(() => random.below(nodeCount)),
    to: list(() => random.below(nodeCount)),
    lower: least,
    capacity: list((edge) => (random.fraction() < infinite ? Infinity : least[edge] + random.below(most + 1))),
  };
}

export const lowerOf = (net, edge) => (net.undirected ? -net.capacity[edge] : (net.lower?.[edge] ?? 0));
export const nodesOf = (net) => Array.from({ length: net.nodeCount }, (_, node) => node);

export function subsets(items) {
  return Array.from({ length: 2 ** items.length }, (_, mask) => items.filter((_item, bit) => mask & (1 << bit)));
}

/** The most that can leave a set of nodes, net. */
export function mostOut(net, nodes) {
  const inside = new Set(nodes);
  let sum = 0;
  net.from.forEach((tail, edge) => {
    if (inside.has(tail) && !inside.has(net.to[edge])) sum += net.capacity[edge];
    if (!inside.has(tail) && inside.has(net.to[edge])) sum -= lowerOf(net, edge);
  });
  return sum;
}

export function others(net, nodes) {
  const inside = new Set(nodes);
  return nodesOf(net).filter((node) => !inside.has(node));
}

/** Checks the bounds, and returns each node's net outflow. */
export function outflows(net, flow) {
  const out = nodesOf(net).map(() => 0);
  expect(flow.length).toBe(net.from.length);
  expect(flow.every((amount, edge) => amount >= lowerOf(net, edge) && amount <= net.capacity[edge])).toBe(true);
  flow.forEach((amount, edge) => {
    out[net.from[edge]] += amount;
    out[net.to[edge]] -= amount;
  });
  return out;
}

export function expectFlow(net, sources, sinks, { flow, value }, tolerance = 0) {
  const out = outflows(net, flow);
  expect(others(net, [...sources, ...sinks]).filter((node) => Math.abs(out[node]) > tolerance)).toEqual([]);
  expect(Math.abs(sources.reduce((sum, node) => sum + out[node], 0) - value)).toBeLessThanOrEqual(tolerance);
}

/** A feasible flow that fills a cut is a maximum. */
export function expectMaximum(net, sources, sinks, result, tolerance = 0) {
  expectFlow(net, sources, sinks, result, tolerance);
  for (const side of [result.sourceSide, others(net, result.sinkSide)]) {
    const inside = new Set(side);
    expect(sources.every((node) => inside.has(node)) && !sinks.some((node) => inside.has(node))).toBe(true);
    expect(Math.abs(mostOut(net, side) - result.value)).toBeLessThanOrEqual(tolerance);
  }
}

export function faultOf(run) {
  try {
    run();
  } catch (error) {
    expect(error.name).toBe('NetplanError');
    return error;
  }
  throw new Error('Nothing was thrown.');
}
