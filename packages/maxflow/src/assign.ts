import { aText, checkOptions, isRecord } from '@netplan/graph/internal/core';
import type { AbstractGraph as Graph } from 'graphology-types';
import { requireGraph } from './input/digraph';

/** What the `.assign` functions take beside their usual options. */
export interface AssignOptions {
  /** The edge attribute that receives the flow; `flow` by default. */
  flowAttribute?: string;
}

/** Solves with the other options and, if there is an answer, writes its flow into the graph's edges. */
export function assignFlow<Options extends object, Result extends { flow?: Record<string, number> }>(
  caller: string,
  graph: Graph,
  options: Options & AssignOptions,
  solve: (options: Options) => Result,
): Result {
  requireGraph(caller, graph);
  const { flowAttribute = 'flow', ...others } = options ?? {};
  checkOptions<AssignOptions>(caller, isRecord(options) ? { flowAttribute } : options, { flowAttribute: aText });
  const result = solve(others as Options);
  const { flow } = result;
  if (flow !== undefined) graph.forEachEdge((edge) => graph.setEdgeAttribute(edge, flowAttribute, flow[edge]));
  return result;
}
