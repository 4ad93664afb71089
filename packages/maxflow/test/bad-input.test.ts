import { DirectedGraph } from 'graphology';
import { expect, it } from 'vitest';
import { decomposeFlow, heaviestFront, maxFlow, minCostFlow, minCut, minFlow, NetplanError } from '../src';

const ODD = [undefined, null, NaN, Infinity, -Infinity, -1, 0, 0.5, 1e308, 5e-324, 1n, '', '__proto__', true, [], {}];

/** Copies of a value in which one part, or the whole, is something odd. */
function spoilt(value) {
  const isPlain = Array.isArray(value) || value?.constructor === Object;
  const inner = Object.entries(isPlain ? value : {}).flatMap(([key, part]) =>
    spoilt(part).map((odd) => (Array.isArray(value) ? value.with(+key, odd) : { ...value, [key]: odd })),
  );
  return [...ODD, ...inner];
}

const edges = { nodeCount: 3, from: [0, 1], to: [1, 2], capacity: [3, 2], lower: [0, 1], undirected: false };
const graph = DirectedGraph.from({
  nodes: ['s', 't'].map((key) => ({ key, attributes: { weight: 1 } })),
  edges: [{ key: 'e', source: 's', target: 't', attributes: { capacity: 2, cost: 1 } }],
});
const plan = {
  resources: [{ id: 'crew', capacity: 2 }],
  tasks: [
    { id: 'A', duration: 2, uses: { crew: 1 } },
    { id: 'B', duration: 1, after: [{ task: 'A', type: 'SS', lag: 1 }] },
  ],
};

it.each([
  ['maxFlow', maxFlow, [edges, [0], 2, { initialFlow: [1, 1] }]],
  ['minCut', minCut, [{ ...edges, sources: [0], sinks: [2] }]],
  ['minFlow', minFlow, [edges, 0, [2], {}]],
  ['minCostFlow', minCostFlow, [{ ...edges, cost: [1, 1e308], supply: [1, 0, -1] }, {}]],
  ['decomposeFlow', decomposeFlow, [edges, [2, 2]]],
  ['heaviestFront', heaviestFront, [{ ...edges, weight: [1, 2, 3] }, {}]],
  ['maxFlow.assign', maxFlow.assign, [graph, 's', 't', { initialFlow: { e: 1 }, flowAttribute: 'f' }]],
  ['minCostFlow.assign', minCostFlow.assign, [graph, { getEdgeCost: 'cost', getNodeSupply: 'supply' }]],
  ['decomposeFlow of a graph', decomposeFlow, [graph, { e: 1 }]],
  ['heaviestFront of a graph', heaviestFront, [graph, { getNodeWeight: 'weight' }]],
  ['heaviestFront by resource', heaviestFront, [plan, { resource: 'crew' }]],
  ['heaviestFront by weight', heaviestFront, [plan, { weight: { A: 2 } }]],
])('%s gives plain JSON or a NetplanError, whichever argument is odd', (_name, call, good) => {
  call(...good);
  for (const given of spoilt(good).slice(ODD.length)) {
    let result: unknown;
    try {
      result = call(...given);
    } catch (error) {
      if (error instanceof NetplanError) continue;
      throw error;
    }
    expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
  }
});

it.each([
  ['a whole result as a flow', () => decomposeFlow(graph, maxFlow(graph, 's', 't'))],
  ['a whole result as a warm start', () => maxFlow(graph, 's', 't', { initialFlow: maxFlow(graph, 's', 't') })],
  ['the flow of another graph', () => decomposeFlow(graph, { other: 1 })],
  ['a Map as a flow', () => decomposeFlow(graph, new Map([['e', 1]]))],
  ['a Map of weights', () => heaviestFront(plan, { weight: new Map([['A', 2]]) })],
  ['a list of a negative length', () => maxFlow(edges, { length: -1 }, 2)],
  ['potentials past the largest number', () => minCostFlow({ ...edges, lower: [0, 0], cost: [-1e308, -1e308] })],
])('refuses %s', (_name, call) => expect(call).toThrow(NetplanError));
