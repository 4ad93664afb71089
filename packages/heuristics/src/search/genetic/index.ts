import type { Engine, Incumbent } from '../../model/engine';
import type { Instance, Solution } from '../../model/instance';
import type { SerialSgs } from '../../sgs/serial';
import { createSerialSgs } from '../../sgs/serial-pass';
import { GeneticAlgorithm } from './algorithm';
import { reduceModes } from './mode-reduction';

/**
 * The genetic algorithm; undefined if there is nothing to schedule or some task has no mode that fits.
 * `progress` tells the share of the run's budget that is spent, from 0 to 1, so that the search converges just as it
 * ends. Without it the search runs in ever longer rounds. An `sgs` takes the place of the fastest one, and
 * every round also starts from the lists of the `seedSolutions`, which need not be valid schedules.
 */
export function createSearch(
  instance: Instance,
  incumbent: Incumbent,
  seed: number,
  progress: () => number = () => 0,
  sgs?: SerialSgs,
  seedSolutions?: readonly Solution[],
): Engine | undefined {
  const options = instance.nodeCount > 0 ? reduceModes(instance) : undefined;
  return (
    options &&
    new GeneticAlgorithm(instance, options, incumbent, seed, progress, sgs ?? createSerialSgs(instance), seedSolutions)
  );
}
