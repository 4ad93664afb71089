// What modes spend of the non-renewable resources, in arrays by resource.
import { toleranceAt } from '@netplan/graph/internal/core';
import type { Demands } from '@netplan/graph/internal/network';

/** `mode` counts from 0 within the node. With a negative sign it is given back. */
export function addSpending(spent: Float64Array, demands: Demands, node: number, mode: number, sign: 1 | -1): void {
  const { firstMode, firstUse, useResource, useUnits, renewable } = demands;
  for (let use = firstUse[firstMode[node] + mode]; use < firstUse[firstMode[node] + mode + 1]; use++) {
    if (!renewable[useResource[use]]) spent[useResource[use]] += sign * useUnits[use];
  }
}

/** The overspending of all resources, each as a share of its capacity. */
export function excessOf({ capacity }: Demands, spent: Float64Array, later?: Float64Array): number {
  let excess = 0;
  for (let resource = 0; resource < capacity.length; resource++) {
    const over = spent[resource] + (later?.[resource] ?? 0) - capacity[resource];
    if (over > toleranceAt(capacity[resource])) excess += over / (capacity[resource] || over);
  }
  return excess;
}

/** `mode` is per node, counted from 0 within the node. */
export function overspends(demands: Demands, mode: Int32Array): boolean {
  if (!demands.renewable.includes(0)) return false;
  const spent = new Float64Array(demands.resourceCount);
  for (let node = 0; node < mode.length; node++) addSpending(spent, demands, node, mode[node], 1);
  return excessOf(demands, spent) > 0;
}
