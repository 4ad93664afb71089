// Contraction of abundant edges (Orlin, "A faster strongly polynomial minimum cost flow algorithm", 1993), by
// union-find in O(m log n).
//
// No edge gains or loses more flow than a round sends in all. So an edge with that much residual capacity both ways
// stays tight, and its ends can be merged into one vertex. Afterwards the flow that passed through each vertex is laid
// along its spanning tree.

import type { Arcs } from './lazy-trees';
import type { PotentialNetwork } from './potential-network';

/**
 * Contracts one network after another, in the same buffers. Each long loop has a method of its own, which
 * V8 compiles quickly and once.
 */
export class Contraction {
  /** Per node: its vertex in the latest contraction. */
  readonly vertex: Int32Array;
  /** Per arc of the latest contraction: the edge that it comes from. */
  readonly edgeOf: Int32Array;
  /** Disjoint sets of nodes, each led by its lowest. */
  private readonly leader: Int32Array;
  private readonly hasTerminal: Uint8Array;
  /** Per node: how many edges of the spanning forest meet it, and their numbers combined by exclusive or. */
  private readonly treeDegree: Int32Array;
  private readonly treeEdges: Int32Array;
  private readonly excess: Float64Array;
  /** The edges between different vertices, and the forward arc of each. */
  private readonly kept: Int32Array;
  private readonly keptArc: Int32Array;
  private keptCount = 0;
  private readonly buffers: Arcs;

  constructor(private network: PotentialNetwork) {
    const nodes = network.potential.length;
    const edges = network.head.length;
    this.vertex = new Int32Array(nodes);
    this.edgeOf = new Int32Array(2 * edges);
    this.leader = new Int32Array(nodes);
    this.hasTerminal = new Uint8Array(nodes);
    this.treeDegree = new Int32Array(nodes);
    this.treeEdges = new Int32Array(nodes);
    this.excess = new Float64Array(nodes);
    this.kept = new Int32Array(edges);
    this.keptArc = new Int32Array(edges);
    this.buffers = {
      first: new Int32Array(nodes + 1),
      head: new Int32Array(2 * edges),
      reverse: new Int32Array(2 * edges),
      length: new Float64Array(2 * edges),
      residual: new Float64Array(2 * edges),
      sent: new Float64Array(2 * edges),
      isUnwatched: new Uint8Array(2 * edges),
    };
  }

  /**
   * No two `terminals`, the nodes where flow begins or ends, are merged. With an infinite `flowLimit` nothing is,
   * and each node is the vertex of the same number.
   */
  contract(network: PotentialNetwork, terminals: number[], flowLimit: number): Arcs {
    this.network = network;
    const nodes = network.potential.length;
    const { hasTerminal, treeDegree } = this;
    this.separate();
    for (const counts of [hasTerminal, treeDegree, this.treeEdges, this.excess]) counts.fill(0, 0, nodes);
    for (const terminal of terminals) {
      hasTerminal[terminal] = 1;
      // So that it is never taken for a leaf.
      treeDegree[terminal] = 2;
    }
    if (flowLimit < Infinity) this.merge(flowLimit);
    const first = this.buffers.first.subarray(0, this.numberVertices() + 1);
    this.keepEdges(first);
    this.fillArcs(first);
    // A spread would change the object's hidden class once it is warm, and with that discard the compiled kernels.
    const { head, reverse, length, residual, sent, isUnwatched } = this.buffers;
    return { first, head: head.subarray(0, 2 * this.keptCount), reverse, length, residual, sent, isUnwatched };
  }

  /** Brings the network up to date with the flow on the arcs, and with how far each vertex has moved. */
  expand(moved: Float64Array): void {
    this.copyPotentialsBack(moved);
    this.copyFlowBack();
    this.drainTrees();
  }

  private separate(): void {
    const { leader } = this;
    for (let node = 0, nodes = this.network.potential.length; node < nodes; node++) leader[node] = node;
  }

  private find(from: number): number {
    const { leader } = this;
    let node = from;
    while (leader[node] !== node) {
      leader[node] = leader[leader[node]];
      node = leader[node];
    }
    return node;
  }

