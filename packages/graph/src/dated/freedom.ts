// What an optimiser may move, and what it must leave where it is.
import { INSTANT_TOLERANCE } from '../calendar/working-time';
import { FIRST_START, TO_FINISH } from '../network/network';
import type { DatedLink } from './activity';
import type { Timeline } from './timeline';

export interface Freedom {
  /** Every node as early as it can be. */
  early: Timeline;
  /** Per node: whether its instants are the same in every schedule. */
  isSettled: Uint8Array;
  /** Links from work that can move to tasks with fixed dates, which hold in `early` and so must go on holding. */
  guardedLinks: DatedLink[];
}

/** The working seconds by which a timeline breaks a link; at most 0 if it holds. */
export function breachOf(timeline: Timeline, link: DatedLink): number {
  const actual = link.type & TO_FINISH ? timeline.finish[link.to] : timeline.start[link.to];
  return timeline.dated.activities[link.to].calendar.workBetween(actual, timeline.allows(link)) - INSTANT_TOLERANCE;
}

/** `goesOn` is asked, in the order of the links, about each started task that waits for nothing that can move. */
export function freedomOf(early: Timeline, goesOn: (node: number) => boolean): Freedom {
  const { dated } = early;
  const { network, activities } = dated;
  const isSettled = new Uint8Array(network.nodeCount);
  const guardedLinks: DatedLink[] = [];
  for (const node of network.order) {
    const { fixed, actualStart, predecessors } = activities[node];
    const open = predecessors.filter(({ from }) => !isSettled[from]);
    if (fixed !== undefined) for (const link of open) if (breachOf(early, link) <= 0) guardedLinks.push(link);
    const hasBegun = actualStart !== undefined;
    const follows = open.length === 0 && (!dated.isPending(node) || (hasBegun && goesOn(node)));
    isSettled[node] = Number(fixed !== undefined || follows || (hasBegun && network.kind[node] === FIRST_START));
  }
  return { early, isSettled, guardedLinks };
}
