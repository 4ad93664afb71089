// A complete search that needs no whole times: it goes through the choices of modes that the static bounds leave open,
// and explores a front-by-front tree for each.
import { clearlyLess } from '@netplan/graph/internal/core';
import { boundWithModes } from '../../bounds/static-bound';
import type { Engine, Incumbent } from '../../model/engine';
import type { Instance } from '../../model/instance';
import { passSize } from '../../model/pass-size';
import { DelayTree } from './delay-tree';

/** A step handles about this many starts, which takes about a millisecond. */
const STARTS_PER_STEP = 10_000;

export class TreeSearch implements Engine {
  private readonly steps = this.run();

  /** Every node must have a usable mode, and some best schedule must end by `horizon`. */
  constructor(
    private readonly instance: Instance,
    private readonly usable: Uint8Array,
    private readonly incumbent: Incumbent,
    private readonly horizon: number,
  ) {}

  step(): boolean {
    return !this.incumbent.isSettled && !this.steps.next().done;
  }

  private *run(): Generator<void, void, void> {
    const { instance, incumbent } = this;
    const { firstMode, nodeCount } = instance;
    const nodesPerStep = STARTS_PER_STEP / (passSize(instance) + 1);
    const choices = [this.usable];
    for (let open = choices.pop(); open !== undefined; open = choices.pop()) {
      const bound = boundWithModes(instance, open);
      yield;
      if (!clearlyLess(bound, incumbent.upperBound)) continue;
      const mode = firstMode.slice(0, nodeCount).map((first) => open.indexOf(1, first));
      const undecided = instance.order.find((node) => open.lastIndexOf(1, firstMode[node + 1] - 1) > mode[node]);
      if (undecided === undefined) {
        const tree = new DelayTree(instance, mode, incumbent, this.horizon);
        while (tree.explore(nodesPerStep)) {
          if (tree.isTooDeep) return;
          yield;
        }
      } else {
        choices.push(
          open.with(mode[undecided], 0),
          open.slice().fill(0, mode[undecided] + 1, firstMode[undecided + 1]),
        );
      }
    }
    incumbent.raiseBound(incumbent.upperBound);
  }
}
