// Drops the modes that no best schedule needs (after Sprecher, Hartmann and Drexl): those that cannot run, and those
// that another mode of the task beats in time, in every resource and, where that counts, in cost. O(uses × modes per task).
import { clearlyLess } from '@netplan/graph/internal/core';
import { FROM_START, type Links, TO_FINISH } from '@netplan/graph/internal/network';
import { type Instance, isPlain } from '../../model/instance';
import { unitsOf, usableModes } from '../../model/usable-modes';

/** Node `v` keeps the modes in the slots from `first[v]` up to `first[v + 1]`, shortest first. */
export interface ModeOptions {
  first: Int32Array;
  mode: Int32Array;
  /** The nodes with more than one mode left. */
  flexible: Int32Array;
}

/** Comparing all pairs stops paying in a task with more modes than this. */
const MAX_COMPARED = 50;

/** Undefined if some node is left without a mode. */
export function reduceModes(instance: Instance): ModeOptions | undefined {
  const { nodeCount, firstMode, modeDuration } = instance;
  const usable = usableModes(instance);
  if (usable === undefined) return undefined;
  const first = new Int32Array(nodeCount + 1);
  const kept: number[] = [];
  const flexible: number[] = [];
  for (let node = 0; node < nodeCount; node++) {
    if (firstMode[node + 1] - firstMode[node] === 1) kept.push(firstMode[node]);
    else {
      const modes: number[] = [];
      for (let mode = firstMode[node]; mode < firstMode[node + 1]; mode++) if (usable[mode]) modes.push(mode);
      modes.sort((a, b) => modeDuration[a] - modeDuration[b]);
      for (const mode of modes.length > MAX_COMPARED ? modes : undominated(instance, node, modes)) kept.push(mode);
    }
    first[node + 1] = kept.length;
    if (first[node + 1] - first[node] > 1) flexible.push(node);
  }
  return { first, mode: Int32Array.from(kept), flexible: Int32Array.from(flexible) };
}

function undominated(instance: Instance, node: number, modes: number[]): number[] {
  const { modeDuration, modeCost, predecessors, successors, objective } = instance;
  // Otherwise a shorter mode need not fit wherever a longer one does.
  if (!isPlain(instance)) return modes;
  // Held at its finish and followed from its start, a longer task lets its successors begin sooner.
  const longerMayHelp = hasLink(predecessors, node, TO_FINISH) && hasLink(successors, node, FROM_START);
  const beats = (mode: number, other: number): boolean =>
    (longerMayHelp ? modeDuration[mode] === modeDuration[other] : modeDuration[mode] <= modeDuration[other]) &&
    (objective.kind !== 'cost' || modeCost[mode] <= modeCost[other]) &&
    needsNoMore(instance, mode, other);
  // Of two equal modes the first stays.
  return modes.filter(
    (mode) => !modes.some((other) => other !== mode && beats(other, mode) && (other < mode || !beats(mode, other))),
  );
}

function hasLink({ first, type }: Links, node: number, bit: number): boolean {
  return type.subarray(first[node], first[node + 1]).some((bits) => bits & bit);
}

function needsNoMore(instance: Instance, mode: number, other: number): boolean {
  const { firstUse, useResource, useUnits } = instance;
  for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
    if (clearlyLess(unitsOf(instance, other, useResource[use]), useUnits[use])) return false;
  }
  return true;
}
