// The mode part of the multi-mode genetic algorithm (Hartmann, 2001; Van Peteghem and Vanhoucke, 2010). The overspending
// of non-renewable resources, each as a share of its capacity, is the `excess`; `repair` lowers it by local search. During
// a pass, a task may change its mode without raising it: to finish sooner or, for the cost objective, to turn its float
// into money.
import { clearlyLess, type Random, toleranceAt } from '@netplan/graph/internal/core';
import type { Instance } from '../../model/instance';
import { cheapestFirst } from '../../model/modes';
import { BACKWARD, type Direction } from '../../model/pass-links';
import type { ModeChooser, SerialSgs } from '../../sgs/serial';
import type { ModeOptions } from './mode-reduction';
import { WorkPrices } from './work-price';

/** The chance that a pass looks for a better mode for a task. */
const CHOICE_RATE = 0.3;
const MUTATION_RATE = 0.5;
const REPAIR_TRIES_PER_NODE = 4;

export class ModeSelector {
  /** Of the modes last loaded, with the changes made since. */
  excess = 0;
  /** Whether there is any choice. */
  readonly flexible: boolean;
  /** Per resource; read only for the `limited` ones, which are not renewable. */
  private readonly spent: Float64Array;
  private readonly limit: Float64Array;
  private readonly limited: number[];
  private readonly speedUp: ModeChooser = { choose: (sgs, node, mode) => this.chooseSooner(sgs, node, mode) };
  private readonly cheapen: ModeChooser = { choose: (sgs, node, mode) => this.chooseCheaper(sgs, node, mode) };
  /** For the cost objective. `reach` is per node: how far back from the end the next backward pass may take it. */
  private readonly costs?: { cheapestFirst: number[][]; prices: WorkPrices; reach: Float64Array };

  constructor(
    private readonly instance: Instance,
    private readonly options: ModeOptions,
    private readonly random: Random,
  ) {
    const { capacity, renewable } = instance;
    this.flexible = options.flexible.length > 0;
    this.spent = new Float64Array(capacity.length);
    this.limit = capacity.map((units) => units + toleranceAt(units));
    this.limited = [...renewable.keys()].filter((resource) => !renewable[resource]);
    this.load(this.shortest(new Int32Array(instance.nodeCount)));
    if (instance.objective.kind === 'cost' && this.flexible) {
      const reach = new Float64Array(instance.nodeCount);
      this.costs = { cheapestFirst: cheapestFirst(instance), prices: new WorkPrices(instance, options), reach };
    }
  }

  /** What may change modes during a pass in this direction. */
  chooser(direction: Direction): ModeChooser | undefined {
    if (this.costs !== undefined) return direction === BACKWARD ? this.cheapen : undefined;
    return this.flexible ? this.speedUp : undefined;
  }

  /** Lets the next backward pass, from `end`, lengthen each task as far as these starts. Without them it lengthens none. */
  allowFloat(end: number, start?: ArrayLike<number>): void {
    const reach = this.costs?.reach ?? [];
    for (let node = 0; node < reach.length; node++) reach[node] = start === undefined ? 0 : end - start[node];
  }

  shortest(mode: Int32Array): Int32Array {
    const { first, mode: option } = this.options;
    for (let node = 0; node < mode.length; node++) mode[node] = option[first[node]];
    return mode;
  }

  /** Takes the modes of a solution, which count from 0 within each node, and loads them. */
  adopt(chosen: Int32Array, mode: Int32Array): void {
    if (!this.flexible) return;
    for (let node = 0; node < mode.length; node++) mode[node] = this.instance.firstMode[node] + chosen[node];
    this.load(mode);
  }

  /** The methods below work on the modes last given here. */
  load(mode: Int32Array): void {
    if (this.limited.length === 0) return;
    this.spent.fill(0);
    for (let node = 0; node < mode.length; node++) this.spend(mode[node], 1);
    this.excess = this.measure();
  }

