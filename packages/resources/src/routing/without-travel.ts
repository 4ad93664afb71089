import type { FlowArc } from '@netplan/graph';
import type { Demands, Network } from '@netplan/graph/internal/network';
import { namedFlow } from '../arcs';
import { handOver } from './hand-over';
import { type Timetable, visitsByResource } from './visits';

/** Who goes where in a schedule that keeps the capacities, with travel left out of account. */
export function flowWithoutTravel(network: Network, demands: Demands, timetable: Timetable): FlowArc[] {
  const visits = visitsByResource(demands, timetable);
  return namedFlow(
    network.plan,
    visits.flatMap((list, resource) =>
      handOver(
        resource,
        list.filter(({ isNeeded }) => isNeeded),
      ),
    ),
  );
}
