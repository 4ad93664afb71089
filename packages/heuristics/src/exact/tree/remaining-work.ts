// The load and packing bounds, cut down to what a node of the tree can afford: one pass per resource or clique.
import { longCliques } from '../../bounds/exclusion';
import type { Instance } from '../../model/instance';
import { unitsOf } from '../../model/usable-modes';

const MAX_CLIQUES = 6;

/** Tasks by falling tail, each with the share of something that it takes while it runs. */
interface Row {
  nodes: Int32Array;
  share: Float64Array;
}

export class RemainingWork {
  private readonly rows: Row[] = [];

  constructor(
    instance: Instance,
    mode: Int32Array,
    private readonly duration: Float64Array,
    private readonly tail: Float64Array,
  ) {
    const byTail = instance.order.toSorted((a, b) => tail[b] - tail[a]);
    const addRow = (shareOf: (node: number) => number): void => {
      const nodes = byTail.filter((node) => shareOf(node) > 0);
      this.rows.push({ nodes, share: Float64Array.from(nodes, shareOf) });
    };
    const usable = new Uint8Array(instance.modeDuration.length);
    for (const chosen of mode) usable[chosen] = 1;
    const cliques = new Map(longCliques(instance, usable, duration).map((nodes) => [nodes.sort().join(), nodes]));
    const length = (nodes: number[]): number => nodes.reduce((sum, node) => sum + duration[node], 0);
    for (const clique of [...cliques.values()].sort((a, b) => length(b) - length(a)).slice(0, MAX_CLIQUES)) {
      addRow((node) => Number(clique.includes(node)));
    }
    instance.capacity.forEach((capacity, resource) => {
      if (instance.renewable[resource] && capacity > 0)
        addRow((node) => unitsOf(instance, mode[node], resource) / capacity);
    });
  }

  /** Whether the work that is left at `time` takes every schedule with these earliest starts beyond `limit`. */
  exceeds(start: Float64Array, time: number, limit: number): boolean {
    const { duration, tail } = this;
    for (const { nodes, share } of this.rows) {
      let done = time;
      for (let index = 0; index < nodes.length; index++) {
        const node = nodes[index];
        const left = start[node] + duration[node] - time;
        if (left <= 0) continue;
        done += share[index] * Math.min(left, duration[node]);
        if (done + tail[node] > limit) return true;
      }
    }
    return false;
  }
}
