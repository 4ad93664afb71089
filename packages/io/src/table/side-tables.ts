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
  if (headers.length < 2 || headers.length > WIDEST) return undefined;
  if (/^setting,value$/i.test(headers.join())) return 'settings';
  const headings = headers.map(readHeading);
  if (headings.some(({ notions }) => notions.has('duration') || notions.has('predecessor') || notions.has('task'))) {
    return undefined;
  }
  const isAboutResources = [readHeading(sheetName), ...headings].some(({ notions }) => notions.has('resource'));
  const hasCapacity = headings.some(
    ({ notions }, index) =>
      index > 0 && (notions.has('capacity') || (isAboutResources && (notions.has('units') || notions.has('most')))),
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

/** Takes the rows under a header out of the sheet, down to the first blank one. */
function cutRows(rows: Cell[][], top: number, left: number, right: number): Row[] {
  const cut: Row[] = [];
  for (let index = top; index < rows.length; index++) {
    const cells = rows[index].slice(left, right);
    if (countFilled(cells) === 0) break;
    rows[index].fill('', left, right);
    cut.push({ number: index + 1, cells });
  }
  return cut.slice(1);
}

/** Removes the side tables from a sheet and returns them. */
export function cutSideTables(sheet: Sheet): SideTable[] {
  const { rows } = sheet;
  const tables: SideTable[] = [];
  for (let index = 0; index < rows.length; index++) {
    if (index >= SEARCHED_ROWS && countFilled(rows[index - 1]) > 1) continue;
    const stretches = filledStretches(rows[index]);
    for (const [left, right] of stretches) {
      if (countFilled(rows[index - 1]?.slice(left, right)) > 1) continue;
      const headers = rows[index].slice(left, right).map(textOf);
      if (headers.some((header) => /^\d/.test(header))) continue;
      const kind = kindOf(headers, sheet.name);
      if (kind === undefined) continue;
      // A long value runs on into the cells to its right.
      const runsOn = stretches.length === 1 && left === 0 && (kind === 'settings' || /json/i.test(headers.join()));
      tables.push({ kind, sheet, left, headers, rows: cutRows(rows, index, left, runsOn ? Infinity : right) });
    }
  }
  return tables;
}
