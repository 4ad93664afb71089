import { INSTANT_TOLERANCE } from '../calendar/working-time';
import { TO_FINISH } from '../network/network';
import type { DatedLink } from './activity';
import type { Timeline } from './timeline';

/** The working seconds by which a timeline breaks a link; at most 0 if it holds. */
export function breachOf(timeline: Timeline, link: DatedLink): number {
  const actual = link.type & TO_FINISH ? timeline.finish[link.to] : timeline.start[link.to];
  return timeline.dated.activities[link.to].calendar.workBetween(actual, timeline.allows(link)) - INSTANT_TOLERANCE;
}
