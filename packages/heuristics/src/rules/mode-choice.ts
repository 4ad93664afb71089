// Modes for a rule pass: the shortest that fit, changed where a non-renewable resource would be overspent.
// The repair is a breakout search (Morris, 1993): each sweep gives every node the mode with the least weighted excess, and a
// resource that is still overspent weighs more in the next. O(sweeps × uses); it may fail where a choice exists.
import { toleranceAt } from '@netplan/graph/internal/core';
import type { Instance } from '../model/instance';
import { usableModes } from '../model/usable-modes';

const MAX_SWEEPS = 60;
const WEIGHT_GROWTH = 1.3;

/** What is left of each non-renewable resource, and what overspending it weighs. */
class Budgets {
  private readonly left: Float64Array;
  private readonly weight: Float64Array;

  constructor(private readonly instance: Instance) {
    this.left = instance.capacity.map((capacity) => capacity + toleranceAt(capacity));
    this.weight = instance.capacity.map((capacity) => 1 / (capacity || 1));
  }

  /** Takes what a mode uses, or with a negative sign gives it back. */
  spend(mode: number, sign: 1 | -1): void {
    const { firstUse, useResource, useUnits, renewable } = this.instance;
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
      if (!renewable[useResource[use]]) this.left[useResource[use]] -= sign * useUnits[use];
    }
  }

  addedExcess(mode: number): number {
    const { firstUse, useResource, useUnits, renewable } = this.instance;
    let excess = 0;
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
      const resource = useResource[use];
      if (renewable[resource]) continue;
      excess += this.weight[resource] * Math.max(0, useUnits[use] - Math.max(0, this.left[resource]));
    }
    return excess;
  }

  /** Makes the overspent resources weigh more, and tells whether there are any. */
  stressOverspent(): boolean {
    this.left.forEach((left, resource) => {
      if (left < 0) this.weight[resource] *= WEIGHT_GROWTH;
    });
    return this.left.some((left) => left < 0);
  }
}

/** Per node, a mode counted from 0 within the node; undefined if none were found that keep the budgets. */
export function chooseModes(instance: Instance): Int32Array | undefined {
  const { nodeCount, firstMode, modeDuration } = instance;
  const usable = usableModes(instance);
  if (usable === undefined) return undefined;
  const budgets = new Budgets(instance);

  const bestMode = (node: number, excessOf: (mode: number) => number): number => {
    let best = -1;
    let min = Infinity;
    for (let mode = firstMode[node]; mode < firstMode[node + 1]; mode++) {
      if (!usable[mode]) continue;
      const excess = excessOf(mode);
      if (best >= 0 && (excess > min || (excess === min && modeDuration[mode] >= modeDuration[best]))) continue;
      best = mode;
      min = excess;
    }
    return best;
  };

  const chosen = firstMode.slice(0, nodeCount).map((_, node) => bestMode(node, () => 0));
  for (const mode of chosen) budgets.spend(mode, 1);
  for (let sweep = 0; budgets.stressOverspent(); sweep++) {
    if (sweep === MAX_SWEEPS) return undefined;
    for (let node = 0; node < nodeCount; node++) {
      budgets.spend(chosen[node], -1);
      chosen[node] = bestMode(node, (mode) => budgets.addedExcess(mode));
      budgets.spend(chosen[node], 1);
    }
  }
  return chosen.map((mode, node) => mode - firstMode[node]);
}
