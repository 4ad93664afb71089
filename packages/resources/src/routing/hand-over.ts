// The flow of a schedule when every move is free: one sweep over the starts, in O(n log n), that hands the units which
// came free last to the task that starts next. It draws no more units from the depot than the peak load.
import type { Resource } from '@netplan/graph';
import { clearlyLess, MinHeap, quote, tidy, toleranceAt } from '@netplan/graph/internal/core';
import { DEPOT } from '@netplan/graph/internal/network';
import type { Arc } from '../arcs';
import type { Visit } from './visits';

/** The first moment at which visits, by rising start, want more units than there are. */
export function findOverload(resource: Resource, visits: Visit[]): { reason: string; task: number } | undefined {
  const changes = resource.capacityChanges ?? [];
  const running = new MinHeap();
  let { capacity } = resource;
  let load = 0;
  for (let next = 0, change = 0; next < visits.length || change < changes.length; ) {
    const time = Math.min(visits[next]?.start ?? Infinity, changes[change]?.time ?? Infinity);
    while (!clearlyLess(time, running.topKey)) load -= visits[running.pop()].units;
    if (running.size === 0) load = 0;
    while (change < changes.length && !clearlyLess(time, changes[change].time)) capacity = changes[change++].capacity;
    if (visits[next]?.start === time) {
      load += visits[next].units;
      running.push(next, visits[next++].finish);
    }
    if (clearlyLess(capacity, load)) {
      const reason = `At time ${tidy(time)} tasks need ${tidy(load)} of ${quote(resource.id)}, which has ${capacity}.`;
      return { reason, task: visits[next - 1].task };
    }
  }
  return undefined;
}

export function handOver(resource: number, visits: Visit[]): Arc[] {
  const arcs: Arc[] = [];
  const running = new MinHeap();
  const held = visits.map(({ units }) => units);
  const free: number[] = [];
  visits.forEach(({ task, units, start, finish }, index) => {
    while (!clearlyLess(start, running.topKey)) free.push(running.pop());
    const tolerance = Math.min(toleranceAt(units), units / 2);
    let wanted = units;
    while (wanted > tolerance && free.length > 0) {
      const giver = free[free.length - 1];
      const given = Math.min(wanted, held[giver]);
      arcs.push({ resource, from: visits[giver].task, to: task, units: given });
      wanted -= given;
      held[giver] -= given;
      if (held[giver] > tolerance) continue;
      held[giver] = 0;
      free.pop();
    }
    if (wanted > tolerance) arcs.push({ resource, from: DEPOT, to: task, units: wanted });
    running.push(index, finish);
  });
  held.forEach((units, index) => {
    if (units > 0) arcs.push({ resource, from: visits[index].task, to: DEPOT, units });
  });
  return arcs;
}
