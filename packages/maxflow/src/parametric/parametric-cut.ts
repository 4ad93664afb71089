// The parametric minimum cut of the primal-dual method for minimum-cost flow (Fulkerson, "A network flow computation
// for project cost curves", 1961; Kelley, "Critical-path planning and scheduling: mathematical basis", 1961).
//
// The parameter is the sink's potential, which is lowered while the sources keep theirs. At each value the flow is a
// maximum flow on the tight arcs, and the nodes that move with the sink are one side of a minimum cut. The worst case is
// one maximum flow for each breakpoint, and the number of breakpoints has no polynomial bound.
//
// The work is done in rounds. Each sends a limited amount of flow, so it can run on a contracted network.
import { Contraction } from './contraction';
import { MovingCut } from './moving-cut';
import type { PotentialNetwork } from './potential-network';

/** Called for each move of the sink's potential, while the cut and the flow are those of the move. */
export type MoveListener = (from: number, to: number) => void;

/** Changes of side per edge. A round ends above the maximum; below the minimum, contracting was not worth it. */
const MAX_WORK = 1;
const MIN_WORK = 0.15;
/** After this many rounds without a move, one without contraction finds out whether the sink is blocked. */
const MAX_IDLE_ROUNDS = 4;

export class ParametricCut {
  /** Once the sink can move no further: the nodes of a tight path of unlimited capacity from a source to the sink. */
  blockingPath: number[] | undefined;
  private readonly contraction: Contraction;
  private network: PotentialNetwork;
  private round: MovingCut | undefined;
  private sentBefore = 0;
  private flowLimit = Infinity;
  private idleRounds = 0;

  /** The buffers serve every network that is no larger than this one. */
  constructor(
    largest: PotentialNetwork,
    private readonly tolerance: number,
  ) {
    this.network = largest;
    this.contraction = new Contraction(largest);
  }

  /** The flow sent since `resetValue`, which is the capacity of the cut during a move. */
  get value(): number {
    return this.sentBefore + (this.round?.sent ?? 0);
  }

  resetValue(): void {
    this.sentBefore = 0;
  }

  /** Holds during a move too, when the network's own array is out of date. */
  potentialOf(node: number): number {
    return this.network.potential[node] - (this.round?.distanceMoved(this.contraction.vertex[node]) ?? 0);
  }

  /** During a move: 1 for a node on the sink's side of the cut, otherwise 0. */
  sideOf(node: number): number {
    return this.round?.moving[this.contraction.vertex[node]] ?? 0;
  }

  /** During a move: visits the watched edges that have entered the cut since the last call, or since the round began. */
  takeCutEdges(visit: (edge: number) => void): void {
    this.round?.takeCrossings((arc) => visit(this.contraction.edgeOf[arc]));
  }

  canLower(potential: number, limit: number): boolean {
    return potential > limit + this.tolerance && this.blockingPath === undefined;
  }

  /** Lowers the sink's potential to `limit`, unless it is blocked before. Changes the network. */
  lower(network: PotentialNetwork, sources: number[], sink: number, limit: number, onMove?: MoveListener): void {
    this.network = network;
    while (this.canLower(network.potential[sink], limit)) this.runRound(sources, sink, limit, onMove);
  }

  private runRound(sources: number[], sink: number, limit: number, onMove?: MoveListener): void {
    const { contraction, network } = this;
    const arcs = contraction.contract(network, [...sources, sink], this.flowLimit);
    const vertexOf = (node: number): number => contraction.vertex[node];
    const cut = new MovingCut(arcs, sources.map(vertexOf), vertexOf(sink), this.flowLimit, this.tolerance);
    this.round = cut;
    const size = network.head.length + 1;
    const initial = network.potential[sink];
    while (this.canLower(initial - cut.clock, limit) && cut.work <= MAX_WORK * size) {
      const next = cut.settle();
      if (next === undefined) break;
      const clock = Math.min(next, initial - limit);
      onMove?.(initial - cut.clock, initial - clock);
      cut.clock = clock;
    }
    this.round = undefined;
    contraction.expand(cut.distancesMoved());
    this.sentBefore += cut.sent;
    // Only an unlimited round finds one, and there each vertex is the node of the same number.
    this.blockingPath = cut.blockingPath;
    this.adjustFlowLimit(cut, cut.work / size);
  }

  /** Balances the work of contracting against the work in a round. Powers of two keep whole flows exact. */
  private adjustFlowLimit({ clock, sent }: MovingCut, work: number): void {
    this.idleRounds = clock === 0 ? this.idleRounds + 1 : 0;
    if (this.idleRounds >= MAX_IDLE_ROUNDS) this.flowLimit = Infinity;
    else if (sent === this.flowLimit && work < MIN_WORK) this.flowLimit *= 2;
    else if (sent > 0 && work > MAX_WORK) this.flowLimit = 2 ** Math.floor(Math.log2(sent / 2));
  }
}
