// Float through both networks. Every link and arc has a slack, the delay that it absorbs; a task's float is the least
// sum of slacks on a way to the project's end or to a deadline, found by Dijkstra's method because the two networks
// together may have cycles. A unit that joins a running task has no slack. Its delay reaches that task's finish only
// in part, so a float that passes through such a unit is on the safe side.
import { clearlyLess, MinHeap, nearlyEqual } from '@netplan/graph/internal/core';
import { DEPOT, type Links, TO_FINISH } from '@netplan/graph/internal/network';
import { takesPart } from '../crew-rules';
import type { FlowTimes } from './flow-times';

/** The node that holds another up, and the resource that it does so with. */
export interface Holdup {
  /** May be `DEPOT`. */
  node: number;
  /** -1 for a link. */
  resource: number;
}

function linkSlack(times: FlowTimes, node: number, link: number): number {
  const { type } = times.model.precedence.predecessors;
  return (type[link] & TO_FINISH ? times.finish : times.start)[node] - times.linkTime(link);
}

/** The numbers of the arcs that reach a node. */
export function arcsInto({ inflow }: FlowTimes, node: number): number[] {
  const arcs: number[] = [];
  for (let edge = inflow.head[node]; edge >= 0; edge = inflow.next[edge]) arcs.push(inflow.target[edge]);
  return arcs;
}

function isFollowed({ first, type, lag }: Links, node: number): boolean {
  for (let link = first[node]; link < first[node + 1]; link++) if (type[link] === 0 && lag[link] >= 0) return true;
  return false;
}

/** Per node. */
export function totalFloats(times: FlowTimes): Float64Array {
  const { start, finish, release, arcs, lastFinish } = times;
  const { nodeCount, predecessors, successors, deadline } = times.model.precedence;
  // Item `nodeCount + v` is the release of v's crew, which units that only pass through can delay.
  const float = new Float64Array(2 * nodeCount).fill(Infinity);
  const heap = new MinHeap(nodeCount);
  const offer = (item: number, value: number): void => {
    if (value >= float[item]) return;
    float[item] = value;
    heap.push(item, value);
  };
  for (let node = 0; node < nodeCount; node++) {
    // A node that another must follow gets its float from there, which keeps the heap small.
    if (deadline[node] < lastFinish || !isFollowed(successors, node))
      offer(node, Math.min(lastFinish, deadline[node]) - finish[node]);
  }
  while (heap.size > 0) {
    const value = heap.topKey;
    const item = heap.pop();
    if (value > float[item]) continue;
    const node = item % nodeCount;
    const isRelease = item >= nodeCount;
    if (isRelease) offer(node, value + (release[node] - finish[node]));
    for (let link = predecessors.first[node]; !isRelease && link < predecessors.first[node + 1]; link++) {
      // Only the later children of a summary have a negative slack to its start, which they do not hold up.
      const slack = linkSlack(times, node, link);
      if (!clearlyLess(start[node] + slack, start[node])) offer(predecessors.node[link], value + Math.max(0, slack));
    }
    for (const arc of arcsInto(times, node)) {
      const { from } = arcs[arc];
      const arrival = times.arrival(arc);
      if (from === DEPOT) continue;
      if (!isRelease && !takesPart(times.model.crewRule, arrival, start[node], finish[node])) continue;
      const slack = Math.max(0, (isRelease ? release : start)[node] - arrival);
      offer(times.isCrewOf(from, arc) ? nodeCount + from : from, value + slack);
    }
  }
  return float.subarray(0, nodeCount);
}

/** What keeps a node from starting sooner; a link wins a tie. Undefined if only its release time does. */
export function holdupOf(times: FlowTimes, node: number): Holdup | undefined {
  const { first, node: predecessor } = times.model.precedence.predecessors;
  const start = times.start[node];
  const meets = (slack: number): boolean => nearlyEqual(start + slack, start);
  for (let link = first[node]; link < first[node + 1]; link++) {
    if (meets(linkSlack(times, node, link))) return { node: predecessor[link], resource: -1 };
  }
  const arc = start === 0 ? undefined : arcsInto(times, node).find((into) => meets(start - times.arrival(into)));
  return arc === undefined ? undefined : { node: times.arcs[arc].from, resource: times.arcs[arc].resource };
}

/** The nodes that lead to the last finish, each held up by the one before it. */
export function criticalChain(times: FlowTimes): number[] {
  const { finish, release, arcs } = times;
  const chain = new Set<number>();
  let node = finish.indexOf(times.lastFinish);
  while (node >= 0 && !chain.has(node)) {
    chain.add(node);
    const holdup = holdupOf(times, node);
    if (holdup === undefined) break;
    node = holdup.node;
    // A crew that leaves after its task is over was itself waiting for a late unit.
    while (node !== DEPOT && holdup.resource >= 0 && times.model.demands.workResource[node] === holdup.resource) {
      const leaves = release[node];
      if (!clearlyLess(finish[node], leaves)) break;
      node = arcs[arcsInto(times, node).find((arc) => !clearlyLess(times.arrival(arc), leaves)) as number].from;
    }
  }
  return [...chain].reverse();
}
