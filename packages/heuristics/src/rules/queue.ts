// The front in a fixed order of priority, without looking at every waiting task at every conflict.
// A task that lacks a resource waits in that resource's line. Each line is a tree over the order that holds the least
// demand below each branch, so the first task that the free units can serve is found in O(log n).
// Of tasks with the very same needs only the first waits in a line, so that a crowd of them is not sent back and forth
// between two resources that come free by turns.
import { MinHeap } from '@netplan/graph/internal/core';
import type { ParallelSgs } from '../sgs/parallel';

class WaitingLine {
  private readonly leaves: number;
  private readonly min: Float64Array;

  /** `nodes` are all that may ever wait here, in order of priority. */
  constructor(private readonly nodes: number[]) {
    this.leaves = 2 ** Math.ceil(Math.log2(Math.max(1, nodes.length)));
    this.min = new Float64Array(2 * this.leaves).fill(Infinity);
  }

  add(place: number, units: number): void {
    const { min } = this;
    for (let branch = this.leaves + place; branch > 0 && units < min[branch]; branch >>= 1) min[branch] = units;
  }

  /** Removes and returns the first node that wants at most `free` units, or -1. */
  takeFirstWithin(free: number): number {
    const { min, leaves } = this;
    if (min[1] > free) return -1;
    let leaf = 1;
    while (leaf < leaves) leaf = min[2 * leaf] <= free ? 2 * leaf : 2 * leaf + 1;
    min[leaf] = Infinity;
    for (let branch = leaf >> 1; branch > 0; branch >>= 1) {
      const below = Math.min(min[2 * branch], min[2 * branch + 1]);
      if (below === min[branch]) break;
      min[branch] = below;
    }
    return this.nodes[leaf - leaves];
  }
}

/** Waiting nodes that have the same needs. */
interface Party {
  /** The first of them, who waits for all; -1 if there is none. */
  leader: number;
  followers?: MinHeap;
}

/** Serves the lowest key first, and of equal keys the lowest node. A node whose key is Infinity stays out. */
export class Queue {
  /** The nodes to try at this moment: new arrivals, and the head of each line that has units. */
  readonly candidates = new MinHeap();
  private readonly lines: WaitingLine[];
  private readonly placeOfNeed: Int32Array;
  private readonly isQueued: Uint8Array;
  /** Per candidate, the resource whose line it came from, or -1. */
  private readonly origin: Int32Array;
  private readonly parties = new Map<string, Party>();
  /** Per node, once it has had to wait. */
  private readonly partyOf: (Party | undefined)[];

  constructor(
    private readonly sgs: ParallelSgs,
    private readonly key: Float64Array,
  ) {
    const { nodeCount, resourceCount } = sgs.instance;
    const { first, resource } = sgs.needs;
    const order: number[] = [];
    for (let node = 0; node < nodeCount; node++) if (key[node] < Infinity) order.push(node);
    order.sort((a, b) => key[a] - key[b]);

    const users = Array.from({ length: resourceCount }, (): number[] => []);
    this.placeOfNeed = new Int32Array(resource.length);
    for (const node of order) {
      for (let need = first[node]; need < first[node + 1]; need++) {
        this.placeOfNeed[need] = users[resource[need]].push(node) - 1;
      }
    }
    this.lines = users.map((nodes) => new WaitingLine(nodes));
    this.isQueued = new Uint8Array(nodeCount);
    this.origin = new Int32Array(nodeCount);
    this.partyOf = new Array(nodeCount);
  }

  add(node: number): void {
    if (this.isQueued[node] || this.key[node] === Infinity) return;
    this.isQueued[node] = 1;
    this.propose(node, -1);
  }

  /** Makes a candidate of the first node in a resource's line that its free units can serve. */
  callNext(resource: number): void {
    const node = this.lines[resource].takeFirstWithin(this.sgs.free[resource]);
    if (node >= 0) this.propose(node, resource);
  }

  /** Starts the first candidate, or sends it to wait for what it lacks. */
  serve(): void {
    const { sgs } = this;
    const node = this.candidates.pop();
    const need = sgs.inFront[node] ? sgs.unmetNeed(node) : -1;
    if (need >= 0) this.wait(node, need);
    else {
      this.leave(node);
      if (sgs.inFront[node]) sgs.begin(node);
    }
    if (this.origin[node] >= 0) this.callNext(this.origin[node]);
  }

  private wait(node: number, need: number): void {
    const { key } = this;
    const { resource, units } = this.sgs.needs;
    const party = this.partyOf[node] ?? this.joinParty(node);
    const { leader } = party;
    if (leader >= 0 && (key[leader] - key[node] || leader - node) < 0) {
      party.followers ??= new MinHeap(2);
      party.followers.push(node, key[node]);
    } else {
      party.leader = node;
      this.lines[resource[need]].add(this.placeOfNeed[need], units[need]);
    }
  }

  private joinParty(node: number): Party {
    const { first, resource, units } = this.sgs.needs;
    let name = '';
    for (let need = first[node]; need < first[node + 1]; need++) name += `${resource[need]}:${units[need]} `;
    const party = this.parties.get(name) ?? { leader: -1 };
    this.parties.set(name, party);
    this.partyOf[node] = party;
    return party;
  }

  private leave(node: number): void {
    this.isQueued[node] = 0;
    const party = this.partyOf[node];
    if (party?.leader !== node) return;
    party.leader = party.followers?.size ? party.followers.pop() : -1;
    if (party.leader >= 0) this.propose(party.leader, -1);
  }

  private propose(node: number, origin: number): void {
    this.origin[node] = origin;
    this.candidates.push(node, this.key[node]);
  }
}
