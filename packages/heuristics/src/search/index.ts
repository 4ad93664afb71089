import type { Engine, Incumbent } from '../model/engine';
import type { Problem, Solution } from '../model/problem';
import { Evolution } from './evolution';
import type { Kernel } from './kernel';
import { reduceModes } from './mode-reduction';

/**
 * The evolutionary search; undefined if there is nothing to schedule or some task has no mode that fits.
 * `progress` tells the share of the run's budget that is spent, from 0 to 1, so that the search converges just as it
 * ends. Without it the search runs in ever longer rounds. A `kernel` takes the place of the built-in ones, and
 * every round also starts from the lists of the `founders`, which need not be valid schedules.
 */
export function createSearch(
  problem: Problem,
  incumbent: Incumbent,
  seed: number,
  progress: () => number = () => 0,
  kernel?: Kernel,
  founders?: readonly Solution[],
): Engine | undefined {
  const options = problem.nodeCount > 0 ? reduceModes(problem) : undefined;
  return options && new Evolution(problem, options, incumbent, seed, progress, kernel, founders);
}
