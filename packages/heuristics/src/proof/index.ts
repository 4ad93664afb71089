import { usableModes } from '../bounds/usable-modes';
import type { Engine, Incumbent } from '../model/engine';
import type { Problem } from '../model/problem';
import { ClauseLearning } from './clause-learning';
import { canEncode } from './encoding/encoding';
import { serialHorizon } from './horizon';
import { TreeSearch } from './tree/tree-search';
import { WindowSearch } from './window/window-search';

const MOST_MODES_FOR_TREE = 300;
/** Each gain costs three passes over the whole schedule, which must not hold up the thread. */
const MOST_NODES_FOR_WINDOWS = 2500;

/**
 * A complete search: given time, it finds a best schedule and raises the bound to meet it, or proves that there is none.
 * Undefined if the problem is too large. `upwardShare`, from 0 to 1, is the part of the effort that goes to raising the
 * bound step by step; the rest goes to beating the incumbent, or proving that nothing does.
 */
export function createProof(
  problem: Problem,
  incumbent: Incumbent,
  upwardShare: () => number = () => 0.2,
): Engine | undefined {
  const usable = usableModes(problem);
  if (usable === undefined) return undefined;
  const horizon = serialHorizon(problem);
  const ceiling = Math.min(horizon, Math.ceil(incumbent.upperBound) - 1);
  if (canEncode(problem, ceiling)) return new ClauseLearning(problem, usable, incumbent, ceiling, upwardShare);
  return usable.length <= MOST_MODES_FOR_TREE ? new TreeSearch(problem, usable, incumbent, horizon) : undefined;
}

/** Improves the incumbent, once there is one, a window at a time. Undefined without whole times, or if too large. */
export function createWindowSearch(problem: Problem, incumbent: Incumbent, seed: number): Engine | undefined {
  const suits = problem.wholeTimes && problem.nodeCount <= MOST_NODES_FOR_WINDOWS;
  return suits ? new WindowSearch(problem, incumbent, seed) : undefined;
}
