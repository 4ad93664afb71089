import type { FlowArc } from '@netplan/graph';
import type { Demands, Network } from '@netplan/graph/internal/network';
import { namedFlow } from '../arcs';
import { handOver } from './hand-over';
import { neededOf, type Timetable, visitsByResource } from './visits';

/** Who goes where in a schedule that keeps the capacities, with travel left out of account. */
export function flowWithoutTravel(network: Network, demands: Demands, timetable: Timetable): FlowArc[] {
  const visits = visitsByResource(demands, timetable);
  const arcs = visits.flatMap((list, resource) => handOver(resource, neededOf(list)));
  return namedFlow(network.plan, arcs);
}
