// Turns a graphology graph, or arrays, into one checked list of edges.
import { didYouMean, isRecord, LIMITS, NetplanError, nearest, quote } from '@netplan/graph/internal/core';
import type { AbstractGraph as Graph } from 'graphology-types';
import isGraph from 'graphology-utils/is-graph.js';
import { type Labels, Named, Numbered } from './labels';

export interface EdgeList {
  nodeCount: number;
  from: Int32Array;
  to: Int32Array;
}

export interface Digraph extends EdgeList {
  nodes: Labels;
  edges: Labels;
  /** Per edge; absent when all are directed. */
  undirected?: Uint8Array;
  /** What the caller gave: one of these two. */
  graph?: Graph;
  arrays?: Record<string, unknown>;
}

const MAX_NODES = 10_000_000;
const FIELDS = 'nodeCount from to capacity lower cost supply weight undirected sources sinks'.split(' ');

export function isList(value: unknown): value is ArrayLike<unknown> {
  const length = typeof value === 'object' ? (value as ArrayLike<unknown> | null)?.length : undefined;
  return length !== undefined && Number.isInteger(length) && length >= 0;
}

/** An object with values by key. A Map or a list would pass for one that has none. */
export function isTable(value: unknown): value is Record<string, unknown> {
  return isRecord(value) && !(Symbol.iterator in value);
}

function refuse(field: string, wanted: string, value: unknown): never {
  const code = value === undefined ? 'missing-field' : 'invalid-value';
  throw new NetplanError({ code, message: `${field} must be ${wanted}, not ${quote(value)}.`, field });
}

export function checkList(field: string, list: unknown, length: number, item: 'edge' | 'node'): ArrayLike<unknown> {
  if (!isList(list)) refuse(field, `a list with one number per ${item}`, list);
  if (list.length === length) return list;
  const message = `${field} must have one number per ${item}, ${length} in all, not ${list.length}.`;
  throw new NetplanError({ code: 'invalid-value', message, field });
}

function checkSize(nodeCount: number, edgeCount: number): void {
  if (nodeCount <= MAX_NODES && edgeCount <= LIMITS.links) return;
  const size = `${nodeCount} nodes and ${edgeCount} edges`;
  const message = `The network has ${size}; the limits are ${MAX_NODES} and ${LIMITS.links}.`;
  throw new NetplanError({ code: 'too-large', message });
}

/** Unknown fields are allowed, but one that looks like a misspelling is refused rather than ignored. */
function checkSpelling(arrays: Record<string, unknown>): void {
  for (const field of Object.keys(arrays)) {
    const meant = FIELDS.includes(field) ? undefined : nearest(field, FIELDS);
    if (meant === undefined || arrays[meant] !== undefined) continue;
    const message = `A network has no field ${quote(field)}.${didYouMean(field, [meant])}`;
    throw new NetplanError({ code: 'unknown-field', message, field });
  }
}

function readEnds(field: string, list: ArrayLike<unknown>, nodes: Labels): Int32Array {
  const { count } = nodes;
  for (let edge = 0; edge < list.length; edge++) {
    const node = list[edge];
    if (typeof node === 'number' && node >= 0 && node < count && (node | 0) === node) continue;
    const message = `Edge ${edge} runs ${field} ${quote(node)}, which is not a node.${nodes.hint(node)}`;
    throw new NetplanError({ code: 'unknown-id', message, ids: [`${edge}`], field: `${field}[${edge}]` });
  }
  return list instanceof Int32Array ? list : new Int32Array(list as ArrayLike<number>);
}

function fromArrays(arrays: Record<string, unknown>): Digraph {
  checkSpelling(arrays);
  const { nodeCount, from, to, undirected = false } = arrays;
  if (typeof nodeCount !== 'number' || !Number.isInteger(nodeCount) || nodeCount < 0) {
    refuse('nodeCount', 'a whole number, 0 or more', nodeCount);
  }
  if (!isList(from)) refuse('from', 'a list with one number per edge', from);
  if (typeof undirected !== 'boolean') refuse('undirected', 'true or false', undirected);
  checkSize(nodeCount, from.length);
  const nodes = new Numbered(nodeCount);
  return {
    nodeCount,
    from: readEnds('from', from, nodes),
    to: readEnds('to', checkList('to', to, from.length, 'edge'), nodes),
    nodes,
    edges: new Numbered(from.length),
    undirected: undirected ? new Uint8Array(from.length).fill(1) : undefined,
    arrays,
  };
}

function fromGraph(graph: Graph): Digraph {
  checkSize(graph.order, graph.size);
  const nodes = new Named(graph.nodes());
  const from = new Int32Array(graph.size);
  const to = new Int32Array(graph.size);
  const undirected = graph.undirectedSize > 0 ? new Uint8Array(graph.size) : undefined;
  const keys: string[] = [];
  graph.forEachEdge((key, _attributes, source, target, _sourceAttributes, _targetAttributes, isUndirected) => {
    const edge = keys.push(key) - 1;
    from[edge] = nodes.indexOf(source);
    to[edge] = nodes.indexOf(target);
    if (undirected && isUndirected) undirected[edge] = 1;
  });
  return { nodeCount: graph.order, from, to, nodes, edges: new Named(keys), undirected, graph };
}

export function readDigraph(input: unknown): Digraph {
  if (isGraph(input)) return fromGraph(input as Graph);
  if (isRecord(input)) return fromArrays(input);
  const message = `The network must be a graphology graph or { nodeCount, from, to, … }, not ${quote(input)}.`;
  throw new NetplanError({ code: 'invalid-value', message });
}

/** For the `.assign` functions, which have nowhere to write in arrays. */
export function requireGraph(caller: string, input: unknown): void {
  if (isGraph(input)) return;
  const message = `${caller} writes into a graphology graph, not ${quote(input)}.`;
  throw new NetplanError({ code: 'invalid-value', message });
}

/** An edge as it appears in a sentence. */
export function describeEdge({ nodes, edges, from, to }: Digraph, edge: number): string {
  return `${quote(edges.key(edge))} (${quote(nodes.key(from[edge]))} → ${quote(nodes.key(to[edge]))})`;
}
