// One run of a kernel. Rooms are cut off above the most that can flow and rounded down to a grid on which all sums
// are exact.
import { INNER } from '../input/terminals';
import { pseudoflow } from '../kernels/pseudoflow';
import { NONE, type ResidualGraph } from '../kernels/residual-graph';
import { route } from '../kernels/route';
import { gridFor, powerOfTwoAbove } from '../units';
import { type FlowState, send } from './flow-state';
import { roomOf, type TerminalEdges, tailOf, tipOf, totalRoom } from './terminal-edges';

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
  /** Per node, in steps of the grid: what the sources offer it, and what it has left of that and of its outlets. */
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
    const { inlets, outlets, shortcuts } = terminals;
    // The margin covers the rounding of the sum that gave the bound.
    const ceiling = powerOfTwoAbove(bound * (1 + 2 ** -20));
    this.ceiling = ceiling;
    this.grid = gridFor(
      [inlets, outlets, shortcuts].reduce((sum, ways) => sum + totalRoom(state, ways, ceiling), ceiling),
    );
    this.supply = new Float64Array(state.nodeCount);
    this.loadInlets();
    this.excess = this.supply.slice();
    this.loadOutlets();
    this.loadArcs();
    this.loaded = graph.residual.slice();
  }

  /** Gets as much as possible to the sinks. Excess that is stuck stays where it is. */
  push(roles: Int8Array): Augmentation {
    const sides = route(this.graph, this.excess);
    let steps = this.delivered();
    for (const way of this.terminals.shortcuts) steps += this.steps(roomOf(this.state, way));
    markTerminals(sides, roles);
    return { gain: steps * this.grid, sides };
  }

  /** After `push`: takes the stuck excess back to the sources, and adds the flow to the state. */
  commit(): void {
    for (const way of this.terminals.shortcuts) this.sendSteps(way, this.steps(roomOf(this.state, way)));
    this.unloadOutlets();
    if (this.reopenInlets()) pseudoflow(this.graph, this.excess, 'exact');
    this.unloadInlets();
    this.unloadArcs();
  }

  /** A room in steps of the grid. */
  private steps(room: number): number {
    const capped = Math.min(room, this.ceiling);
    const steps = Math.floor(capped / this.grid);
    if (steps * this.grid !== capped) this.isExact = false;
    return steps;
  }

  private sendSteps(way: number, steps: number): void {
    send(this.state, way >> 1, (way & 1 ? -steps : steps) * this.grid);
  }

  private loadInlets(): void {
    const { state, supply } = this;
    const { inlets } = this.terminals;
    for (let index = 0; index < inlets.length; index++) {
      supply[tipOf(state, inlets[index])] += this.steps(roomOf(state, inlets[index]));
    }
  }

  private loadOutlets(): void {
    const { state, excess } = this;
    const { outlets } = this.terminals;
    for (let index = 0; index < outlets.length; index++) {
      excess[tailOf(state, outlets[index])] -= this.steps(roomOf(state, outlets[index]));
    }
  }

  private delivered(): number {
    const { supply, excess } = this;
    let steps = 0;
    for (let node = 0; node < excess.length; node++) steps += supply[node] - positivePart(excess[node]);
    return steps;
  }

  /** Outlets are full, but for the deficits that remain. This leaves no deficit. */
  private unloadOutlets(): void {
    const { state, excess } = this;
    const { outlets } = this.terminals;
    for (let index = 0; index < outlets.length; index++) {
      const way = outlets[index];
      const steps = this.steps(roomOf(state, way));
      const unused = Math.min(steps, positivePart(-excess[tailOf(state, way)]));
      excess[tailOf(state, way)] += unused;
      this.sendSteps(way, steps - unused);
    }
  }

  /** Lets each node hand back what the sources gave it. Returns whether any excess has further to go. */
  private reopenInlets(): boolean {
    const { supply, excess } = this;
    let isStuck = false;
    for (let node = 0; node < excess.length; node++) {
      excess[node] -= supply[node];
      if (excess[node] > 0) isStuck = true;
    }
    return isStuck;
  }

  /** What a node has not handed back, its deficit, is what it draws from the sources. */
  private unloadInlets(): void {
    const { state, excess } = this;
    const { inlets } = this.terminals;
    for (let index = 0; index < inlets.length; index++) {
      const way = inlets[index];
      const steps = Math.min(this.steps(roomOf(state, way)), -excess[tipOf(state, way)]);
      excess[tipOf(state, way)] += steps;
      this.sendSteps(way, steps);
    }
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
