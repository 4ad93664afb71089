// Pulls one event of a dual network towards earlier times, as cheaply as possible.
//
// Each change of the minimum cut touches a good share of the network that it works on, so that network is kept small
// in two ways. For a stretch of time, only the near-critical part counts. Within the stretch, for a round in which the
// price rises by a limited allowance, the events that cannot part are merged. Neither changes the answer.
import { nodeOf } from '../events';
import { Contraction } from './contraction';
import type { DualNetwork } from './dual-network';
import { MovingCut } from './moving-cut';
import { NearCritical } from './near-critical';

/** Called for each move of the sink, while the cut and the price are those of the move. */
export type MoveListener = (from: number, to: number) => void;

/** Changes of side per edge of the part: a round ends above the first, and is too short to pay below the second. */
const MOST_WORK = 1;
const LEAST_WORK = 0.15;
/** After so many rounds without a move, one without merging finds out whether the sink is blocked. */
const IDLE_ROUNDS = 4;

interface Stretch {
  part: DualNetwork;
  /** In the part's numbers, like the sink. */
  sources: number[];
  sink: number;
  /** The time at which the stretch ends. */
  limit: number;
}

export class Sweep {
  /** Once the sink can move no further: a path of events, from a source to the sink, that no price shortens. */
  blockingPath: number[] | undefined;
  private readonly nearCritical: NearCritical;
  private readonly contraction: Contraction;
  private round: { part: DualNetwork; cut: MovingCut } | undefined;
  private sentBefore = 0;
  private allowance = Infinity;
  private idleRounds = 0;

  /** The times and rooms of `whole` are brought up to date after each stretch. */
  constructor(
    readonly whole: DualNetwork,
    readonly ruleCount: number,
    private readonly tolerance: number,
  ) {
    this.nearCritical = new NearCritical(whole, ruleCount, tolerance);
    this.contraction = new Contraction(whole);
  }

  /** The flow into the sink: what it costs to move it by one unit. */
  get price(): number {
    return this.sentBefore + (this.round?.cut.sent ?? 0);
  }

  timeOf(event: number): number {
    const inPart = this.nearCritical.partEvent[event];
    if (this.round === undefined || inPart < 0) return this.whole.time[event];
    const { part, cut } = this.round;
    return part.time[inPart] - cut.distanceMoved(this.contraction.vertex[inPart]);
  }

  /** 1 for an event that moves with the sink, 0 for one that stands still. */
  speedOf(event: number): number {
    const inPart = this.nearCritical.partEvent[event];
    if (this.round === undefined || inPart < 0) return 0;
    return this.round.cut.moving[this.contraction.vertex[inPart]];
  }

  /** Visits every task whose start and finish have parted sides since the last call. */
  takeSplitTasks(visit: (task: number) => void): void {
    if (this.round === undefined) return;
    const { part, cut } = this.round;
    cut.takeCrossings((arc) => visit(nodeOf(this.nearCritical.wholeEvent[part.tail[this.contraction.edgeOf[arc]]])));
  }

  /** Pulls `sink` to the time `limit` while `sources` stay, unless it is blocked before. */
  pull(sources: number[], sink: number, limit: number, onMove?: MoveListener): void {
    const { whole, nearCritical } = this;
    const inPart = (event: number): number => nearCritical.partEvent[event];
    this.sentBefore = 0;
    for (let leastReach = 0; this.canGoOn(whole.time[sink], limit); ) {
      const { part, reach } = nearCritical.cutOut(leastReach);
      const price = this.sentBefore;
      const stretch: Stretch = {
        part,
        sources: sources.map(inPart),
        sink: inPart(sink),
        limit: Math.max(limit, whole.time[sink] - reach),
      };
      while (this.canGoOn(part.time[stretch.sink], stretch.limit)) this.playRound(stretch, onMove);
      nearCritical.putBack(part);
      // A node that moves along with the sink keeps its float, which would hold every stretch to that length.
      leastReach = this.sentBefore === price ? 2 * reach : 0;
    }
  }

  private canGoOn(time: number, limit: number): boolean {
    return time > limit + this.tolerance && this.blockingPath === undefined;
  }

  private playRound({ part, sources, sink, limit }: Stretch, onMove?: MoveListener): void {
    const { contraction } = this;
    const arcs = contraction.contract(part, [...sources, sink], this.allowance);
    const vertexOf = (event: number): number => contraction.vertex[event];
    const cut = new MovingCut(arcs, sources.map(vertexOf), vertexOf(sink), this.allowance, this.tolerance);
    this.round = { part, cut };
    const began = part.time[sink];
    while (this.canGoOn(began - cut.clock, limit) && cut.work <= MOST_WORK * part.head.length) {
      const next = cut.settle();
      if (next === undefined) break;
      const clock = Math.min(next, began - limit);
      onMove?.(began - cut.clock, began - clock);
      cut.clock = clock;
    }
    this.round = undefined;
    contraction.expand(cut.distancesMoved());
    this.sentBefore += cut.sent;
    this.blockingPath = cut.blockingPath?.map((event) => this.nearCritical.wholeEvent[event]);
    this.adjustAllowance(cut, cut.work / part.head.length);
  }

  /** Balances the work of contracting against the work in a round. Powers of two keep whole prices exact. */
  private adjustAllowance({ clock, sent }: MovingCut, work: number): void {
    this.idleRounds = clock === 0 ? this.idleRounds + 1 : 0;
    if (this.idleRounds >= IDLE_ROUNDS) this.allowance = Infinity;
    else if (sent === this.allowance && work < LEAST_WORK) this.allowance *= 2;
    else if (sent > 0 && work > MOST_WORK) this.allowance = 2 ** Math.floor(Math.log2(sent / 2));
  }
}
