// Where resources are what holds a project up, a mode is worth its cost if it frees enough of them. Putting one price on
// their work chooses the modes of all tasks at once, which single changes would take long to do.
import type { Instance } from '../../model/instance';
import type { ModeOptions } from './mode-reduction';

/** Per mode: its duration times the parts of the renewable capacities that it holds. */
function workOf({ modeDuration, firstUse, useResource, useUnits, capacity, renewable }: Instance): Float64Array {
  return modeDuration.map((duration, mode) => {
    let share = 0;
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
      if (renewable[useResource[use]]) share += useUnits[use] / capacity[useResource[use]];
    }
    return duration * share;
  });
}

export class WorkPrices {
  /** Per node, shortest first. */
  private readonly options: number[][];
  private readonly work: Float64Array;
  /** The prices at which some task would swap one mode for another, rising. */
  private readonly thresholds: Float64Array;

  constructor(
    private readonly instance: Instance,
    { first, mode: option }: ModeOptions,
  ) {
    const options = Array.from(first.subarray(1), (end, node) => [...option.subarray(first[node], end)]);
    this.options = options;
    const { modeCost } = instance;
    const work = workOf(instance);
    const prices = options.flatMap((modes) =>
      modes.slice(1).map((mode, at) => (modeCost[modes[at]] - modeCost[mode]) / (work[mode] - work[modes[at]])),
    );
    this.work = work;
    this.thresholds = Float64Array.from(prices.filter((price) => price > 0 && price < Infinity)).sort();
  }

  /** Gives each node its best mode at a price above this part, from 0 to 1, of the thresholds. */
  choose(part: number, mode: Int32Array): void {
    const { work, thresholds } = this;
    const { modeCost } = this.instance;
    const price = thresholds[Math.round(part * (thresholds.length - 1))] ?? 0;
    const total = (option: number): number => modeCost[option] + price * work[option];
    this.options.forEach((modes, node) => {
      mode[node] = modes.reduce((best, option) => (total(option) < total(best) ? option : best));
    });
  }
}
