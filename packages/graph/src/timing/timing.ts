// A schedule with the arithmetic of its clock: plain times, or instants on calendars. Loads, maximum lags, hand-overs
// and critical chains are written once against this.
import type { BackLink, Network } from '../network/network';

/** A start and a finish for each node. */
export interface Spans {
  start: Float64Array;
  finish: Float64Array;
}

/** Late times while they are worked out. */
export interface LatePass extends Spans {
  /** Puts a node as late as its successors, its own dates, the project's end and these limits allow. */
  place(node: number, latestStart: number, latestFinish: number): void;
}

/** In place of a node: the plan's own calendar. */
export const PLAN = -1;

export interface Timing extends Spans {
  readonly network: Network;
  readonly maxLags: readonly BackLink[];
  /** Instants this close are the same. */
  readonly tolerance: number;
  /** Whether a delay passes along links unchanged, which it does not on calendars. */
  readonly isUniform: boolean;
  /** The last finish of the work still to do. */
  end(): number;
  /** Whether the node is a task that is still to be done. */
  isPending(node: number): boolean;
  /** Whether the node's dates hold whatever its links say. */
  isFixed(node: number): boolean;
  /** Whether time 0, a release time or a date of its own keeps the node from starting sooner. */
  isHeldByDate(node: number): boolean;
  instantAt(time: number): number;
  timeAt(instant: number): number;
  /** Undefined in a plan without dates. */
  dateAt(instant: number): string | undefined;
  /** The instant so many of a node's working days later. */
  add(node: number, instant: number, days: number): number;
  /** The node's working days from one instant to another. */
  daysBetween(node: number, from: number, to: number): number;
  /** The predecessors whose links leave the node no time to spare, the most telling first. */
  drivers(node: number): number[];
  /** The earliest that a maximum lag lets its `to` start or finish. */
  allows(link: BackLink): number;
  /** The latest that it lets its `from` start or finish, with `to` at these times. */
  needs(link: BackLink, times: Spans): number;
  /** Moves a node later as far as its links and these limits require. */
  delay(node: number, earliestStart: number, earliestFinish: number): void;
  /** A node's total float in its own working days, given the late times; Infinity if it has no work left. */
  floatOf(node: number, late: Spans): number;
  /** No node has been placed yet. */
  latePass(end: number): LatePass;
}
