import { clearlyLess } from '@netplan/graph/internal/core';
import type { Demands } from '@netplan/graph/internal/network';
import type { Instance } from './instance';

/** A mode's use of a resource, or -1. */
export function useOf({ firstUse, useResource }: Demands, mode: number, resource: number): number {
  for (let low = firstUse[mode], high = firstUse[mode + 1]; low < high; ) {
    const middle = (low + high) >> 1;
    if (useResource[middle] === resource) return middle;
    if (useResource[middle] < resource) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/** The units of a resource that a mode takes. */
export function unitsOf(demands: Demands, mode: number, resource: number): number {
  const use = useOf(demands, mode, resource);
  return use < 0 ? 0 : demands.useUnits[use];
}

/** Whether a use lasts for only a part of its task. */
export function isPartial({ useSpan }: Demands, use: number): boolean {
  return useSpan !== undefined && (useSpan.from[use] > 0 || useSpan.to[use] < Infinity);
}

/** The working time of a mode; for a work task, at top speed. */
export function workOf({ calendars, modeDuration }: Instance, mode: number): number {
  return (calendars?.work ?? modeDuration)[mode];
}

/** The working time for which a mode holds a resource that it uses. */
export function heldTime(instance: Instance, mode: number, resource: number): number {
  const { useSpan } = instance;
  const use = useSpan === undefined ? -1 : useOf(instance, mode, resource);
  const work = workOf(instance, mode);
  return useSpan === undefined || use < 0 ? work : Math.max(0, Math.min(work, useSpan.to[use]) - useSpan.from[use]);
}

/** Per mode, whether it fits the capacities when it runs alone. Undefined if some node has no such mode. */
export function usableModes(instance: Instance): Uint8Array | undefined {
  const { nodeCount, firstMode, firstUse, useResource, useUnits, modeDuration, capacity } = instance;
  const usable = new Uint8Array(modeDuration.length).fill(1);
  for (let node = 0; node < nodeCount; node++) {
    let found = 0;
    for (let mode = firstMode[node]; mode < firstMode[node + 1]; mode++) {
      for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
        if (clearlyLess(capacity[useResource[use]], useUnits[use])) usable[mode] = 0;
      }
      found += usable[mode];
    }
    if (found === 0) return undefined;
  }
  return usable;
}

/** The least of `measure` over the usable modes of a node. */
export function minOverModes(
  instance: Instance,
  usable: Uint8Array,
  node: number,
  measure: (mode: number) => number,
): number {
  let min = Infinity;
  for (let mode = instance.firstMode[node]; mode < instance.firstMode[node + 1]; mode++) {
    if (usable[mode]) min = Math.min(min, measure(mode));
  }
  return min;
}

/** The least that the users of a non-renewable resource take of it, if that is more than there is. */
export function overspending(
  instance: Instance,
  usable: Uint8Array,
  resource: number,
  users: number[],
): number | undefined {
  const unitsIn = (mode: number): number => unitsOf(instance, mode, resource);
  const spent = users.reduce((sum, node) => sum + minOverModes(instance, usable, node, unitsIn), 0);
  return clearlyLess(instance.capacity[resource], spent * (1 - Number.EPSILON * users.length)) ? spent : undefined;
}

/** Per resource, the nodes that use it in some mode, by rising number. */
export function usersByResource(instance: Instance): number[][] {
  const { nodeCount, firstMode, firstUse, useResource } = instance;
  const users = Array.from({ length: instance.resourceCount }, (): number[] => []);
  for (let node = 0; node < nodeCount; node++) {
    for (let use = firstUse[firstMode[node]]; use < firstUse[firstMode[node + 1]]; use++) {
      const nodes = users[useResource[use]];
      if (nodes.at(-1) !== node) nodes.push(node);
    }
  }
  return users;
}
