import { clearlyLess } from '@netplan/graph/internal/core';
import type { Problem } from '../model/problem';

/** The units of a resource that a mode takes. */
export function unitsOf({ firstUse, useResource, useUnits }: Problem, mode: number, resource: number): number {
  for (let low = firstUse[mode], high = firstUse[mode + 1]; low < high; ) {
    const middle = (low + high) >> 1;
    if (useResource[middle] === resource) return useUnits[middle];
    if (useResource[middle] < resource) low = middle + 1;
    else high = middle;
  }
  return 0;
}

/** Per mode, whether it fits the capacities when it runs alone. Undefined if some node has no such mode. */
export function usableModes(problem: Problem): Uint8Array | undefined {
  const { nodeCount, firstMode, firstUse, useResource, useUnits, modeDuration, capacity } = problem;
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
export function leastOverModes(
  problem: Problem,
  usable: Uint8Array,
  node: number,
  measure: (mode: number) => number,
): number {
  let least = Infinity;
  for (let mode = problem.firstMode[node]; mode < problem.firstMode[node + 1]; mode++) {
    if (usable[mode]) least = Math.min(least, measure(mode));
  }
  return least;
}

/** The least that the users of a non-renewable resource take of it, if that is more than there is. */
export function overspending(
  problem: Problem,
  usable: Uint8Array,
  resource: number,
  users: number[],
): number | undefined {
  const unitsIn = (mode: number): number => unitsOf(problem, mode, resource);
  const spent = users.reduce((sum, node) => sum + leastOverModes(problem, usable, node, unitsIn), 0);
  return clearlyLess(problem.capacity[resource], spent * (1 - Number.EPSILON * users.length)) ? spent : undefined;
}

/** Per resource, the nodes that use it in some mode, by rising number. */
export function usersByResource(problem: Problem): number[][] {
  const { nodeCount, firstMode, firstUse, useResource } = problem;
  const users = Array.from({ length: problem.resourceCount }, (): number[] => []);
  for (let node = 0; node < nodeCount; node++) {
    for (let use = firstUse[firstMode[node]]; use < firstUse[firstMode[node + 1]]; use++) {
      const nodes = users[useResource[use]];
      if (nodes.at(-1) !== node) nodes.push(node);
    }
  }
  return users;
}
