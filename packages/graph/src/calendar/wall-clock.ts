// Dates as text and as instants: seconds since 1970-01-01T00:00 on a clock with no zone and no daylight saving.

export const MINUTE = 60;
export const HOUR = 3600;
export const DAY = 86_400;

/** The first and the last instant that a date can name: the years 1000 to 9999. */
export const FIRST_INSTANT = -30_610_224_000;
export const LAST_INSTANT = 253_402_300_740;

const DATE = /^([1-9]\d{3})-(\d\d)-(\d\d)(?:T(\d\d):([0-5]\d)(?::([0-5]\d))?)?$/;
const SHIFT = /^(\d\d?):([0-5]\d)-(\d\d?):([0-5]\d)$/;

/** NaN unless the text is a real date. One without a time is the beginning of that day. */
export function parseDate(text: string): number {
  const parts = DATE.exec(text);
  if (parts === null) return NaN;
  const [year, month, day] = [Number(parts[1]), Number(parts[2]) - 1, Number(parts[3])];
  const midnight = Date.UTC(year, month, day);
  const time = Number(parts[4] ?? 0) * HOUR + Number(parts[5] ?? 0) * MINUTE + Number(parts[6] ?? 0);
  const isReal = month >= 0 && month < 12 && day > 0 && midnight < Date.UTC(year, month + 1, 1) && time <= DAY;
  return isReal ? midnight / 1000 + time : NaN;
}

export function hasTimeOfDay(date: string): boolean {
  return date.includes('T');
}

/** As `parseDate`, but a date without a time is the end of that day. */
export function parseFinishDate(text: string): number {
  return parseDate(text) + (hasTimeOfDay(text) ? 0 : DAY);
}

const twoDigits = (value: number): string => (value < 10 ? `0${value}` : `${value}`);

/** `YYYY-MM-DD` for a number of days since 1970. */
export function formatDay(day: number): string {
  const date = new Date(day * DAY * 1000);
  return `${date.getUTCFullYear()}-${twoDigits(date.getUTCMonth() + 1)}-${twoDigits(date.getUTCDate())}`;
}

/** `hh:mm` for seconds since midnight. */
export function formatTime(seconds: number): string {
  return `${twoDigits(Math.floor(seconds / HOUR))}:${twoDigits(Math.floor((seconds % HOUR) / MINUTE))}`;
}

/** `YYYY-MM-DDThh:mm:ss`, to the nearest second; the seconds are written only if there are any. */
export function formatDate(instant: number): string {
  const day = Math.floor(Math.round(instant) / DAY);
  const time = Math.round(instant) - day * DAY;
  return `${formatDay(day)}T${formatTime(time)}${time % MINUTE === 0 ? '' : `:${twoDigits(time % MINUTE)}`}`;
}

/** A shift's ends in seconds since the midnight before it starts, or undefined if the text is no shift. */
export function parseShift(text: string): [from: number, to: number] | undefined {
  const parts = SHIFT.exec(text);
  if (parts === null) return undefined;
  const from = Number(parts[1]) * HOUR + Number(parts[2]) * MINUTE;
  const to = Number(parts[3]) * HOUR + Number(parts[4]) * MINUTE;
  return from < DAY && to <= DAY ? [from, to > from ? to : to + DAY] : undefined;
}

export const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;

/** 0 for Monday to 6 for Sunday, given days since 1970, which began on a Thursday. */
export function weekdayOf(day: number): number {
  return (((day + 3) % 7) + 7) % 7;
}
