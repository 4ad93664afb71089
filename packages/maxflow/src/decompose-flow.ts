import { NetplanError, quote } from '@netplan/graph/internal/core';
import type { AbstractGraph as Graph } from 'graphology-types';
import { decompose, type Piece } from './flow/decomposition';
import { readFlow } from './input/columns';
import { type Digraph, describeEdge, readDigraph } from './input/digraph';
import { type Key, keysOf } from './input/labels';
import type { FlowNetwork } from './types';
import { Units } from './units';

/** A path or a cycle, and how much flows along it. */
export interface FlowPath<Key = number> {
  /** In the direction of the flow. A cycle ends with the node it starts with. */
  nodes: Key[];
  edges: Key[];
  amount: number;
}

/** What `decomposeFlow` returns. */
export interface FlowPaths<Key = number> {
  /** From nodes that send out more than they take in, to nodes that take in more. */
  paths: FlowPath<Key>[];
  /** Flow that goes round and adds nothing to the value. */
  cycles: FlowPath<Key>[];
}

function refuseStrayEdges({ graph }: Digraph, flow: object): void {
  const stray = graph && Object.keys(flow).find((edge) => !graph.hasEdge(edge));
  if (stray === undefined) return;
  const message = `The flow names the edge ${quote(stray)}, which is not in the graph.`;
  throw new NetplanError({ code: 'unknown-id', message, ids: [stray], field: 'flow' });
}

function refuseBackwards(digraph: Digraph, flow: Float64Array): void {
  const edge = flow.findIndex((amount, index) => amount < 0 && !digraph.undirected?.[index]);
  if (edge < 0) return;
  const message = `Edge ${describeEdge(digraph, edge)} is directed, so its flow cannot be ${flow[edge]}.`;
  throw new NetplanError({ code: 'invalid-flow', message, ids: [`${digraph.edges.key(edge)}`], field: 'flow' });
}

/** Splits a flow into paths and cycles that add up to it. */
export function decomposeFlow(
  network: Pick<FlowNetwork, 'nodeCount' | 'from' | 'to' | 'undirected'>,
  flow: ArrayLike<number>,
): FlowPaths<number>;
/** Splits a flow, given by edge key, into paths and cycles that add up to it. */
export function decomposeFlow(graph: Graph, flow: Record<string, number>): FlowPaths<string>;
export function decomposeFlow(input: unknown, given: unknown): FlowPaths<Key> {
  const digraph = readDigraph(input);
  const flow = readFlow(digraph, 'flow', given);
  refuseStrayEdges(digraph, given as object);
  refuseBackwards(digraph, flow);
  const units = new Units(flow);
  const { paths, cycles } = decompose(digraph, units.allToUnits(flow));
  const label = ({ nodes, edges, amount }: Piece): FlowPath<Key> => ({
    nodes: keysOf(digraph.nodes, nodes),
    edges: keysOf(digraph.edges, edges),
    amount: units.fromUnits(amount),
  });
  return { paths: paths.map(label), cycles: cycles.map(label) };
}
