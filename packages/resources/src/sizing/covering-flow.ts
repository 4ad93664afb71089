// The fewest units that serve some calls along the allowed moves: a minimum flow with lower bounds, on O(calls²) edges.
// That is exact where the moves cannot lead round in a circle. Where they can, the problem holds that of a Hamiltonian
// path, so it is bracketed: fixing an order of the calls gives a flow, and merging each circle into one call a bound.

import { DEPOT, travelTime } from '@netplan/graph/internal/network';
import { minFlow } from '@netplan/maxflow';
import { type Arc, splitsUnit } from '../arcs';
import { Digraph, strongComponents } from '../digraph';
import type { DoubleNetwork } from '../double-network';
import { EdgeList } from '../routing/edge-list';
import type { Call } from './calls';

/** Call `i` is the edge from node `2i` to node `2i + 1`; the two depots come last. */
class CallNetwork extends EdgeList {
  readonly source: number;
  readonly sink: number;

  constructor(callCount: number) {
    super(2 * callCount + 2);
    this.source = 2 * callCount;
    this.sink = this.source + 1;
    this.add(this.source, this.sink);
  }

  /** Either end may be `DEPOT`. */
  addMove(from: number, to: number): number {
    return this.add(from === DEPOT ? this.source : 2 * from + 1, to === DEPOT ? this.sink : 2 * to);
  }
}

/** Visits the allowed moves among calls, by their positions, and to and from the depots. */
function forEachMove(
  model: DoubleNetwork,
  resource: number,
  calls: Call[],
  visit: (from: number, to: number) => void,
): void {
  const taskAt = (position: number): number => (position === DEPOT ? DEPOT : calls[position].task);
  for (let from = DEPOT; from < calls.length; from++) {
    for (let to = DEPOT; to < calls.length; to++) {
      if (from !== to && travelTime(model.movements[resource], taskAt(from), taskAt(to)) < Infinity) visit(from, to);
    }
  }
}

/** The flow of the fewest units that serves every call and moves only forward in the list; undefined if none does. */
export function coverInOrder(
  model: DoubleNetwork,
  resource: number,
  calls: Call[],
): { units: number; arcs: Arc[] } | undefined {
  const network = new CallNetwork(calls.length);
  const moves: [edge: number, from: number, to: number][] = [];
  calls.forEach(({ min, max }, position) => {
    network.add(2 * position, 2 * position + 1, min, max);
  });
  forEachMove(model, resource, calls, (from, to) => {
    if (from < to || to === DEPOT)
      moves.push([network.addMove(from, to), calls[from]?.task ?? DEPOT, calls[to]?.task ?? DEPOT]);
  });
  const { status, value, flow } = minFlow(network.arrays, network.source, network.sink);
  if (status !== 'optimal') return undefined;
  const arcs = moves
    .filter(([edge]) => flow[edge] > 0)
    .map(([edge, from, to]) => ({ resource, from, to, units: flow[edge] }));
  return arcs.some((arc) => splitsUnit(model.demands, arc)) ? undefined : { units: value, arcs };
}

/** Per call, as bits: the calls that must be over before it starts, by finish-to-start links without leads. */
function earlierCalls({ precedence, demands }: DoubleNetwork, calls: Call[]): bigint[] {
  const { first, node: predecessor, type, lag } = precedence.predecessors;
  const canBeInstant = (task: number): boolean =>
    demands.modeDuration.subarray(demands.firstMode[task], demands.firstMode[task + 1]).includes(0);
  // Two tasks that take no time may hand units to each other against a link.
  const own = new Map(calls.map(({ task }, position) => [task, canBeInstant(task) ? 0n : 1n << BigInt(position)]));
  const earlier = new Array<bigint>(precedence.nodeCount).fill(0n);
  for (const node of precedence.order) {
    for (let link = first[node]; link < first[node + 1]; link++) {
      const before = predecessor[link];
      if (type[link] === 0 && lag[link] >= 0) earlier[node] |= earlier[before] | (own.get(before) ?? 0n);
    }
  }
  return calls.map(({ task }) => earlier[task]);
}

/** No flow makes do with fewer units; Infinity if no number of them is enough. */
export function coverBound(model: DoubleNetwork, resource: number, calls: Call[]): number {
  const earlier = earlierCalls(model, calls).map((bits) => [...bits.toString(2)].reverse());
  const moves: [number, number][] = [];
  forEachMove(model, resource, calls, (from, to) => {
    if (earlier[from]?.[to] !== '1') moves.push([from, to]);
  });
  const reversed = new Digraph(calls.length, moves.length);
  for (const [from, to] of moves) if (from !== DEPOT && to !== DEPOT) reversed.add(to, from);
  const { component: rank } = strongComponents(reversed);

  const merged = new Map<number, { min: number; max: number }>();
  calls.forEach(({ min, max, isOptional }, position) => {
    const others = merged.get(rank[position]) ?? { min: 0, max: 0 };
    merged.set(rank[position], { min: Math.max(others.min, isOptional ? 0 : min), max: others.max + max });
  });
  const network = new CallNetwork(calls.length);
  for (const [position, { min, max }] of merged) network.add(2 * position, 2 * position + 1, min, max);
  for (const [from, to] of moves) {
    if (rank[from] !== rank[to]) network.addMove(rank[from] ?? DEPOT, rank[to] ?? DEPOT);
  }
  const { status, value } = minFlow(network.arrays, network.source, network.sink);
  return status === 'optimal' ? value : Infinity;
}

/**
 * An order of the links in which the listed moves among some calls, per resource, lead forward too. Nodes that such
 * moves and links join in a circle keep the order they have in `list`.
 */
export function orderAlongMoves(model: DoubleNetwork, callsByResource: Call[][], list: Int32Array): Int32Array {
  const { nodeCount, predecessors } = model.precedence;
  const moves: [number, number][] = [];
  callsByResource.forEach((calls, resource) => {
    forEachMove(model, resource, calls, (from, to) => {
      if (from !== DEPOT && to !== DEPOT) moves.push([calls[from].task, calls[to].task]);
    });
  });
  const waits = new Digraph(nodeCount, predecessors.node.length + moves.length);
  for (const [from, to] of moves) waits.add(to, from);
  for (let node = 0; node < nodeCount; node++) {
    for (let link = predecessors.first[node]; link < predecessors.first[node + 1]; link++)
      waits.add(node, predecessors.node[link]);
  }
  const { component } = strongComponents(waits);
  return list.toSorted((a, b) => component[a] - component[b]);
}
