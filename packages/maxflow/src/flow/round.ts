// One phase of capacity scaling, which is one run of a kernel. Residual capacities are capped at a bound on the flow,
// and rounded down to a grid on which all sums are exact.
import { INNER } from '../input/terminals';
import { pseudoflow } from '../kernels/pseudoflow';
import { NONE, type ResidualGraph } from '../kernels/residual-graph';
import { route } from '../kernels/route';
import { gridFor, powerOfTwoAbove } from '../units';
import { type FlowState, send } from './flow-state';
import { headOf, residualOf, type TerminalEdges, tailOf, totalResidual } from './terminal-edges';

export interface Augmentation {
  /** What was added to the flow from the sources to the sinks. */
  gain: number;
  /** Per node: SOURCE or SINK if it is on that side of every minimum cut, and otherwise INNER. */
  sides: Int8Array;
}

/** Without a branch, which random signs would keep mispredicting. */
const positivePart = (amount: number): number => (amount + Math.abs(amount)) / 2;

function markTerminals(sides: Int8Array, roles: Int8Array): void {
  for (let node = 0; node < roles.length; node++) if (roles[node] !== INNER) sides[node] = roles[node];
}

export class Round {
  /** Whether nothing was lost to the grid, so that this round leaves a maximum flow. */
  isExact = true;
  private readonly ceiling: number;
  private readonly grid: number;
  /** Per node, in steps of the grid: its supply from the sources, and its excess or deficit. */
  private readonly supply: Float64Array;
  private readonly excess: Float64Array;
  /** The residuals before the kernel ran. */
  private readonly loaded: Float64Array;

  /** `bound` is at least the flow that is still to be had. */
  constructor(
    private readonly state: FlowState,
    private readonly terminals: TerminalEdges,
    private readonly graph: ResidualGraph,
    bound: number,
  ) {
    const { sourceArcs, sinkArcs, directArcs } = terminals;
    // The margin covers the rounding of the sum that gave the bound.
    const ceiling = powerOfTwoAbove(bound * (1 + 2 ** -20));
    this.ceiling = ceiling;
    this.grid = gridFor(
      [sourceArcs, sinkArcs, directArcs].reduce((sum, arcs) => sum + totalResidual(state, arcs, ceiling), ceiling),
    );
    this.supply = new Float64Array(state.nodeCount);
    this.loadSourceArcs();
    this.excess = this.supply.slice();
    this.loadSinkArcs();
    this.loadArcs();
    this.loaded = graph.residual.slice();
  }

  /** Gets as much as possible to the sinks. Excess that is stuck stays where it is. */
  push(roles: Int8Array): Augmentation {
    const sides = route(this.graph, this.excess);
    let steps = this.delivered();
    for (const arc of this.terminals.directArcs) steps += this.steps(residualOf(this.state, arc));
    markTerminals(sides, roles);
    return { gain: steps * this.grid, sides };
  }

  /** After `push`: takes the stuck excess back to the sources, and adds the flow to the state. */
  commit(): void {
    for (const arc of this.terminals.directArcs) this.sendSteps(arc, this.steps(residualOf(this.state, arc)));
    this.unloadSinkArcs();
    if (this.reopenSourceArcs()) pseudoflow(this.graph, this.excess, 'exact');
    this.unloadSourceArcs();
    this.unloadArcs();
  }

  /** A residual capacity in steps of the grid. */
  private steps(residual: number): number {
    const capped = Math.min(residual, this.ceiling);
    const steps = Math.floor(capped / this.grid);
    if (steps * this.grid !== capped) this.isExact = false;
    return steps;
  }

  private sendSteps(arc: number, steps: number): void {
    send(this.state, arc >> 1, (arc & 1 ? -steps : steps) * this.grid);
  }

  private loadSourceArcs(): void {
    const { state, supply } = this;
    const { sourceArcs } = this.terminals;
    for (let index = 0; index < sourceArcs.length; index++) {
      supply[headOf(state, sourceArcs[index])] += this.steps(residualOf(state, sourceArcs[index]));
    }
  }

  private loadSinkArcs(): void {
    const { state, excess } = this;
    const { sinkArcs } = this.terminals;
    for (let index = 0; index < sinkArcs.length; index++) {
      excess[tailOf(state, sinkArcs[index])] -= this.steps(residualOf(state, sinkArcs[index]));
    }
  }

  private delivered(): number {
    const { supply, excess } = this;
    let steps = 0;
    for (let node = 0; node < excess.length; node++) steps += supply[node] - positivePart(excess[node]);
    return steps;
  }

  /** Saturates the edges into the sinks, less the deficits that remain. This leaves no deficit. */
  private unloadSinkArcs(): void {
    const { state, excess } = this;
    const { sinkArcs } = this.terminals;
    for (let index = 0; index < sinkArcs.length; index++) {
      const arc = sinkArcs[index];
      const steps = this.steps(residualOf(state, arc));
      const unused = Math.min(steps, positivePart(-excess[tailOf(state, arc)]));
      excess[tailOf(state, arc)] += unused;
      this.sendSteps(arc, steps - unused);
    }
  }

  /** Lets each node hand back what the sources gave it. Returns whether any excess has further to go. */
  private reopenSourceArcs(): boolean {
    const { supply, excess } = this;
    let isStuck = false;
    for (let node = 0; node < excess.length; node++) {
      excess[node] -= supply[node];
      if (excess[node] > 0) isStuck = true;
    }
    return isStuck;
  }

  /** What a node has not handed back, its deficit, is what it draws from the sources. */
  private unloadSourceArcs(): void {
    const { state, excess } = this;
    const { sourceArcs } = this.terminals;
    for (let index = 0; index < sourceArcs.length; index++) {
      const arc = sourceArcs[index];
      const steps = Math.min(this.steps(residualOf(state, arc)), -excess[headOf(state, arc)]);
      excess[headOf(state, arc)] += steps;
      this.sendSteps(arc, steps);
    }
  }

  private loadArcs(): void {
    const { forward, backward } = this.state;
    const { arcOf, reverse, residual } = this.graph;
    const max = this.ceiling / this.grid;
    residual.fill(0);
    for (let edge = 0; edge < arcOf.length; edge++) {
      const arc = arcOf[edge];
      if (arc === NONE) continue;
      residual[arc] = Math.min(max, residual[arc] + this.steps(forward[edge]));
      if (backward[edge] > 0)
        residual[reverse[arc]] = Math.min(max, residual[reverse[arc]] + this.steps(backward[edge]));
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
