import { NetplanError, quote } from '@netplan/graph/internal/core';
import { type Digraph, isList } from './digraph';

/** A node's role. Flow runs from higher roles to lower ones, and negation swaps sources and sinks. */
export const INNER = 0;
export const SOURCE = 1;
export const SINK = -1;

function mark({ nodes }: Digraph, roles: Int8Array, role: number, given: unknown): void {
  const field = role === SOURCE ? 'source' : 'sink';
  const keys = isList(given) ? given : [given];
  if (given === undefined || keys.length === 0) {
    throw new NetplanError({ code: 'missing-field', message: `Name at least one ${field}.`, field });
  }
  for (let position = 0; position < keys.length; position++) {
    const key = keys[position];
    const node = nodes.indexOf(key);
    if (node < 0) {
      const isKey = typeof key === 'string' || typeof key === 'number';
      const complaint = isKey ? `${quote(key)} is not a node` : `must be a node or a list of nodes, not ${quote(key)}`;
      const message = `The ${field} ${complaint}.${nodes.hint(key)}`;
      throw new NetplanError({ code: 'unknown-id', message, ids: [typeof key === 'string' ? key : quote(key)], field });
    }
    if (roles[node] !== INNER && roles[node] !== role) {
      const message = `Node ${quote(key)} cannot be both a source and a sink.`;
      throw new NetplanError({ code: 'conflicting-fields', message, ids: [`${key}`], field });
    }
    roles[node] = role;
  }
}

/** The role of each node. */
export function readTerminals(digraph: Digraph, source: unknown, sink: unknown): Int8Array {
  const roles = new Int8Array(digraph.nodeCount);
  mark(digraph, roles, SOURCE, source === undefined ? digraph.arrays?.sources : source);
  mark(digraph, roles, SINK, sink === undefined ? digraph.arrays?.sinks : sink);
  return roles;
}
