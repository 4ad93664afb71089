// Which links set the early dates.
import type { TaskLink } from '../analysis/analysis';
import { INSTANT_TOLERANCE } from '../calendar/working-time';
import { EVENT, FIRST_START, LINK_TYPES, TO_FINISH } from '../network/network';
import type { DatedLink } from './activity';
import type { Timeline } from './timeline';

/** Whether the link leaves its successor no working time to spare. */
export function drives(early: Timeline, link: DatedLink): boolean {
  const { activities, network, clock } = early.dated;
  const allowed = early.allows(link);
  const actual = link.type & TO_FINISH ? early.finish[link.to] : early.start[link.to];
  if (network.kind[link.to] === FIRST_START) return allowed === actual;
  const calendar = early.dated.isPending(link.to) ? activities[link.to].calendar : clock.calendar;
  return allowed > -Infinity && calendar.workBetween(allowed, actual) <= INSTANT_TOLERANCE;
}

/** The driving links between critical nodes. */
export function datedCriticalLinks(early: Timeline, isCritical: (node: number) => boolean): TaskLink[] {
  const { activities, network, plan } = early.dated;
  const counts = (link: DatedLink): boolean => isCritical(link.from) && drives(early, link);
  const idOf = (node: number): string => plan.tasks[network.owner[node]].id;
  return activities.flatMap(({ predecessors }, node) => {
    if (!isCritical(node) || network.kind[node] === EVENT) return [];
    return predecessors.filter(counts).flatMap(({ from, type, position }): TaskLink[] => {
      if (position >= 0) {
        const stated = plan.tasks[network.owner[node]].after?.[position];
        const { lag = 0, lagUnit } = typeof stated === 'object' ? stated : {};
        return [
          { from: idOf(from), to: idOf(node), type: LINK_TYPES[type], lag: lag ?? 0, ...(lagUnit && { lagUnit }) },
        ];
      }
      const arrow = network.kind[from] === EVENT ? activities[from].predecessors.find(counts) : undefined;
      return arrow === undefined ? [] : [{ from: idOf(arrow.from), to: idOf(node), type: 'FS', lag: 0 }];
    });
  });
}
