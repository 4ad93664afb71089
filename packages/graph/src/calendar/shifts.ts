// The working time of one day.
import { DAY, formatTime, HOUR, parseShift } from './wall-clock';

/** Seconds since midnight. */
export type Shift = readonly [from: number, to: number];

/** The shifts of each day, Monday first. */
export type Week = readonly (readonly Shift[])[];

export const OFFICE_SHIFTS: readonly Shift[] = [
  [8 * HOUR, 12 * HOUR],
  [13 * HOUR, 17 * HOUR],
];

/** In order, with those that touch or overlap joined. */
export function joinShifts(shifts: readonly Shift[]): Shift[] {
  const joined: [number, number][] = [];
  for (const [from, to] of shifts.toSorted((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last !== undefined && from <= last[1]) last[1] = Math.max(last[1], to);
    else joined.push([from, to]);
  }
  return joined;
}

/** The time that two days, each with joined shifts, have in common. */
export function commonShifts(first: readonly Shift[], second: readonly Shift[]): Shift[] {
  return first
    .flatMap(([from, to]) => second.map((other): Shift => [Math.max(from, other[0]), Math.min(to, other[1])]))
    .filter(([from, to]) => from < to);
}

/** From the texts of a valid calendar. */
export function parseShifts(texts: readonly string[]): Shift[] {
  return joinShifts(texts.map((text) => parseShift(text) as Shift));
}

/** For a shift that ends by midnight. */
export function formatShift([from, to]: Shift): string {
  return `${formatTime(from)}-${formatTime(to)}`;
}

export function sameShifts(first: readonly Shift[], second: readonly Shift[]): boolean {
  return (
    first.length === second.length && first.every(([from, to], at) => from === second[at][0] && to === second[at][1])
  );
}

export function workIn(shifts: readonly Shift[]): number {
  return shifts.reduce((sum, [from, to]) => sum + to - from, 0);
}

/** What is worked between two midnights: the day's own shifts, and the end of the night before. */
export function betweenMidnights(own: readonly Shift[], dayBefore: readonly Shift[]): Shift[] {
  const carried = dayBefore.map(([from, to]): Shift => [from - DAY, to - DAY]);
  return commonShifts(joinShifts([...carried, ...own]), [[0, DAY]]);
}
