// Merges the events that cannot part while the price rises by no more than a given allowance.
//
// An edge with that much room both ways is tight and stays so, since no edge gains or loses more flow than is sent
// in all. Most of the critical network is like that. The cut moves on what is left, and afterwards the flow that
// passed through each merged vertex is laid along its spanning tree.
import { nodeOf } from '../events';
import type { DualNetwork } from './dual-network';
import type { Arcs } from './search-trees';

/**
 * Contracts one part of a network after another, in the same buffers. Each long loop has a method of its own, which
 * V8 compiles quickly and once.
 */
export class Contraction {
  /** Per event: its vertex in the latest contraction. */
  readonly vertex: Int32Array;
  /** Per arc of the latest contraction: the edge that it comes from. */
  readonly edgeOf: Int32Array;
  /** Disjoint sets of events, each led by its least. */
  private readonly leader: Int32Array;
  private readonly holdsTerminal: Uint8Array;
  /** Per event: how many edges of the spanning forest meet it, and their numbers combined by exclusive or. */
  private readonly treeDegree: Int32Array;
  private readonly treeEdges: Int32Array;
  private readonly excess: Float64Array;
  /** The edges between different vertices, and the forward arc of each. */
  private readonly kept: Int32Array;
  private readonly keptArc: Int32Array;
  private keptCount = 0;
  private readonly buffers: Arcs;

  constructor(private network: DualNetwork) {
    const events = network.time.length;
    const edges = network.head.length;
    this.vertex = new Int32Array(events);
    this.edgeOf = new Int32Array(2 * edges);
    this.leader = new Int32Array(events);
    this.holdsTerminal = new Uint8Array(events);
    this.treeDegree = new Int32Array(events);
    this.treeEdges = new Int32Array(events);
    this.excess = new Float64Array(events);
    this.kept = new Int32Array(edges);
    this.keptArc = new Int32Array(edges);
    this.buffers = {
      first: new Int32Array(events + 1),
      head: new Int32Array(2 * edges),
      mate: new Int32Array(2 * edges),
      length: new Float64Array(2 * edges),
      room: new Float64Array(2 * edges),
      sent: new Float64Array(2 * edges),
      isRule: new Uint8Array(2 * edges),
    };
  }

  /**
   * No two `terminals`, the events where flow begins or ends, are merged. With an unlimited allowance nothing is,
   * and each event is the vertex of the same number.
   */
  contract(part: DualNetwork, terminals: number[], allowance: number): Arcs {
    this.network = part;
    const events = part.time.length;
    const { holdsTerminal, treeDegree } = this;
    this.separate();
    for (const counts of [holdsTerminal, treeDegree, this.treeEdges, this.excess]) counts.fill(0, 0, events);
    for (const terminal of terminals) {
      holdsTerminal[terminal] = 1;
      // So that it is never taken for a leaf.
      treeDegree[terminal] = 2;
    }
    if (allowance < Infinity) this.merge(allowance);
    const first = this.buffers.first.subarray(0, this.numberVertices() + 1);
    this.keepEdges(first);
    this.fillArcs(first);
    // A spread would change the object's hidden class once it is warm, and with that discard the compiled kernels.
    const { head, mate, length, room, sent, isRule } = this.buffers;
    return { first, head: head.subarray(0, 2 * this.keptCount), mate, length, room, sent, isRule };
  }

  /** Brings the network up to date with the flow on the arcs, and with how far each vertex has moved. */
  expand(moved: Float64Array): void {
    this.copyTimesBack(moved);
    this.copyFlowBack();
    this.drainTrees();
  }

  private separate(): void {
    const { leader } = this;
    for (let event = 0, events = this.network.time.length; event < events; event++) leader[event] = event;
  }

  private find(from: number): number {
    const { leader } = this;
    let event = from;
    while (leader[event] !== event) {
      leader[event] = leader[leader[event]];
      event = leader[event];
    }
    return event;
  }

  private merge(allowance: number): void {
    const { tail, head, room, roomBack } = this.network;
    const { leader, holdsTerminal, treeDegree, treeEdges } = this;
    for (let edge = 0; edge < head.length; edge++) {
      if (roomBack[edge] < allowance || room[edge] < allowance) continue;
      const one = this.find(tail[edge]);
      const other = this.find(head[edge]);
      if (one === other || holdsTerminal[one] & holdsTerminal[other]) continue;
      const least = Math.min(one, other);
      const most = Math.max(one, other);
      leader[most] = least;
      holdsTerminal[least] |= holdsTerminal[most];
      treeDegree[tail[edge]]++;
      treeDegree[head[edge]]++;
      treeEdges[tail[edge]] ^= edge;
      treeEdges[head[edge]] ^= edge;
    }
  }

  private numberVertices(): number {
    const { leader, vertex } = this;
    let count = 0;
    for (let event = 0, events = this.network.time.length; event < events; event++) {
      vertex[event] = leader[event] === event ? count++ : vertex[leader[event]];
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
    const { head, mate, length, room, sent, isRule } = this.buffers;
    sent.fill(0, 0, 2 * keptCount);
    for (let index = 0; index < keptCount; index++) {
      const edge = kept[index];
      const from = network.tail[edge];
      const to = network.head[edge];
      const arc = --first[vertex[from]];
      const back = --first[vertex[to]];
      keptArc[index] = arc;
      edgeOf[arc] = edgeOf[back] = edge;
      isRule[arc] = isRule[back] = Number(nodeOf(from) !== nodeOf(to));
      head[arc] = vertex[to];
      head[back] = vertex[from];
      mate[arc] = back;
      mate[back] = arc;
      length[arc] = network.length[edge] - (network.time[to] - network.time[from]);
      length[back] = -length[arc];
      room[arc] = network.room[edge];
      room[back] = network.roomBack[edge];
    }
  }

  private copyTimesBack(moved: Float64Array): void {
    const { time } = this.network;
    const { vertex } = this;
    for (let event = 0; event < time.length; event++) time[event] -= moved[vertex[event]];
  }

  private copyFlowBack(): void {
    const { network, kept, keptArc, keptCount, excess } = this;
    const { mate, room, sent } = this.buffers;
    for (let index = 0; index < keptCount; index++) {
      const edge = kept[index];
      const arc = keptArc[index];
      const flow = sent[arc] - sent[mate[arc]];
      network.room[edge] = room[arc];
      network.roomBack[edge] = room[mate[arc]];
      excess[network.head[edge]] += flow;
      excess[network.tail[edge]] -= flow;
    }
  }

  /** Peels the forest leaf by leaf, each passing its excess on over its one edge. */
  private drainTrees(): void {
    const { time, tail, head, room, roomBack } = this.network;
    const { treeDegree, treeEdges, excess } = this;
    for (let event = 0; event < time.length; event++) {
      for (let leaf = event; treeDegree[leaf] === 1; ) {
        const edge = treeEdges[leaf];
        const next = tail[edge] ^ head[edge] ^ leaf;
        if (excess[leaf] !== 0) {
          const flow = leaf === tail[edge] ? excess[leaf] : -excess[leaf];
          room[edge] = Math.max(0, room[edge] - flow);
          roomBack[edge] = Math.max(0, roomBack[edge] + flow);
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
