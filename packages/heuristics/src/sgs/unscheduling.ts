// The serial SGS with an unscheduling step (Franck, Neumann and Schwindt, 2001), for limits that a node placed later
// puts on one placed earlier. When a back link is broken, its target gets a later release time; when a no-wait node finds
// its units taken, they are set aside for it. Either way the pass goes back to the first node concerned. A pass places
// O(nodes) nodes in all, and what it has not mended by then counts as a breach.
import { clearlyLess } from '@netplan/graph/internal/core';
import { type BackLink, FROM_START, TO_FINISH } from '@netplan/graph/internal/network';
import type { Instance } from '../model/instance';
import { type Direction, FORWARD, mirrorType } from '../model/pass-links';
import { type ModeChooser, type ResourceState, SerialSgs } from './serial';

/** A pass may take back so many nodes, and so many more for each that it has. */
const MIN_UNSCHEDULED = 200;
const UNSCHEDULED_PER_NODE = 30;

/** Per node. */
interface BackLinkRows {
  into: BackLink[][];
  outOf: BackLink[][];
}

function rowsOf(nodeCount: number, links: BackLink[]): BackLinkRows {
  const [into, outOf] = [0, 1].map(() => Array.from({ length: nodeCount }, (): BackLink[] => []));
  for (const link of links) {
    into[link.to].push(link);
    outOf[link.from].push(link);
  }
  return { into, outOf };
}

export class UnschedulingSgs extends SerialSgs {
  private readonly backLinks: BackLinkRows[];
  private readonly isNoWait: Uint8Array;
  private readonly rankOf: Int32Array;
  /** Per node: the start and the finish that broken back links have asked of it. */
  private readonly minStart: Float64Array;
  private readonly minFinish: Float64Array;
  private readonly breachAt: Float64Array;
  /** Per node: the mode whose units it holds, or -1. A no-wait node keeps them when it is unscheduled. */
  private readonly heldMode: Int32Array;
  private allowance = 0;

  constructor(instance: Instance, resources: ResourceState) {
    super(instance, resources);
    const { nodeCount, backLinks, noWait } = instance;
    const mirrored = backLinks.map((link) => ({ ...link, from: link.to, to: link.from, type: mirrorType(link.type) }));
    this.backLinks = [rowsOf(nodeCount, backLinks), rowsOf(nodeCount, mirrored)];
    this.isNoWait = new Uint8Array(nodeCount);
    for (const node of noWait) this.isNoWait[node] = 1;
    [this.rankOf, this.heldMode] = [0, 1].map(() => new Int32Array(nodeCount));
    [this.minStart, this.minFinish, this.breachAt] = [0, 1, 2].map(() => new Float64Array(nodeCount));
  }

  override generate(
    direction: Direction,
    list: Int32Array,
    mode: Int32Array,
    end: number,
    chooser?: ModeChooser,
  ): number {
    this.begin(direction, mode, end);
    this.minStart.fill(0);
    this.minFinish.fill(-Infinity);
    this.heldMode.fill(-1);
    this.allowance = MIN_UNSCHEDULED + UNSCHEDULED_PER_NODE * list.length;
    for (let rank = 0; rank < list.length; rank++) this.rankOf[list[rank]] = rank;
    for (let rank = 0, reached = -1; rank < list.length; ) {
      const node = list[rank];
      if (rank > reached) chooser?.choose(this, node, mode);
      reached = Math.max(reached, rank);
      this.open(node, this.backLinks[direction].into[node]);
      const isFixed = direction === FORWARD && this.isNoWait[node] === 1;
      let next = isFixed ? this.placeAtOnce(list, rank, mode[node]) : this.placeEarliest(node, mode[node]);
      if (next > rank) next = this.checkBackLinks(node, this.backLinks[direction].outOf[node]);
      for (let undone = rank; undone >= next; undone--, this.allowance--) {
        if (direction !== FORWARD || !this.isNoWait[list[undone]]) this.release(list[undone]);
      }
      rank = next;
    }
    this.breach = this.breachAt.reduce((sum, breach) => sum + breach, 0);
    return (this.finish as Float64Array).reduce((last, finish) => Math.max(last, finish), 0);
  }

  private allows({ from, type, lag, position }: BackLink): number {
    return this.clock.afterLag(type & FROM_START ? this.start[from] : this.finish[from], lag, position);
  }

  private open(node: number, into: BackLink[]): void {
    const { clock, rankOf } = this;
    clock.open(this.links, node, this.start, this.finish);
    clock.ready = Math.max(clock.ready, this.minStart[node]);
    clock.due = Math.max(clock.due, this.minFinish[node]);
    for (const link of into) {
      if (rankOf[link.from] >= rankOf[node]) continue;
      if (link.type & TO_FINISH) clock.due = Math.max(clock.due, this.allows(link));
      else clock.ready = Math.max(clock.ready, this.allows(link));
    }
  }

  private put(node: number, mode: number, start: number, holdsUnits: boolean): void {
    this.start[node] = start;
    this.finish[node] = this.clock.finishOf(mode, start);
    this.heldMode[node] = holdsUnits ? mode : -1;
    if (holdsUnits) this.resources.reserve(node, mode, start, this.finish[node], 1);
  }

  private release(node: number): void {
    if (this.heldMode[node] >= 0)
      this.resources.reserve(node, this.heldMode[node], this.start[node], this.finish[node], -1);
    this.heldMode[node] = -1;
  }

  /** Like the next two methods, it returns the rank to go on from. */
  private placeEarliest(node: number, mode: number): number {
    const { clock } = this;
    const fit = this.resources.earliestFit(node, mode, clock.ready);
    this.put(node, mode, fit < Infinity ? fit : clock.startFrom(mode, clock.ready), fit < Infinity);
    this.breachAt[node] = fit < Infinity ? 0 : clock.work[mode];
    return this.rankOf[node] + 1;
  }

  private placeAtOnce(list: Int32Array, rank: number, mode: number): number {
    const { clock } = this;
    const node = list[rank];
    const start = clock.startFrom(mode, clock.ready);
    const wasSetAside = this.heldMode[node] === mode && this.start[node] === start;
    this.release(node);
    const fits = this.resources.earliestFit(node, mode, start) === start;
    this.put(node, mode, start, true);
    // Units that were set aside can only have gone to other nodes that cannot wait.
    this.breachAt[node] = fits || (wasSetAside && this.instance.keepsOverloads) ? 0 : clock.work[mode];
    if (fits || wasSetAside || this.allowance <= 0) return rank + 1;
    let first = 0;
    while (first < rank && !(this.finish[list[first]] > start && this.start[list[first]] < this.finish[node])) first++;
    return first;
  }

  private checkBackLinks(node: number, outOf: BackLink[]): number {
    const { rankOf } = this;
    let next = rankOf[node] + 1;
    for (const link of outOf) {
      const { to, type } = link;
      const [allowed, actual] = [this.allows(link), type & TO_FINISH ? this.finish[to] : this.start[to]];
      if (rankOf[to] > rankOf[node] || !clearlyLess(actual, allowed)) continue;
      if (this.allowance <= 0 || this.isNoWait[to]) this.breachAt[node] += allowed - actual;
      else {
        const floor = type & TO_FINISH ? this.minFinish : this.minStart;
        floor[to] = Math.max(floor[to], allowed);
        next = Math.min(next, rankOf[to]);
      }
    }
    return next;
  }
}
