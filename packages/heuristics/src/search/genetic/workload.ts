// How much each node weighs on the resources that hold the project up.
import { MinHeap } from '@netplan/graph/internal/core';
import type { Instance } from '../../model/instance';

/** A resource counts by its load, as a share of the greatest load, to this power. */
const SCARCITY_POWER = 8;

/** Per node, its share of the weighted work in these modes. All are 0 if nothing is used. */
export function workShares(instance: Instance, mode: Int32Array): Float64Array {
  const { nodeCount, resourceCount, firstUse, useResource, useUnits, modeDuration, capacity, renewable } = instance;
  const forEachUse = (visit: (node: number, resource: number, work: number) => void): void => {
    for (let node = 0; node < nodeCount; node++) {
      for (let use = firstUse[mode[node]]; use < firstUse[mode[node] + 1]; use++) {
        const resource = useResource[use];
        const work = (modeDuration[mode[node]] * useUnits[use]) / capacity[resource];
        if (renewable[resource] && work > 0 && work < Infinity) visit(node, resource, work);
      }
    }
  };
  const load = new Float64Array(resourceCount);
  forEachUse((_, resource, work) => {
    load[resource] += work;
  });
  const greatest = load.reduce((max, work) => Math.max(max, work), 0);
  const share = new Float64Array(nodeCount);
  forEachUse((node, resource, work) => {
    share[node] += work * (load[resource] / greatest) ** SCARCITY_POWER;
  });
  const total = share.reduce((sum, work) => sum + work, 0);
  return total > 0 ? share.map((work) => work / total) : share;
}

/** The nodes with the greatest shares, at most `count` of them. */
export function heaviestNodes(share: Float64Array, count: number): Int32Array {
  const heaviest = new MinHeap(count + 1);
  for (let node = 0; node < share.length; node++) {
    heaviest.push(node, share[node]);
    if (heaviest.size > count) heaviest.pop();
  }
  return Int32Array.from({ length: heaviest.size }, () => heaviest.pop()).reverse();
}
