// Users' text and numbers as a terminal should show them.
import stringWidth from 'string-width';

/** Line breaks, escape sequences and changes of writing direction in a name must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[\t\r\n\u2028\u2029]+/g, ' ').replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
}

export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n');
}

/** In cells of the terminal. */
export function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : stringWidth(text);
}

/** Combining marks have no width, so the width alone does not bound the work. */
const MAX_UNITS_PER_CELL = 16;

export function shorten(text: string, width: number): string {
  const head = text.slice(0, MAX_UNITS_PER_CELL * width);
  if (head === text && widthOf(text) <= width) return text;
  let kept = '';
  for (const character of head) {
    if (widthOf(kept + character) >= width) break;
    kept += character;
  }
  return `${kept}…`;
}

const ROUNDED = new Intl.NumberFormat('en', { maximumFractionDigits: 2, signDisplay: 'negative' });
const SMALL = new Intl.NumberFormat('en', { maximumSignificantDigits: 2 });

export function figure(value: number): string {
  return (value !== 0 && Math.abs(value) < 0.01 ? SMALL : ROUNDED).format(value);
}

export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** The first items of a list, and how many more there are. */
export function listed(items: string[], separator = ', ', max = 60): string {
  const shown = items.slice(0, max).join(separator);
  return items.length > max ? `${shown}${separator}and ${figure(items.length - max)} more` : shown;
}

/** The day of a wall-clock date. */
export const dayOf = (date: string): string => date.slice(0, 10);
