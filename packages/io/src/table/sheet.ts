/** A workbook keeps numbers apart from text; in delimited text every cell is text. */
export type Cell = string | number;

/** A range that has its value in its first cell. Rows and columns count from 0, and both ends are included. */
export type MergedCells = Record<'top' | 'bottom' | 'left' | 'right', number>;

export interface Sheet {
  name?: string;
  rows: Cell[][];
  /** For delimited text: what parted the cells. */
  separator?: string;
  merged?: MergedCells[];
  /** Whether rows and columns have been swapped, because the file had a column for each task. */
  isTurned?: boolean;
}

export interface Row {
  /** As a spreadsheet counts it, from 1. */
  number: number;
  cells: Cell[];
}

const NEEDS_CLEANING = /[^ -~]|^ | $| {2}/;
const COLOUR_CODE = /\p{Cc}\[[\d;]*m/gu;
const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u2060\ufeff\p{Noncharacter_Code_Point}\p{Cs}]/gu;

/** A cell as it looks: on one line, with single spaces and composed accents. */
export function textOf(cell: Cell | undefined): string {
  if (typeof cell !== 'string') return cell === undefined ? '' : `${cell}`;
  if (!NEEDS_CLEANING.test(cell)) return cell;
  const visible = cell
    .replace(COLOUR_CODE, '')
    .replace(INVISIBLE, '')
    .replace(/[\s\p{Cc}]+/gu, ' ');
  return visible.trim().normalize('NFC');
}

/** Just under what a spreadsheet's cell holds. Saved tables split longer JSON here, so it is part of their format. */
export const LONGEST_CELL = 32_000;

export const isBlank = (cell: Cell | undefined): boolean => textOf(cell) === '';

export const countFilled = (cells: Cell[] = []): number =>
  cells.reduce<number>((count, cell) => count + (isBlank(cell) ? 0 : 1), 0);

/** `A` for column 0, `AA` for column 26. */
export function letterOf(index: number): string {
  return (index < 26 ? '' : letterOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

export function indexOfLetter(letter: string): number {
  return [...letter.toUpperCase()].reduce((number, character) => number * 26 + character.charCodeAt(0) - 64, 0) - 1;
}

/** The first few of a list, for a message. */
export function listSome(items: (string | number)[], max = 8): string {
  const rest = items.length > max ? ` and ${items.length - max} more` : '';
  return items.slice(0, max).join(', ') + rest;
}
