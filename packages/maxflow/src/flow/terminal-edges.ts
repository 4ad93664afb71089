// Sources and sinks stay outside the kernels: their edges become excesses and deficits of their neighbours.
import type { EdgeList } from '../input/digraph';
import { INNER } from '../input/terminals';
import type { FlowState } from './flow-state';

/** An arc is an edge as it is passed from the sources to the sinks: `2e` along edge `e`, and `2e + 1` against it. */
export interface TerminalEdges {
  /** From a source to an inner node. */
  sourceArcs: Int32Array;
  /** From an inner node to a sink. */
  sinkArcs: Int32Array;
  /** From a source to a sink. */
  directArcs: Int32Array;
}

export function findTerminalEdges({ from, to }: EdgeList, roles: Int8Array): TerminalEdges {
  const sourceArcs: number[] = [];
  const sinkArcs: number[] = [];
  const directArcs: number[] = [];
  for (let edge = 0; edge < from.length; edge++) {
    const tailRole = roles[from[edge]];
    const tipRole = roles[to[edge]];
    if (tailRole === tipRole) continue;
    const arcs = tailRole + tipRole > INNER ? sourceArcs : tailRole + tipRole < INNER ? sinkArcs : directArcs;
    arcs.push(tailRole > tipRole ? 2 * edge : 2 * edge + 1);
  }
  return {
    sourceArcs: new Int32Array(sourceArcs),
    sinkArcs: new Int32Array(sinkArcs),
    directArcs: new Int32Array(directArcs),
  };
}

export const tailOf = ({ from, to }: EdgeList, arc: number): number => (arc & 1 ? to : from)[arc >> 1];
export const headOf = ({ from, to }: EdgeList, arc: number): number => (arc & 1 ? from : to)[arc >> 1];
export const residualOf = ({ forward, backward }: FlowState, arc: number): number =>
  (arc & 1 ? backward : forward)[arc >> 1];

export function totalResidual(state: FlowState, arcs: Int32Array, ceiling = Infinity): number {
  let total = 0;
  for (let index = 0; index < arcs.length; index++) total += Math.min(ceiling, residualOf(state, arcs[index]));
  return total;
}
