import type { Demands } from '@netplan/graph/internal/network';
import type { Arc } from '../arcs';
import { handOver } from './hand-over';
import { neededOf, type Timetable, visitsByResource } from './visits';

/** A flow of the fewest units through a schedule, with travel left out of account. */
export function flowWithoutTravel(demands: Demands, timetable: Timetable): Arc[] {
  return visitsByResource(demands, timetable).flatMap((visits, resource) => handOver(resource, neededOf(visits)));
}
