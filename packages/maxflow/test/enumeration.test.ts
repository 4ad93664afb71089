import { describe, expect, it } from 'vitest';
import { maxFlow, minCut, minFlow } from '../src';
import { expectFlow, expectMaximum, mostOut, nodesOf, others, randomNetwork, subsets } from './networks';

function terminals(net, seed) {
  return net.nodeCount >= 5 && seed % 3 === 0
    ? [
        [0, 2],
        [1, 3],
      ]
    : [[0], [1]];
}

/** Hoffman's condition on every set of inner nodes. */
const isViolated = (net, nodes) => mostOut(net, nodes) < 0 || mostOut(net, others(net, nodes)) < 0;

/** The least cut round `sources`, and the smallest side on either hand, by trying all cuts. */
function leastCut(net, sources, sinks) {
  const sides = subsets(others(net, [...sources, ...sinks])).map((inner) => [...sources, ...inner]);
  const value = Math.min(...sides.map((side) => mostOut(net, side)));
  const best = sides.filter((side) => mostOut(net, side) === value);
  return {
    value,
    near: nodesOf(net).filter((node) => best.every((side) => side.includes(node))),
    far: nodesOf(net).filter((node) => !best.some((side) => side.includes(node))),
  };
}

describe.each([
  ['plain', {}, false],
  ['undirected', { density: 2, infinite: 0.1 }, true],
  ['infinite', { infinite: 0.4 }, false],
  ['bounded', { lower: 0.2, infinite: 0.1, density: 5 }, false],
])('%s networks against all their cuts', (_name, shape, undirected) => {
  const cases = Array.from({ length: 400 }, (_, seed) => {
    const net = { ...randomNetwork(seed, shape), undirected };
    const [sources, sinks] = terminals(net, seed);
    const isFeasible = !subsets(others(net, [...sources, ...sinks])).some((nodes) => isViolated(net, nodes));
    return { net, sources, sinks, isFeasible };
  });

  it('gives the maximum flow and both extreme cuts, or the evidence that there is none', () => {
    for (const { net, sources, sinks, isFeasible } of cases) {
      const result = maxFlow(net, sources, sinks);
      const { flow: _flow, ...cut } = result;
      expect(minCut(net, sources, sinks)).toEqual(cut);
      const { value, near, far } = leastCut(net, sources, sinks);
      if (!isFeasible) {
        expect(result.status).toBe('infeasible');
        expect(isViolated(net, result.violatedCut)).toBe(true);
        expect(result.violatedCut.some((node) => [...sources, ...sinks].includes(node))).toBe(false);
      } else if (value === Infinity) {
        expect(result).toEqual({ status: 'unbounded', reason: expect.any(String), unboundedPath: expect.any(Array) });
        let node = [net.from, net.to].map((ends) => ends[result.unboundedPath[0]]).find((end) => sources.includes(end));
        for (const edge of result.unboundedPath) {
          expect(net.capacity[edge]).toBe(Infinity);
          expect(undirected ? [net.from[edge], net.to[edge]] : [net.from[edge]]).toContain(node);
          node = net.from[edge] + net.to[edge] - node;
        }
        expect(sinks).toContain(node);
      } else {
        expect(result).toMatchObject({ status: 'optimal', value, sourceSide: near, sinkSide: far });
        expectMaximum(net, sources, sinks, result);
      }
    }
  });

  it('gives the minimum flow', () => {
    for (const { net, sources, sinks } of cases.filter(({ isFeasible }) => isFeasible)) {
      const result = minFlow(net, sources, sinks);
      const { value, near, far } = leastCut(net, sinks, sources);
      expect(result.status).toBe(value === Infinity ? 'unbounded' : 'optimal');
      if (value === Infinity) continue;
      expect(result).toMatchObject({ value: 0 - value, sourceSide: far, sinkSide: near });
      expectFlow(net, sources, sinks, result);
    }
  });

  it('reaches the same answer from any initial flow', () => {
    for (const { net, sources, sinks } of cases) {
      const initialFlow = net.from.map((tail, edge) => ((7 * edge + tail) % 9) - 1.5);
      const { status, value, sourceSide, sinkSide } = maxFlow(net, sources, sinks);
      const warm = maxFlow(net, sources, sinks, { initialFlow });
      expect([warm.status, warm.value, warm.sourceSide, warm.sinkSide]).toEqual([status, value, sourceSide, sinkSide]);
      if (status === 'optimal') expectMaximum(net, sources, sinks, warm);
    }
  });

  it.each([10, 1000, 3, 21, 1e15])('keeps the cuts when all amounts are divided by %d', (divisor) => {
    for (const { net, sources, sinks } of cases.slice(0, 150)) {
      const divide = (amounts) => amounts.map((amount) => amount / divisor);
      const { status, value, sourceSide, sinkSide } = maxFlow(net, sources, sinks);
      const small = maxFlow({ ...net, capacity: divide(net.capacity), lower: divide(net.lower) }, sources, sinks);
      expect(small).toMatchObject(status === 'optimal' ? { value: value / divisor, sourceSide, sinkSide } : { status });
    }
  });
});
