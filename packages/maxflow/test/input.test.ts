import { MultiGraph } from 'graphology';
import { describe, expect, it } from 'vitest';
import { decomposeFlow, maxFlow, minCostFlow, minCut, minFlow } from '../src';
import { faultOf, network } from './networks';

function pipes() {
  const graph = new MultiGraph();
  graph.addNode('spring', { supply: 4 });
  graph.addNode('tank');
  graph.addNode('town', { supply: -4 });
  graph.addDirectedEdgeWithKey('main', 'spring', 'tank', { capacity: 3, cost: 1, lower: 2 });
  graph.addDirectedEdgeWithKey('__proto__', 'spring', 'tank', { capacity: 2, cost: 5 });
  graph.addUndirectedEdgeWithKey('canal', 'town', 'tank', { capacity: 9, cost: 1 });
  graph.addDirectedEdgeWithKey('loop', 'town', 'town', { capacity: 1, cost: 1 });
  return graph;
}

describe('graphology graphs', () => {
  it('keys the flow by edge, and leaves the graph as it was', () => {
    const graph = pipes();
    const result = maxFlow(graph, 'spring', 'town');
    expect(result).toMatchObject({ value: 5, sourceSide: ['spring'], cutEdges: ['main', '__proto__'] });
    expect(JSON.stringify(result.flow)).toBe('{"main":3,"__proto__":2,"canal":-5,"loop":0}');
    expect(graph.export()).toEqual(pipes().export());
    expect(decomposeFlow(graph, result.flow).paths[0]).toEqual({
      nodes: ['spring', 'tank', 'town'],
      edges: ['main', 'canal'],
      amount: 3,
    });
  });

  it('reads attributes by name or by function', () => {
    const getEdgeLower = () => 0;
    expect(minCut(pipes(), 'spring', ['town'], { getEdgeCapacity: 'cost', getEdgeLower }).value).toBe(1);
    expect(maxFlow(pipes(), 'spring', 'town', { getEdgeCapacity: (_edge, { capacity }) => 2 * capacity }).value).toBe(
      10,
    );
  });

  it('starts warm from a flow of other edges', () => {
    expect(maxFlow(pipes(), 'spring', 'town', { initialFlow: { main: 8, gone: 1 } }).value).toBe(5);
  });

  it('writes only through assign, and only an answer', () => {
    const graph = pipes();
    maxFlow.assign(graph, 'spring', 'town');
    minFlow.assign(graph, 'spring', 'town', { flowAttribute: 'least' });
    expect(minCostFlow.assign(graph, { flowAttribute: 'cheapest' }).cost).toBe(12);
    expect(minCostFlow.assign(graph, { getNodeSupply: () => 1 }).status).toBe('infeasible');
    expect(graph.getEdgeAttributes('canal')).toMatchObject({ flow: -5, least: -2, cheapest: -4 });
  });

  it('names every edge without a usable capacity', () => {
    const graph = pipes();
    graph.removeEdgeAttribute('main', 'capacity');
    graph.setEdgeAttribute('loop', 'capacity', '3');
    const { faults } = faultOf(() => maxFlow(graph, 'spring', 'town'));
    expect(faults.map(({ code, ids }) => [code, ...ids])).toEqual([
      ['missing-field', 'main'],
      ['invalid-value', 'loop'],
    ]);
    expect(faults[0].message).toContain('"main" ("spring" → "tank")');
  });

  it('suggests the node or the option that was meant', () => {
    expect(faultOf(() => maxFlow(pipes(), 'sprign', 'town')).message).toContain('Did you mean "spring"?');
    const options = { getEdgeCapacty: 'cost' };
    expect(faultOf(() => maxFlow.assign(pipes(), 'spring', 'town', options)).message).toContain('"getEdgeCapacity"?');
  });
});

describe('arrays', () => {
  const good = network(3, [
    [0, 1, 2],
    [1, 2, 1],
  ]);

  it('takes typed arrays without changing them, and terminals from the network', () => {
    const typed = () => ({
      nodeCount: 3,
      from: Int32Array.of(0, 1),
      to: Uint8Array.of(1, 2),
      capacity: Float64Array.of(2.5, 1),
      lower: Float64Array.of(0.5, 0),
      sources: [0],
      sinks: [2],
    });
    const net = typed();
    const initialFlow = Float64Array.of(2, 2);
    expect(maxFlow(net, undefined, undefined, { initialFlow }).flow).toEqual([1, 1]);
    expect([net, initialFlow]).toEqual([typed(), Float64Array.of(2, 2)]);
  });

  it.each([
    [{ capacity: [2, -1] }, 'invalid-value', 'capacity[1]'],
    [{ capacity: [NaN, 1] }, 'invalid-value', 'capacity[0]'],
    [{ capacity: [2, null] }, 'invalid-value', 'capacity[1]'],
    [{ capacity: [2, undefined] }, 'missing-field', 'capacity[1]'],
    [{ capacity: [2] }, 'invalid-value', 'capacity'],
    [{ capacity: undefined }, 'missing-field', 'capacity'],
    [{ lower: [3, 0] }, 'invalid-value', 'lower[0]'],
    [{ lower: [1, 0], undirected: true }, 'unsupported', 'lower[0]'],
    [{ lowr: [1, 0] }, 'unknown-field', 'lowr'],
    [{ supply: [1, 0, -1] }, 'unsupported', 'supply'],
    [{ to: [1, 3] }, 'unknown-id', 'to[1]'],
    [{ from: [0.5, 1] }, 'unknown-id', 'from[0]'],
    [{ from: '01' }, 'invalid-value', 'from'],
    [{ nodeCount: -1 }, 'invalid-value', 'nodeCount'],
    [{ nodeCount: 1e12 }, 'too-large', undefined],
  ])('refuses %j', (change, code, field) => {
    expect(faultOf(() => maxFlow({ ...good, ...change }, 0, 2))).toMatchObject({ code, field });
  });

  it.each([
    [0, 0, 'conflicting-fields'],
    [0, 3, 'unknown-id'],
    ['0', 2, 'unknown-id'],
    [[], 2, 'missing-field'],
    [0, undefined, 'missing-field'],
  ])('refuses the terminals %j and %j', (source, sink, code) => {
    expect(faultOf(() => maxFlow(good, source, sink)).code).toBe(code);
  });

  it('refuses what is no network, and what only a graph can use', () => {
    for (const input of [undefined, null, 3, 'graph', []])
      expect(faultOf(() => maxFlow(input, 0, 1)).code).toBe('invalid-value');
    expect(faultOf(() => maxFlow(good, 0, 2, { getEdgeCapacity: 'width' })).code).toBe('invalid-option');
    expect(faultOf(() => maxFlow.assign(good, 0, 2)).code).toBe('invalid-value');
  });
});

describe('input that would give a wrong answer in silence', () => {
  const path = { nodeCount: 3, from: [0, 1], to: [1, 2], capacity: [1, 1] };

  it('refuses sources and sinks in place of supplies', () => {
    const fault = faultOf(() => minCostFlow({ ...path, cost: [1, 1], sources: [0], sinks: [2] }));
    expect(fault).toMatchObject({ code: 'unsupported', field: 'supply' });
  });

  it('refuses a capacity that would vanish beside an enormous one', () => {
    expect(faultOf(() => maxFlow({ ...path, capacity: [1e300, 1e-300] }, 0, 2)).code).toBe('too-large');
    expect(maxFlow({ ...path, capacity: [Infinity, 1e-300] }, 0, 2).value).toBe(1e-300);
  });
});
