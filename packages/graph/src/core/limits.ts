import { NetplanError } from './error';

/** Input past these limits is refused with the code `too-large` or `invalid-value`. */
export const LIMITS = {
  tasks: 2_000_000,
  links: 20_000_000,
  /** The largest single time, amount or capacity. */
  magnitude: 1e12,
  /** The largest single sum of money. */
  money: 1e15,
  /** The longest chain of base calendars. */
  calendarDepth: 32,
  /** Task ids in one listing of fronts. */
  frontEntries: 20_000_000,
  /** Holidays and exceptions of all the calendars in use, with inherited ones counted again. */
  calendarExceptions: 500_000,
  shiftsPerDay: 48,
  /** Validation stops after this many faults. */
  faults: 1000,
} as const;

/** Refuses a count that is past its limit. `what` completes the sentence "There are more than 10 …". */
export function refuseOver(limit: number, count: number, what: string): void {
  if (count <= limit) return;
  throw new NetplanError({ code: 'too-large', message: `There are more than ${limit} ${what}, which is the limit.` });
}
