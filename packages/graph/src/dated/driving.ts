// Which links set the early dates.
import type { TaskLink } from '../analysis/analysis';
import { INSTANT_TOLERANCE } from '../calendar/working-time';
import { EVENT, FIRST_START, LINK_TYPES, TO_FINISH } from '../network/network';
import type { DatedLink } from './activity';
import type { Timeline } from './timeline';

/** Whether the link leaves its successor no working time to spare. */
function drives(early: Timeline, link: DatedLink): boolean {
  const { activities, network, clock } = early.dated;
  const allowed = early.allows(link);
  const actual = link.type & TO_FINISH ? early.finish[link.to] : early.start[link.to];
  if (network.kind[link.to] === FIRST_START) return allowed === actual;
  const calendar = early.dated.isPending(link.to) ? activities[link.to].calendar : clock.calendar;
  return allowed > -Infinity && calendar.workBetween(allowed, actual) <= INSTANT_TOLERANCE;
}

/** The ids along a chain of driving links that ends at `last`, first to last. Finished work is left out. */
export function datedDrivingPath(early: Timeline, last: number): string[] {
  const { dated } = early;
  const path: string[] = [];
  for (let node = last; node >= 0; ) {
    if (dated.isPending(node)) path.push(dated.plan.tasks[node].id);
    const driving = dated.activities[node].predecessors.filter((link) => drives(early, link));
    // Within a break several links leave no working time; the one that lasts longest is the true driver.
    const latest = driving.reduce((best, link) => (early.allows(link) > early.allows(best) ? link : best), driving[0]);
    node = latest?.from ?? -1;
  }
  return path.reverse();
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
        return [{ from: idOf(from), to: idOf(node), type: LINK_TYPES[type], lag, ...(lagUnit && { lagUnit }) }];
      }
      const arrow = network.kind[from] === EVENT ? activities[from].predecessors.find(counts) : undefined;
      return arrow === undefined ? [] : [{ from: idOf(arrow.from), to: idOf(node), type: 'FS', lag: 0 }];
    });
  });
}
