// One run of a kernel. Rooms are cut off above the most that can flow and rounded down to a grid on which all sums
// are exact. Sources and sinks stay outside the kernel: their edges become excesses and deficits of their neighbours.
import { INNER } from '../input/terminals';
import { pseudoflow } from '../kernels/pseudoflow';
import { NONE, type ResidualGraph } from '../kernels/residual-graph';
import { route } from '../kernels/route';
import { gridFor, powerOfTwoAbove } from '../units';
import { type FlowState, send } from './flow-state';

/** An edge that leaves the sources or enters the sinks when its flow moves in the direction of `sign`. */
interface TerminalEdges {
  edge: Int32Array;
  sign: Int8Array;
}

export function findTerminalEdges({ from, to }: FlowState, roles: Int8Array): TerminalEdges {
  const found: number[] = [];
  for (let edge = 0; edge < from.length; edge++) if (roles[from[edge]] !== roles[to[edge]]) found.push(edge);
  const sign = new Int8Array(found.length);
  for (let index = 0; index < found.length; index++) {
    sign[index] = roles[from[found[index]]] > roles[to[found[index]]] ? 1 : -1;
  }
  return { edge: new Int32Array(found), sign };
}

/** Calls `visit` with each terminal edge as it points from the sources to the sinks. */
export function forEachTerminalEdge(
  { from, to, forward, backward }: FlowState,
  terminals: TerminalEdges,
  visit: (tail: number, tip: number, room: number, edge: number, sign: number) => void,
): void {
  for (let index = 0; index < terminals.edge.length; index++) {
    const edge = terminals.edge[index];
    if (terminals.sign[index] === 1) visit(from[edge], to[edge], forward[edge], edge, 1);
    else visit(to[edge], from[edge], backward[edge], edge, -1);
  }
}

export interface Augmentation {
  /** What was added to the flow from the sources to the sinks. */
  gain: number;
  /** Per node: SOURCE or SINK if it is on that side of every minimum cut, and otherwise INNER. */
  sides: Int8Array;
}

export class Round {
  /** Whether nothing was lost to the grid, so that this round leaves a maximum flow. */
  isExact = true;
  private readonly ceiling: number;
  private readonly grid: number;
  private readonly supply: Float64Array;
  private readonly excess: Float64Array;
  private readonly loaded: Float64Array;
  private offered = 0;

  /** `bound` is at least the flow that is still to be had. */
  constructor(
    private readonly state: FlowState,
    private readonly roles: Int8Array,
    private readonly terminals: TerminalEdges,
    private readonly graph: ResidualGraph,
    bound: number,
  ) {
    this.ceiling = powerOfTwoAbove(bound * (1 + 2 ** -20));
    let total = this.ceiling;
    forEachTerminalEdge(state, terminals, (_tail, _tip, room) => {
      total += Math.min(room, this.ceiling);
    });
    this.grid = gridFor(total);
    this.supply = new Float64Array(state.nodeCount);
    this.excess = new Float64Array(state.nodeCount);
    this.loadTerminals();
    this.loadArcs();
    this.loaded = graph.residual.slice();
  }

  /** Gets as much as possible to the sinks. Excess that is stuck stays where it is. */
  push(): Augmentation {
    const { excess, roles } = this;
    const sides = route(this.graph, excess);
    let stuck = 0;
    for (let node = 0; node < excess.length; node++) {
      if (excess[node] > 0) stuck += excess[node];
      if (roles[node] !== INNER) sides[node] = roles[node];
    }
    return { gain: (this.offered - stuck) * this.grid, sides };
  }

  /** After `push`: takes the stuck excess back to the sources and adds the flow to the state. */
  commit(): void {
    const { state, roles, supply, excess, grid } = this;
    const deficit = new Float64Array(excess.length);
    let isStuck = false;
    for (let node = 0; node < excess.length; node++) {
      deficit[node] = Math.max(0, -excess[node]);
      excess[node] = Math.max(0, excess[node]) - supply[node];
      if (excess[node] > 0) isStuck = true;
    }
    if (isStuck) pseudoflow(this.graph, excess, 'exact');
    // Now each node's deficit is what it draws from the sources.
    forEachTerminalEdge(state, this.terminals, (tail, tip, room, edge, sign) => {
      let steps = this.steps(room);
      if (roles[tip] === INNER) {
        steps = Math.min(steps, -excess[tip]);
        excess[tip] += steps;
      } else if (roles[tail] === INNER) {
        const unused = Math.min(steps, deficit[tail]);
        deficit[tail] -= unused;
        steps -= unused;
      }
      send(state, edge, sign * steps * grid);
    });
    this.unloadArcs();
  }

  /** A room in steps of the grid. */
  private steps(room: number): number {
    const capped = Math.min(room, this.ceiling);
    const steps = Math.floor(capped / this.grid);
    if (steps * this.grid !== capped) this.isExact = false;
    return steps;
  }

  private loadTerminals(): void {
    const { roles, supply, excess } = this;
    forEachTerminalEdge(this.state, this.terminals, (tail, tip, room) => {
      const steps = this.steps(room);
      if (roles[tail] === INNER) {
        excess[tail] -= steps;
        return;
      }
      this.offered += steps;
      if (roles[tip] !== INNER) return;
      supply[tip] += steps;
      excess[tip] += steps;
    });
  }

  private loadArcs(): void {
    const { forward, backward } = this.state;
    const { arcOf, reverse, residual } = this.graph;
    const most = this.ceiling / this.grid;
    residual.fill(0);
    for (let edge = 0; edge < arcOf.length; edge++) {
      const arc = arcOf[edge];
      if (arc === NONE) continue;
      residual[arc] = Math.min(most, residual[arc] + this.steps(forward[edge]));
      if (backward[edge] > 0)
        residual[reverse[arc]] = Math.min(most, residual[reverse[arc]] + this.steps(backward[edge]));
    }
  }

  /** Shares out what each arc carried among the edges along it. */
  private unloadArcs(): void {
    const { state, loaded, grid } = this;
    const { arcOf, reverse, residual } = this.graph;
    for (let edge = 0; edge < arcOf.length; edge++) {
      const arc = arcOf[edge];
      if (arc === NONE) continue;
      const carried = loaded[arc] - residual[arc];
      if (carried === 0) continue;
      const steps =
        carried > 0
          ? Math.min(carried, this.steps(state.forward[edge]))
          : Math.max(carried, -this.steps(state.backward[edge]));
      if (steps === 0) continue;
      residual[arc] += steps;
      residual[reverse[arc]] -= steps;
      send(state, edge, steps * grid);
    }
  }
}
