// Textbooks often lay a table on its side: a column for each task, and the headers down the left.
import type { ImportOptions } from '../import';
import { findHeaderRow } from './header-row';
import { type Cell, countFilled, type Sheet, textOf } from './sheet';

const MOST_ROWS = 30;

/** Ids such as `D`, `I` and `J` look like headers, so only words count here. */
const scoreOfWords = (rows: Cell[][]): number =>
  findHeaderRow(
    rows.map((cells) => cells.map((cell) => (textOf(cell).length > 2 ? cell : ''))),
    {},
  ).score;

/** The sheet with a row for each task. */
export function upright(sheet: Sheet, { columns, headerRow }: ImportOptions): Sheet {
  const rows = sheet.rows.length > 2 * MOST_ROWS ? [] : sheet.rows.filter((cells) => countFilled(cells) > 1);
  if (rows.length < 2 || rows.length > MOST_ROWS || headerRow !== undefined || scoreOfWords(rows) > 2) return sheet;
  const width = Math.max(...rows.map(({ length }) => length));
  const turned = Array.from({ length: width }, (_, column) => rows.map((cells) => cells[column] ?? ''));
  return scoreOfWords(turned.slice(0, 2)) > 2 && !columns?.duration
    ? { ...sheet, rows: turned, isTurned: true }
    : sheet;
}
