// Sources and sinks stay outside the kernels: their edges become excesses and deficits of their neighbours.
import type { EdgeList } from '../input/digraph';
import { INNER } from '../input/terminals';
import type { FlowState } from './flow-state';

/** A way is an edge as it is passed from the sources to the sinks: `2e` along edge `e`, and `2e + 1` against it. */
export interface TerminalEdges {
  /** From a source to an inner node. */
  inlets: Int32Array;
  /** From an inner node to a sink. */
  outlets: Int32Array;
  /** From a source to a sink. */
  shortcuts: Int32Array;
}

export function findTerminalEdges({ from, to }: EdgeList, roles: Int8Array): TerminalEdges {
  const inlets: number[] = [];
  const outlets: number[] = [];
  const shortcuts: number[] = [];
  for (let edge = 0; edge < from.length; edge++) {
    const tailRole = roles[from[edge]];
    const tipRole = roles[to[edge]];
    if (tailRole === tipRole) continue;
    const ways = tailRole + tipRole > INNER ? inlets : tailRole + tipRole < INNER ? outlets : shortcuts;
    ways.push(tailRole > tipRole ? 2 * edge : 2 * edge + 1);
  }
  return { inlets: new Int32Array(inlets), outlets: new Int32Array(outlets), shortcuts: new Int32Array(shortcuts) };
}

export const tailOf = ({ from, to }: EdgeList, way: number): number => (way & 1 ? to : from)[way >> 1];
export const tipOf = ({ from, to }: EdgeList, way: number): number => (way & 1 ? from : to)[way >> 1];
export const roomOf = ({ forward, backward }: FlowState, way: number): number =>
  (way & 1 ? backward : forward)[way >> 1];

export function totalRoom(state: FlowState, ways: Int32Array, ceiling = Infinity): number {
  let total = 0;
  for (let index = 0; index < ways.length; index++) total += Math.min(ceiling, roomOf(state, ways[index]));
  return total;
}
