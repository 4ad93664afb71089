import type { FlowArc, Plan } from '@netplan/graph';
import { tidy } from '@netplan/graph/internal/core';
import { DEPOT } from './movement';

/** An arc of a flow with its resource and tasks as numbers. Either end may be `DEPOT`. */
export interface Arc {
  resource: number;
  from: number;
  to: number;
  units: number;
}

/** Arcs as a plan or a result states them. */
export function namedFlow({ tasks, resources = [] }: Plan, arcs: readonly Arc[]): FlowArc[] {
  const name = (task: number): string | null => (task === DEPOT ? null : tasks[task].id);
  return arcs.map(({ resource, from, to, units }) => ({
    resource: resources[resource].id,
    from: name(from),
    to: name(to),
    units: tidy(units) || units,
  }));
}
