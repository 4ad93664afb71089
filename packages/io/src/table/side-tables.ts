// The small tables that go with the tasks, on other sheets, below them or beside them: resources and settings.
import { readHeading } from './headings';
import { type Cell, countFilled, isBlank, type Row, type Sheet, textOf } from './sheet';

export interface SideTable {
  kind: 'resources' | 'settings';
  sheet: Sheet;
  /** The position of its first column in the sheet. */
  left: number;
  headers: string[];
  rows: Row[];
}

/** Rows near the top are all searched; further down, only those after a gap. */
const SEARCHED_ROWS = 50;
const WIDEST = 20;

function kindOf(headers: string[], sheetName = ''): SideTable['kind'] | undefined {
  if (/^setting,value(,|$)/i.test(headers.join())) return 'settings';
  const headings = headers.map(readHeading);
  if (headings.some(({ notions }) => notions.has('duration') || notions.has('predecessor') || notions.has('task'))) {
    return undefined;
  }
  const isAboutResources = [readHeading(sheetName), ...headings].some(({ notions }) => notions.has('resource'));
  // "ID, Days, Resource, Quantity" heads tasks, and "Resource, Quantity, Hours" does not.
  const isTimed = headings.some(({ role }) => role === 'duration');
  const isLedByResources = [readHeading(sheetName), headings[0]].some(({ notions }) => notions.has('resource'));
  const countsUnits = isAboutResources && (isLedByResources || !isTimed);
  const hasCapacity = headings.some(
    ({ notions }, index) =>
      index > 0 && (notions.has('capacity') || (countsUnits && (notions.has('units') || notions.has('most')))),
  );
  return hasCapacity && (isAboutResources || headings[0].notions.has('name')) ? 'resources' : undefined;
}

/** The stretches of filled cells in a row, each as its first position and the one past its last. */
function filledStretches(cells: Cell[]): [number, number][] {
  const stretches: [number, number][] = [];
  cells.forEach((cell, index) => {
    if (isBlank(cell)) return;
    const last = stretches.at(-1);
    if (last?.[1] === index) last[1]++;
    else stretches.push([index, index + 1]);
  });
  return stretches;
}

/** Neighbouring cells of a row that may be the headers of a table. `right` is past the last. */
export interface Stretch {
  top: number;
  left: number;
  right: number;
  headers: string[];
}

export function* headerStretches(rows: Cell[][]): Iterable<Stretch> {
  for (let top = 0; top < rows.length; top++) {
    if (top >= SEARCHED_ROWS && countFilled(rows[top - 1]) > 1) continue;
    for (const [left, right] of filledStretches(rows[top])) {
      if (right - left < 2 || right - left > WIDEST || countFilled(rows[top - 1]?.slice(left, right)) > 1) continue;
      const headers = rows[top].slice(left, right).map(textOf);
      if (!headers.some((header) => /^\d/.test(header))) yield { top, left, right, headers };
    }
  }
}

/** Down to the first blank one. */
export function rowsUnder(rows: Cell[][], { top, left, right }: Stretch): Row[] {
  const found: Row[] = [];
  for (let index = top + 1; index < rows.length; index++) {
    const cells = rows[index].slice(left, right);
    if (countFilled(cells) === 0) break;
    found.push({ number: index + 1, cells });
  }
  return found;
}

/** Blanks a table in its sheet, and returns the rows that it had under its headers. */
export function cutRows(rows: Cell[][], stretch: Stretch): Row[] {
  const cut = rowsUnder(rows, stretch);
  for (const cells of rows.slice(stretch.top, stretch.top + cut.length + 1))
    cells.fill('', stretch.left, stretch.right);
  return cut;
}

/** Removes the side tables from a sheet and returns them. */
export function cutSideTables(sheet: Sheet): SideTable[] {
  const tables: SideTable[] = [];
  for (const stretch of headerStretches(sheet.rows)) {
    const { top, left, right, headers } = stretch;
    const kind = kindOf(headers, sheet.name);
    if (kind === undefined) continue;
    // A long value runs on into the cells to its right.
    const isAlone = left === 0 && countFilled(sheet.rows[top]) === headers.length;
    const runsOn = isAlone && (kind === 'settings' || /json/i.test(headers.join()));
    const rows = cutRows(sheet.rows, { ...stretch, right: runsOn ? Infinity : right });
    tables.push({ kind, sheet, left, headers, rows });
  }
  return tables;
}
