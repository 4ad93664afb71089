import { NetplanError } from '@netplan/graph/internal/core';
import type { AbstractGraph as Graph } from 'graphology-types';
import { decompose, type Piece } from './flow/decomposition';
import { readFlow } from './input/columns';
import { describeEdge, readDigraph } from './input/digraph';
import { type Key, keysOf } from './input/labels';
import type { FlowNetwork } from './types';
import { Units } from './units';

export interface FlowPath<Key = number> {
  /** In the direction of the flow. A cycle ends with the node it starts with. */
  nodes: Key[];
  edges: Key[];
  amount: number;
}

export interface FlowPaths<Key = number> {
  /** From nodes that send out more than they take in, to nodes that take in more. */
  paths: FlowPath<Key>[];
  /** Flow that goes round and adds nothing to the value. */
  cycles: FlowPath<Key>[];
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
  const backwards = flow.findIndex((amount, edge) => amount < 0 && !digraph.undirected?.[edge]);
  if (backwards >= 0) {
    const message = `Edge ${describeEdge(digraph, backwards)} is directed, so its flow cannot be ${flow[backwards]}.`;
    throw new NetplanError({ code: 'invalid-flow', message, ids: [`${digraph.edges.key(backwards)}`], field: 'flow' });
  }
  const units = new Units(flow);
  const { paths, cycles } = decompose(digraph, units.allToUnits(flow));
  const label = ({ nodes, edges, amount }: Piece): FlowPath<Key> => ({
    nodes: keysOf(digraph.nodes, nodes),
    edges: keysOf(digraph.edges, edges),
    amount: units.fromUnits(amount),
  });
  return { paths: paths.map(label), cycles: cycles.map(label) };
}