  /** The modes of a first individual, loaded. `randomness` is from 0, for the shortest ones, to 1. */
  sample(mode: Int32Array, randomness: number): void {
    if (!this.flexible) return;
    this.shortest(mode);
    this.costs?.prices.choose(this.random.fraction(), mode);
    this.load(mode);
    const chance = this.costs === undefined ? randomness : randomness ** 4;
    for (const node of this.options.flexible) {
      if (this.random.fraction() < chance) this.change(mode, node, this.anyMode(node));
    }
    this.repair(mode);
  }

  /** Changes no mode, one, or now and then several. */
  mutate(mode: Int32Array): void {
    while (this.random.fraction() < MUTATION_RATE) {
      const node = this.anyNode();
      this.change(mode, node, this.otherMode(node, mode[node]));
    }
  }

  /** Tries random changes and keeps those that do not raise the excess, until it is gone or the tries are spent. */
  repair(mode: Int32Array): void {
    for (let tries = REPAIR_TRIES_PER_NODE * this.options.flexible.length; tries > 0 && this.excess > 0; tries--) {
      const node = this.anyNode();
      const other = this.otherMode(node, mode[node]);
      if (this.excessAfter(mode[node], other) <= this.excess) this.change(mode, node, other);
    }
  }

  private chooseCheaper(sgs: SerialSgs, node: number, mode: Int32Array): void {
    const reach = this.costs?.reach[node] ?? 0;
    for (const cheaper of this.costs?.cheapestFirst[node] ?? []) {
      if (cheaper === mode[node]) return;
      if (sgs.clock.work[cheaper] > reach || this.excessAfter(mode[node], cheaper) > this.excess) continue;
      if (clearlyLess(reach, sgs.earliestFinish(node, cheaper))) continue;
      this.change(mode, node, cheaper);
      return;
    }
  }

  private chooseSooner(sgs: SerialSgs, node: number, mode: Int32Array): void {
    const { first, mode: option } = this.options;
    if (first[node + 1] - first[node] === 1 || this.random.fraction() >= CHOICE_RATE) return;
    const present = mode[node];
    let best = present;
    let bestFinish = sgs.earliestFinish(node, present);
    for (let slot = first[node]; slot < first[node + 1]; slot++) {
      const other = option[slot];
      if (other === present || this.excessAfter(present, other) > this.excess) continue;
      const finish = sgs.earliestFinish(node, other);
      if (finish < bestFinish) {
        best = other;
        bestFinish = finish;
      }
    }
    if (best !== present) this.change(mode, node, best);
  }

  private anyNode(): number {
    const { flexible } = this.options;
    return flexible[this.random.below(flexible.length)];
  }

  private anyMode(node: number): number {
    const { first, mode } = this.options;
    return mode[first[node] + this.random.below(first[node + 1] - first[node])];
  }

  private otherMode(node: number, present: number): number {
    const { first, mode } = this.options;
    const last = first[node + 1] - 1;
    const drawn = mode[first[node] + this.random.below(last - first[node])];
    return drawn === present ? mode[last] : drawn;
  }

  private change(mode: Int32Array, node: number, other: number): void {
    this.spend(mode[node], -1);
    this.spend(other, 1);
    mode[node] = other;
    this.excess = this.measure();
  }

  private excessAfter(present: number, other: number): number {
    this.spend(present, -1);
    this.spend(other, 1);
    const excess = this.measure();
    this.spend(other, -1);
    this.spend(present, 1);
    return excess;
  }

  private spend(mode: number, sign: number): void {
    const { firstUse, useResource, useUnits } = this.instance;
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++)
      this.spent[useResource[use]] += sign * useUnits[use];
  }

  private measure(): number {
    const { spent, limit, limited } = this;
    let excess = 0;
    for (let index = 0; index < limited.length; index++) {
      const resource = limited[index];
      if (spent[resource] > limit[resource]) excess += spent[resource] / limit[resource] - 1;
    }
    return excess;
  }
}
