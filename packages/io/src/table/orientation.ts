// Textbooks often lay a table on its side: a column for each task, and the headers down the left.
import { findHeaderRow } from './header-row';
import { readHeading } from './headings';
import { hasLetteredEstimates } from './settle-roles';
import { type Cell, countFilled, type Sheet, textOf } from './sheet';

const MAX_ROWS = 30;
const WORD = /^(?=...).*?\p{L}{2}/u;

/** Ids and their lists, such as `I` and `D,E`, look like headers, so only words count here. */
function hasTaskHeaders(rows: Cell[][]): boolean {
  const words = rows.map((cells) => cells.map((cell) => (WORD.test(textOf(cell)) ? cell : '')));
  const { headers, score } = findHeaderRow(words, {});
  return score > 2 && headers.some((header) => /^(duration|likely)$/.test(readHeading(header).role ?? ''));
}

/** The sheet with a row for each task. */
export function upright(sheet: Sheet): Sheet {
  const rows = sheet.rows.length > 2 * MAX_ROWS ? [] : sheet.rows.filter((cells) => countFilled(cells) > 1);
  if (rows.length < 2 || rows.length > MAX_ROWS || hasTaskHeaders(rows)) return sheet;
  if (hasLetteredEstimates(rows[0].map(textOf))) return sheet;
  const width = Math.max(...rows.map(({ length }) => length));
  const turned = Array.from({ length: width }, (_, column) => rows.map((cells) => cells[column] ?? ''));
  if (!hasTaskHeaders(turned.slice(0, 2))) return sheet;
  const merged = sheet.merged?.map(({ top, left, right }) => {
    const column = rows.indexOf(sheet.rows[top]);
    return { top: left, bottom: right, left: column, right: column };
  });
  return { ...sheet, rows: turned, merged, isTurned: true };
}
