import type { Plan } from '@netplan/graph';
import { aFunction, aText, checkOptions, either, isRecord, NetplanError } from '@netplan/graph/internal/core';
import { indexNetwork, LinkList, topologicalOrder } from '@netplan/graph/internal/network';
import type { Attributes, AbstractGraph as Graph } from 'graphology-types';
import { heaviestAntichain } from './front/antichain';
import { taskOrder } from './front/task-order';
import { type PlanFrontOptions, taskWeights } from './front/task-weights';
import { type Column, forGraphs, readColumn } from './input/columns';
import { type Digraph, describeEdge, isTable, readDigraph } from './input/digraph';
import { type Key, keysOf, spell } from './input/labels';
import type { FlowNetwork, NodeGetter } from './types';

/** An acyclic network as arrays, with a weight per node. */
export interface WeightedNetwork extends Pick<FlowNetwork, 'nodeCount' | 'from' | 'to'> {
  weight: ArrayLike<number>;
}

/** Where a graphology graph keeps the weights of its nodes. */
export interface GraphFrontOptions<Node extends Attributes = Attributes> {
  /** `weight` by default. Every node needs one. */
  getNodeWeight?: NodeGetter<Node>;
}

/** What `heaviestFront` returns. */
export interface HeaviestFront<Key = string> {
  weight: number;
  /** Its tasks or nodes, in their own order, without those that weigh nothing. */
  front: Key[];
}

const WEIGHT: Column = { name: 'weight', item: 'node', range: 'amount' };

function requireDirected(digraph: Digraph): void {
  const edge = digraph.undirected?.indexOf(1) ?? -1;
  if (edge < 0) return;
  const message = `Edge ${describeEdge(digraph, edge)} is undirected, so neither end comes before the other.`;
  throw new NetplanError({ code: 'unsupported', message, ids: [`${digraph.edges.key(edge)}`] });
}

function requireAcyclic({ nodeCount, from, to, nodes }: Digraph): void {
  const links = new LinkList(from.length);
  for (let edge = 0; edge < from.length; edge++) links.add(from[edge], to[edge]);
  const order = topologicalOrder(links.predecessors(nodeCount), links.successors(nodeCount));
  if (order.length === nodeCount) return;
  // Each node that found no place waits for another such node, so a walk backwards ends up in a cycle.
  const isPlaced = new Uint8Array(nodeCount);
  for (const node of order) isPlaced[node] = 1;
  const awaited = new Int32Array(nodeCount);
  for (let edge = 0; edge < from.length; edge++) if (isPlaced[from[edge]] === 0) awaited[to[edge]] = from[edge];
  let start = isPlaced.indexOf(0);
  for (let step = 0; step < nodeCount; step++) start = awaited[start];
  const cycle = [start];
  for (let node = awaited[start]; node !== start; node = awaited[node]) cycle.push(node);
  cycle.reverse();
  const message = `The edges form a cycle: ${spell(nodes, [start, ...cycle], ' → ')}. Remove one of them.`;
  throw new NetplanError({ code: 'cycle', message, ids: keysOf(nodes, cycle).map(String) });
}

function frontOfPlan(plan: Plan, options: PlanFrontOptions): HeaviestFront {
  const byId = { wanted: 'an object with a number per task id', accepts: isTable };
  checkOptions('heaviestFront', options, { resource: aText, weight: either(byId, aFunction) });
  const network = indexNetwork(plan);
  const weights = taskWeights(network, options);
  const { weight, nodes } = heaviestAntichain(taskOrder(network), weights);
  return { weight, front: nodes.map((node) => plan.tasks[node].id) };
}

function frontOfDigraph(digraph: Digraph, options: GraphFrontOptions): HeaviestFront<Key> {
  checkOptions('heaviestFront', options, { getNodeWeight: forGraphs(digraph) });
  const weights = readColumn(digraph, WEIGHT, options.getNodeWeight);
  requireDirected(digraph);
  requireAcyclic(digraph);
  const { weight, nodes } = heaviestAntichain(digraph, weights);
  return { weight, front: keysOf(digraph.nodes, nodes) };
}

/** The heaviest set of tasks that the plan's links allow to run at once: the most that can ever be wanted. */
export function heaviestFront(plan: Plan, options?: PlanFrontOptions): HeaviestFront<string>;
/** The heaviest set of nodes of which no two are joined by a path. */
export function heaviestFront(network: WeightedNetwork): HeaviestFront<number>;
/** The heaviest set of nodes of which no two are joined by a path. */
export function heaviestFront<Node extends Attributes>(
  graph: Graph<Node>,
  options?: GraphFrontOptions<Node>,
): HeaviestFront<string>;
export function heaviestFront(input: unknown, options: object = {}): HeaviestFront<Key> {
  const isPlan = isRecord(input) && 'tasks' in input;
  return isPlan ? frontOfPlan(input as unknown as Plan, options) : frontOfDigraph(readDigraph(input), options);
}
