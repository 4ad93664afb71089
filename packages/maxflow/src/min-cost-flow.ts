import { checkOptions, NetplanError } from '@netplan/graph/internal/core';
import type { Attributes, AbstractGraph as Graph } from 'graphology-types';
import { type AssignOptions, assignFlow } from './assign';
import { cheapestFlow } from './cost/cheapest-flow';
import { balance, infeasible } from './flow/feasibility';
import { addNetInflow, type FlowState, finishFlow, startFlow } from './flow/flow-state';
import { type Column, forGraphs, readBounds, readColumn, SUPPLY } from './input/columns';
import { type Digraph, describeEdge, type EdgeList, readDigraph } from './input/digraph';
import { type Key, keysOf, spell } from './input/labels';
import type { BoundGetters, EdgeGetter, FlowFailure, FlowNetwork, MinCostResult, NodeGetter } from './types';
import { requireFinite, Units } from './units';

/** Where a graphology graph keeps the data of `minCostFlow`. */
export interface MinCostOptions<Node extends Attributes = Attributes, Edge extends Attributes = Attributes>
  extends BoundGetters<Node, Edge> {
  /** `cost` by default. Every edge needs one. */
  getEdgeCost?: EdgeGetter<Node, Edge>;
  /** `supply` by default. A node without one has 0; a demand is negative. */
  getNodeSupply?: NodeGetter<Node>;
}

interface MinCostSolver {
  (network: FlowNetwork): MinCostResult<number>;
  <Node extends Attributes, Edge extends Attributes>(
    graph: Graph<Node, Edge>,
    options?: MinCostOptions<Node, Edge>,
  ): MinCostResult<string>;
  /** Also writes the flow into the graph's edges. */
  assign<Node extends Attributes, Edge extends Attributes>(
    graph: Graph<Node, Edge>,
    options?: MinCostOptions<Node, Edge> & AssignOptions,
  ): MinCostResult<string>;
}

const COST: Column = { name: 'cost', item: 'edge', range: 'signed' };

/** The edges, followed by an opposite for each undirected one. */
interface DirectedEdges extends EdgeList {
  capacity: Float64Array;
  cost: Float64Array;
  /** The edge of each opposite. */
  oppositeOf: number[];
}

function withOpposites(digraph: Digraph, state: FlowState, cost: Float64Array): DirectedEdges {
  const { nodeCount, from, to, undirected } = digraph;
  if (!undirected) return { nodeCount, from, to, capacity: state.forward, cost, oppositeOf: [] };
  const oppositeOf = [...undirected.keys()].filter((edge) => undirected[edge] === 1);
  const gaining = oppositeOf.find((edge) => cost[edge] < 0);
  if (gaining !== undefined) {
    const message = `Edge ${describeEdge(digraph, gaining)} is undirected, so its cost cannot be negative.`;
    throw new NetplanError({ code: 'unsupported', message, ids: [`${digraph.edges.key(gaining)}`], field: 'cost' });
  }
  const join = (own: Iterable<number>, opposite: ArrayLike<number>): number[] => [
    ...own,
    ...oppositeOf.map((edge) => opposite[edge]),
  ];
  return {
    nodeCount,
    from: new Int32Array(join(from, to)),
    to: new Int32Array(join(to, from)),
    capacity: new Float64Array(join(state.forward, state.backward)),
    cost: new Float64Array(join(cost, cost)),
    oppositeOf,
  };
}

function takeFlow({ flow, forward, backward }: FlowState, { oppositeOf }: DirectedEdges, residual: Float64Array): void {
  for (let edge = 0; edge < flow.length; edge++) {
    flow[edge] += residual[2 * edge + 1];
    forward[edge] = residual[2 * edge];
    backward[edge] = residual[2 * edge + 1];
  }
  oppositeOf.forEach((edge, index) => {
    const directedEdge = flow.length + index;
    flow[edge] -= residual[2 * directedEdge + 1];
    forward[edge] += residual[2 * directedEdge + 1];
    backward[edge] += residual[2 * directedEdge];
  });
}

function totalCost({ flow }: FlowState, cost: Float64Array): number {
  let total = 0;
  for (let edge = 0; edge < flow.length; edge++) total += Math.abs(flow[edge]) * cost[edge];
  return total;
}

function unbounded({ edges }: Digraph, { oppositeOf }: DirectedEdges, directed: number[]): FlowFailure<Key> {
  const cycle = directed.map((directedEdge) =>
    directedEdge < edges.count ? directedEdge : oppositeOf[directedEdge - edges.count],
  );
  const reason = `The cost falls without end round a cycle. Limit one of its edges: ${spell(edges, cycle)}.`;
  return { status: 'unbounded', reason, unboundedPath: keysOf(edges, cycle) };
}

/** Without supplies the cheapest flow is none at all, which is not what someone who names sources is after. */
function refuseTerminals({ arrays }: Digraph): void {
  if (arrays?.supply !== undefined || (arrays?.sources ?? arrays?.sinks) === undefined) return;
  const message = 'minCostFlow does not use sources and sinks. Give each node a supply, negative at a sink.';
  throw new NetplanError({ code: 'unsupported', message, field: 'supply' });
}

function solve(input: unknown, options: MinCostOptions = {}): MinCostResult<Key> {
  const digraph = readDigraph(input);
  const { nodes, edges } = digraph;
  const getter = forGraphs(digraph);
  const expected = { getEdgeCapacity: getter, getEdgeLower: getter, getEdgeCost: getter, getNodeSupply: getter };
  checkOptions('minCostFlow', options, expected);
  refuseTerminals(digraph);
  const bounds = readBounds(digraph, options);
  const supply = readColumn(digraph, SUPPLY, options.getNodeSupply);
  const prices = readColumn(digraph, COST, options.getEdgeCost);
  const units = new Units(bounds.capacity, bounds.lower, supply);
  const money = new Units(prices);
  const cost = money.allToUnits(prices);

  const state = startFlow(digraph, bounds, units);
  const excess = addNetInflow(state, units.allToUnits(supply).slice());
  const directed = withOpposites(digraph, state, cost);
  const found = cheapestFlow(directed, directed.capacity, directed.cost, excess);
  if ('unboundedPath' in found || found.stranded > 0) {
    const violation = balance({ ...state }, excess, new Int8Array(state.nodeCount));
    if (violation) return infeasible(digraph, violation, units);
  }
  if ('unboundedPath' in found) return unbounded(digraph, directed, found.unboundedPath);

  takeFlow(state, directed, found.residual);
  return {
    status: 'optimal',
    cost: requireFinite('cost', units.fromProduct(totalCost(state, cost), money)),
    flow: edges.amounts(finishFlow(state, bounds, units)),
    potential: nodes.amounts(found.potential.map((price) => requireFinite('cost of a path', money.fromUnits(price)))),
  };
}

function assign(graph: Graph, options: MinCostOptions = {}): MinCostResult<string> {
  return assignFlow('minCostFlow.assign', graph, options, (others) => solve(graph, others) as MinCostResult<string>);
}

/** The cheapest flow that meets every node's supply or demand within the edges' bounds, with its proof. */
export const minCostFlow = /* @__PURE__ */ Object.assign(solve, { assign }) as MinCostSolver;
