// Rows among or around the tasks that state something else: capacities, the indirect cost, notes.
import type { Column } from './columns';
import { readHeading } from './headings';
import { parseNumeral } from './numbers';
import { isLabelRole, isLinkRole } from './roles';
import { type Cell, isBlank, type Row, textOf } from './sheet';
import { INDIRECT_COST } from './vocabulary';
import { says } from './words';

const isTimed = ({ cells }: Row, columns: Column[]): boolean =>
  columns.some(({ role, index }) => /^(duration|likely|finish|more)$/.test(role) && /[\d{]/.test(textOf(cells[index])));

/** Takes out a row that numbers the columns under their headers, as official forms have. */
export function cutColumnNumbers(rows: Row[], columns: Column[]): void {
  const [numbers, next] = [0, 1].map((at) => rows[at]?.cells.map(textOf) ?? []);
  const filled = numbers.filter((text) => text !== '');
  const counts = filled.length >= 3 && filled.every((text, index) => text === `${index + 1}`);
  const wordsFollow = columns.some(
    ({ role, index }) => isLabelRole(role) && numbers[index] && /\p{L}/u.test(next[index] ?? ''),
  );
  if (counts && wordsFollow && next[numbers.indexOf('1')] !== '2') rows.shift();
}

/** Takes out the row labelled "Capacity" or "Available", if there is one. It has no duration. */
export function cutCapacityRow(rows: Row[], columns: Column[]): Row | undefined {
  const position = rows.findIndex((row) => {
    if (isTimed(row, columns)) return false;
    const [label, ...values] = row.cells.map(textOf).filter((text) => text !== '');
    return values.length > 0 && values.every((text) => /^\d/.test(text)) && readHeading(label).notions.has('capacity');
  });
  return position < 0 ? undefined : rows.splice(position, 1)[0];
}

/** Takes out the rows under the last blank one, if none of them has a duration or a link. */
export function cutNotes(rows: Row[], columns: Column[]): Row[] {
  const links = columns.filter(({ role }) => isLinkRole(role));
  const isTask = (row: Row): boolean => isTimed(row, columns) || links.some(({ index }) => !isBlank(row.cells[index]));
  const last = rows.findLastIndex(isTask);
  const first = rows.findIndex((row, index) => index > last && row.number > (rows[index - 1] ?? row).number + 1);
  return last < 0 || first < 0 ? [] : rows.splice(first);
}

/** Takes out a row of just two cells, such as "Indirect cost per day" and 400. */
export function cutIndirectCost(rows: Cell[][]): Row | undefined {
  for (const [index, row] of rows.entries()) {
    const cells = row.filter((cell) => !isBlank(cell));
    if (cells.length !== 2 || parseNumeral(cells[1]) === undefined || !says(textOf(cells[0]), INDIRECT_COST)) continue;
    rows[index] = [];
    return { number: index + 1, cells };
  }
  return undefined;
}