  private merge(flowLimit: number): void {
    const { tail, head, residual, residualBack } = this.network;
    const { leader, hasTerminal, treeDegree, treeEdges } = this;
    for (let edge = 0; edge < head.length; edge++) {
      if (residualBack[edge] < flowLimit || residual[edge] < flowLimit) continue;
      const one = this.find(tail[edge]);
      const other = this.find(head[edge]);
      if (one === other || hasTerminal[one] & hasTerminal[other]) continue;
      const min = Math.min(one, other);
      const max = Math.max(one, other);
      leader[max] = min;
      hasTerminal[min] |= hasTerminal[max];
      treeDegree[tail[edge]]++;
      treeDegree[head[edge]]++;
      treeEdges[tail[edge]] ^= edge;
      treeEdges[head[edge]] ^= edge;
    }
  }

  private numberVertices(): number {
    const { leader, vertex } = this;
    let count = 0;
    for (let node = 0, nodes = this.network.potential.length; node < nodes; node++) {
      vertex[node] = leader[node] === node ? count++ : vertex[leader[node]];
    }
    return count;
  }

  /** Leaves in `first` where the arcs of each vertex end. */
  private keepEdges(first: Int32Array): void {
    const { tail, head } = this.network;
    const { vertex, kept } = this;
    let count = 0;
    first.fill(0);
    for (let edge = 0; edge < head.length; edge++) {
      const from = vertex[tail[edge]];
      const to = vertex[head[edge]];
      if (from === to) continue;
      first[from]++;
      first[to]++;
      kept[count++] = edge;
    }
    this.keptCount = count;
    for (let index = 1; index < first.length; index++) first[index] += first[index - 1];
  }

  private fillArcs(first: Int32Array): void {
    const { network, vertex, kept, keptArc, keptCount, edgeOf } = this;
    const { head, reverse, length, residual, sent, isUnwatched } = this.buffers;
    sent.fill(0, 0, 2 * keptCount);
    for (let index = 0; index < keptCount; index++) {
      const edge = kept[index];
      const from = network.tail[edge];
      const to = network.head[edge];
      const arc = --first[vertex[from]];
      const back = --first[vertex[to]];
      keptArc[index] = arc;
      edgeOf[arc] = edgeOf[back] = edge;
      isUnwatched[arc] = isUnwatched[back] = Number(edge < network.firstWatched);
      head[arc] = vertex[to];
      head[back] = vertex[from];
      reverse[arc] = back;
      reverse[back] = arc;
      length[arc] = network.length[edge] - (network.potential[to] - network.potential[from]);
      length[back] = -length[arc];
      residual[arc] = network.residual[edge];
      residual[back] = network.residualBack[edge];
    }
  }

  private copyPotentialsBack(moved: Float64Array): void {
    const { potential } = this.network;
    const { vertex } = this;
    for (let node = 0; node < potential.length; node++) potential[node] -= moved[vertex[node]];
  }

  private copyFlowBack(): void {
    const { network, kept, keptArc, keptCount, excess } = this;
    const { reverse, residual, sent } = this.buffers;
    for (let index = 0; index < keptCount; index++) {
      const edge = kept[index];
      const arc = keptArc[index];
      const flow = sent[arc] - sent[reverse[arc]];
      network.residual[edge] = residual[arc];
      network.residualBack[edge] = residual[reverse[arc]];
      excess[network.head[edge]] += flow;
      excess[network.tail[edge]] -= flow;
    }
  }

  /** Peels the forest leaf by leaf, each passing its excess on over its one edge. */
  private drainTrees(): void {
    const { potential, tail, head, residual, residualBack } = this.network;
    const { treeDegree, treeEdges, excess } = this;
    for (let node = 0; node < potential.length; node++) {
      for (let leaf = node; treeDegree[leaf] === 1; ) {
        const edge = treeEdges[leaf];
        const next = tail[edge] ^ head[edge] ^ leaf;
        if (excess[leaf] !== 0) {
          const flow = leaf === tail[edge] ? excess[leaf] : -excess[leaf];
          residual[edge] = Math.max(0, residual[edge] - flow);
          residualBack[edge] = Math.max(0, residualBack[edge] + flow);
          excess[next] += excess[leaf];
        }
        treeDegree[leaf] = 0;
        treeDegree[next]--;
        treeEdges[next] ^= edge;
        leaf = next;
      }
    }
  }
}
