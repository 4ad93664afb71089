// Modes for a rule pass: the shortest that fit, changed where a non-renewable resource would be overspent.
// The repair is a breakout search (Morris): each sweep gives every node the mode with the least weighted excess, and a
// resource that is still overspent weighs more in the next. O(sweeps × uses); it may fail where a choice exists.
import { toleranceAt } from '@netplan/graph/internal/core';
import { usableModes } from '../bounds/usable-modes';
import type { Problem } from '../model/problem';

const MOST_SWEEPS = 60;
const WEIGHT_GROWTH = 1.3;

/** What is left of each non-renewable resource, and what overspending it weighs. */
class Budgets {
  private readonly left: Float64Array;
  private readonly weight: Float64Array;

  constructor(private readonly problem: Problem) {
    this.left = problem.capacity.map((capacity) => capacity + toleranceAt(capacity));
    this.weight = problem.capacity.map((capacity) => 1 / (capacity || 1));
  }

  /** Takes what a mode uses, or with a negative sign gives it back. */
  spend(mode: number, sign: 1 | -1): void {
    const { firstUse, useResource, useUnits, renewable } = this.problem;
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
      if (!renewable[useResource[use]]) this.left[useResource[use]] -= sign * useUnits[use];
    }
  }

  addedExcess(mode: number): number {
    const { firstUse, useResource, useUnits, renewable } = this.problem;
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
export function chooseModes(problem: Problem): Int32Array | undefined {
  const { nodeCount, firstMode, modeDuration } = problem;
  const usable = usableModes(problem);
  if (usable === undefined) return undefined;
  const budgets = new Budgets(problem);

  const bestMode = (node: number, excessOf: (mode: number) => number): number => {
    let best = -1;
    let least = Infinity;
    for (let mode = firstMode[node]; mode < firstMode[node + 1]; mode++) {
      if (!usable[mode]) continue;
      const excess = excessOf(mode);
      if (best >= 0 && (excess > least || (excess === least && modeDuration[mode] >= modeDuration[best]))) continue;
      best = mode;
      least = excess;
    }
    return best;
  };

  const chosen = firstMode.slice(0, nodeCount).map((_, node) => bestMode(node, () => 0));
  for (const mode of chosen) budgets.spend(mode, 1);
  for (let sweep = 0; budgets.stressOverspent(); sweep++) {
    if (sweep === MOST_SWEEPS) return undefined;
    for (let node = 0; node < nodeCount; node++) {
      budgets.spend(chosen[node], -1);
      chosen[node] = bestMode(node, (mode) => budgets.addedExcess(mode));
      budgets.spend(chosen[node], 1);
    }
  }
  return chosen.map((mode, node) => mode - firstMode[node]);
}
