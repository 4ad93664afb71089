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
  /** Validation stops after this many faults. */
  faults: 1000,
} as const;
