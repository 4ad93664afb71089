// Reads one checked number per edge or per node, from a field of the arrays or a getter.
import {
  aFunction,
  aText,
  type Expectation,
  either,
  type Fault,
  LIMITS,
  NetplanError,
  quote,
} from '@netplan/graph/internal/core';
import type { AbstractGraph as Graph } from 'graphology-types';
import type { BoundGetters, EdgeGetter, NodeGetter } from '../types';
import { checkList, type Digraph, describeEdge, isTable } from './digraph';

export interface Column {
  /** The field of the arrays, and the default attribute of a graph. */
  name: string;
  item: 'edge' | 'node';
  range: keyof typeof RANGES;
  /** Whether a graph may leave it out, for 0. */
  optional?: boolean;
}

const RANGES = {
  limit: { min: 0, max: Infinity, wanted: 'a number, 0 or more, or Infinity' },
  amount: { min: 0, max: Number.MAX_VALUE, wanted: 'a finite number, 0 or more' },
  signed: { min: -Number.MAX_VALUE, max: Number.MAX_VALUE, wanted: 'a finite number' },
};

const aGetter: Expectation = /* @__PURE__ */ either(aText, aFunction);

/** The check of a getter, which is an option that only a graph can use. */
export function forGraphs(digraph: Digraph): Expectation {
  return digraph.graph ? aGetter : { wanted: 'left out when the network is arrays', accepts: () => false };
}

function faultAt(digraph: Digraph, { name, item }: Column, index: number, complaint: string): Fault {
  const key = (item === 'edge' ? digraph.edges : digraph.nodes).key(index);
  const subject = item === 'edge' ? describeEdge(digraph, index) : quote(key);
  const message = `The ${name === 'lower' ? 'lower bound' : name} of ${item} ${subject} ${complaint}.`;
  return { code: 'invalid-value', message, ids: [`${key}`], field: digraph.graph ? name : `${name}[${index}]` };
}

function checkValues(digraph: Digraph, column: Column, values: ArrayLike<unknown>): Float64Array {
  const { min, max, wanted } = RANGES[column.range];
  const faults: Fault[] = [];
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (typeof value === 'number' && value >= min && value <= max) continue;
    const fault: Fault =
      value === undefined
        ? { ...faultAt(digraph, column, index, `is missing; it must be ${wanted}`), code: 'missing-field' }
        : faultAt(digraph, column, index, `must be ${wanted}, not ${quote(value)}`);
    if (faults.push(fault) === LIMITS.faults) break;
  }
  if (faults.length > 0) throw new NetplanError(faults);
  return values instanceof Float64Array ? values : new Float64Array(values as ArrayLike<number>);
}

function collect(graph: Graph, item: Column['item'], getter: EdgeGetter | NodeGetter): unknown[] {
  const read = typeof getter === 'string' ? (_key: string, all: Record<string, unknown>) => all[getter] : getter;
  return item === 'edge' ? graph.mapEdges<unknown>(read) : graph.mapNodes(read as () => unknown);
}

/** The result may be the caller's own array, so it must not be written to. */
export function readColumn(digraph: Digraph, column: Column, getter?: EdgeGetter | NodeGetter): Float64Array {
  const { graph, arrays } = digraph;
  const { name, item, optional } = column;
  if (graph) {
    const values = collect(graph, item, getter ?? name);
    return checkValues(digraph, column, optional ? values.map((value) => value ?? 0) : values);
  }
  const count = item === 'edge' ? digraph.from.length : digraph.nodeCount;
  if (optional && arrays?.[name] === undefined) return new Float64Array(count);
  return checkValues(digraph, column, checkList(name, arrays?.[name], count, item));
}

/** A flow as an earlier result holds it. In a graph, an edge that it does not mention carries nothing. */
export function readFlow(digraph: Digraph, name: string, flow: unknown): Float64Array {
  const column: Column = { name, item: 'edge', range: 'signed' };
  const { graph, from } = digraph;
  if (!graph) return checkValues(digraph, column, checkList(name, flow, from.length, 'edge'));
  const refuse = (found: string): never => {
    const message = `${name} must be an object with a number for each edge's key, ${found}.`;
    throw new NetplanError({ code: 'invalid-value', message, field: name });
  };
  if (!isTable(flow)) return refuse(`not ${quote(flow)}`);
  const odd = Object.keys(flow).find((key) => typeof flow[key] !== 'number');
  if (odd !== undefined) refuse(`but has ${quote(flow[odd])} for ${quote(odd)}`);
  return readColumn(digraph, column, (edge: string) => (Object.hasOwn(flow, edge) ? (flow[edge] as number) : 0));
}

export interface Bounds {
  /** Minus the capacity on an undirected edge. */
  lower: Float64Array;
  capacity: Float64Array;
}

const CAPACITY: Column = { name: 'capacity', item: 'edge', range: 'limit' };
const LOWER: Column = { name: 'lower', item: 'edge', range: 'amount', optional: true };
export const SUPPLY: Column = { name: 'supply', item: 'node', range: 'signed', optional: true };

export function readBounds(digraph: Digraph, getters: BoundGetters): Bounds {
  const { undirected } = digraph;
  const capacity = readColumn(digraph, CAPACITY, getters.getEdgeCapacity);
  const lower = readColumn(digraph, LOWER, getters.getEdgeLower);
  const faults: Fault[] = [];
  for (let edge = 0; edge < lower.length && faults.length < LIMITS.faults; edge++) {
    if (lower[edge] > capacity[edge]) {
      faults.push(faultAt(digraph, LOWER, edge, `is ${lower[edge]}, above its capacity of ${capacity[edge]}`));
    } else if (lower[edge] > 0 && undirected?.[edge]) {
      faults.push({ ...faultAt(digraph, LOWER, edge, 'needs a directed edge'), code: 'unsupported' });
    }
  }
  if (faults.length > 0) throw new NetplanError(faults);
  return {
    capacity,
    lower: undirected ? lower.map((min, edge) => (undirected[edge] ? -capacity[edge] : min)) : lower,
  };
}
