// Maximum flow for any doubles, with kernels that only add whole numbers. Ordinary input takes one round. Where the
// amounts span more than 53 bits, each round settles the leading bits and leaves a smaller problem for the next.
import { buildResidualGraph } from '../kernels/residual-graph';
import type { FlowState } from './flow-state';
import { type Augmentation, Round } from './round';
import { findTerminalEdges, totalResidual } from './terminal-edges';
import { boundFromWidth, widestPath } from './widest-path';

/** Past this, the terminals' capacities probably stand for "no limit", and a search for a better bound pays. */
const LOOSE_BOUND = 2 ** 48;

export interface Unbounded {
  unboundedPath: number[];
}

/** Raises the flow from the sources to the sinks as far as it goes. With `cutOnly` the state is left unfinished. */
export function augment(state: FlowState, roles: Int8Array, cutOnly = false): Augmentation | Unbounded {
  const terminals = findTerminalEdges(state, roles);
  const graph = buildResidualGraph(state, roles);
  const { sourceArcs, sinkArcs, directArcs } = terminals;
  const terminalBound =
    totalResidual(state, directArcs) + Math.min(totalResidual(state, sourceArcs), totalResidual(state, sinkArcs));

  let gain = 0;
  for (let bound = terminalBound; ; bound = Infinity) {
    if (bound > LOOSE_BOUND) {
      const { width, edges } = widestPath(state, roles);
      if (width === Infinity) return { unboundedPath: edges };
      bound = boundFromWidth(state, width);
    }
    const round = new Round(state, terminals, graph, bound);
    const found = round.push(roles);
    gain += found.gain;
    if (!(round.isExact && cutOnly)) round.commit();
    if (round.isExact) return { gain, sides: found.sides };
  }
}

/** The nodes on one side, rising. */
export function nodesOn(sides: Int8Array, side: number): number[] {
  const nodes: number[] = [];
  for (let node = 0; node < sides.length; node++) if (sides[node] === side) nodes.push(node);
  return nodes;
}
