// Finds the headers of the task table among titles, notes and blank rows.
import type { ImportOptions } from '../import';
import { readHeading } from './headings';
import { isCurrency, parseNumeral } from './numbers';
import { isLabelRole, isTimingRole, TIMING_ROLES } from './roles';
import { type Cell, countFilled, indexOfLetter, isBlank, textOf } from './sheet';
import { parseUnit } from './time-units';
import { toWords } from './words';

export interface HeaderRow {
  /** Counted from 1; 0 if there is none. */
  number: number;
  headers: string[];
  /** The position of the first row below the headers. */
  bodyStart: number;
  /** How many different things the headers were understood to say, and a half more if one is how long tasks take. */
  score: number;
}

const SEARCHED_ROWS = 100;
const SEARCHED_COLUMNS = 200;
const TIMED_BONUS = 0.5;
const FIELD_NAME = /^([a-z]+(_[a-z\d]+)+)?$/;

const isLetter = (reference: string): boolean => /^[A-Z]{1,2}$/i.test(reference);

/** The column that a reference in the `columns` option means by its number or letter, if it is one. */
export function positionOf(reference: string | number): number | undefined {
  if (/^[1-9]\d*$/.test(`${reference}`)) return Number(reference) - 1;
  return isLetter(`${reference}`) ? indexOfLetter(`${reference}`) : undefined;
}

function scoreHeaders(headers: string[], { columns = {} }: ImportOptions): number {
  const searched = headers.slice(0, SEARCHED_COLUMNS).filter((header) => header !== '');
  const roles = new Set<string | undefined>(searched.map((header) => readHeading(header).role));
  for (const [role, references] of Object.entries(columns)) {
    const named = [references].flat().filter((reference) => positionOf(reference) === undefined);
    if (named.some((name) => searched.some((header) => toWords(header) === toWords(`${name}`)))) roles.add(role);
  }
  roles.delete(undefined);
  roles.delete('ignore');
  if (searched.length < 2) return 0;
  return roles.size + (TIMING_ROLES.some((role) => roles.has(role)) ? TIMED_BONUS : 0);
}

/** Whether the headers can be those of tasks with durations, which a table of links or of resources lacks. */
export const isTimed = ({ score }: HeaderRow): boolean => score > 2 && score % 1 === TIMED_BONUS;

/** Two rows as one. A merged cell above, such as "Normal" over "Time" and "Cost", is stored in its first column. */
function stack(upper: string[], lower: string[]): string[] {
  let group = '';
  return Array.from({ length: Math.max(upper.length, lower.length) }, (_, index) => {
    group = upper[index] || (lower[index] ? group : '');
    return `${group} ${lower[index] ?? ''}`.trim();
  });
}

const hasNumber = (cells: Cell[]): boolean => cells.some((cell) => parseNumeral(cell) !== undefined);

/** Whether a row holds only units, such as "days", "$" and "-", and names no task. */
function isUnitRow(cells: string[], headers: string[]): boolean {
  const isUnit = (cell: string): boolean =>
    /^[([].*[)\]]$|^\P{L}*$/u.test(cell) || isCurrency(cell) || parseUnit(cell) !== undefined;
  const isLabel = (index: number): boolean => isLabelRole(readHeading(headers[index] ?? '').role);
  const timed = cells.filter((_, index) => isTimingRole(readHeading(headers[index] ?? '').role));
  const namesTask = cells.some((cell, index) => /^\p{L}/u.test(cell) && isLabel(index));
  return !namesTask && countFilled(timed) > 0 && timed.every(isUnit);
}

function headersAt(rows: Cell[][], index: number, options: ImportOptions): HeaderRow {
  const [upper, lower] = [index, index + 1].map((at) => (rows[at] ?? []).map(textOf));
  const single = { number: index + 1, headers: upper, bodyStart: index + 1, score: scoreHeaders(upper, options) };
  if (countFilled(upper) < 2 || lower.length > SEARCHED_COLUMNS || hasNumber(lower)) return single;
  // P6 puts the names of its fields above their titles, and only the titles have the right units.
  const titles = { number: index + 2, headers: lower, bodyStart: index + 2, score: scoreHeaders(lower, options) };
  if (upper.every((header) => FIELD_NAME.test(header)) && isTimed(titles)) return titles;
  if (isUnitRow(lower, upper)) {
    const headers = upper.map((header, at) => (/\p{L}/u.test(lower[at] ?? '') ? `${header} ${lower[at]}` : header));
    return { ...single, headers, bodyStart: index + 2 };
  }
  const headers = stack(upper, lower);
  const score = scoreHeaders(headers, options);
  const namesLinkTypes = lower.every((cell) => /^([FS]{2})?$/.test(cell));
  const isBetter = countFilled(lower) >= 2 && (namesLinkTypes || score > Math.max(single.score, titles.score));
  return isBetter ? { number: index + 1, headers, bodyStart: index + 2, score } : single;
}

/** With the durations' column known by its position, the headers are just above the first duration, if anywhere. */
function headersAbove(rows: Cell[][], column: number): HeaderRow | undefined {
  const bodyStart = rows.findIndex((cells) => parseNumeral(cells[column]) !== undefined);
  if (bodyStart < 0) return undefined;
  const above = rows.slice(0, bodyStart).findLastIndex((cells) => !isBlank(cells[column]));
  if (above < 0) return { number: 0, headers: [], bodyStart: 0, score: 1 };
  return { number: above + 1, headers: rows[above].map(textOf), bodyStart: above + 1, score: 1 };
}

export function findHeaderRow(rows: Cell[][], options: ImportOptions): HeaderRow {
  const { headerRow, columns } = options;
  if (headerRow === 0) return { number: 0, headers: [], bodyStart: 0, score: 0 };
  if (headerRow !== undefined) return headersAt(rows, headerRow - 1, options);
  const filled: number[] = [];
  for (let index = 0; index < rows.length && filled.length < SEARCHED_ROWS; index++) {
    if (countFilled(rows[index]) >= 2) filled.push(index);
  }
  let best = headersAt(rows, filled[0] ?? 0, options);
  for (const index of filled.slice(1)) {
    if (best.score > 2 && hasNumber(rows[index])) continue;
    const candidate = headersAt(rows, index, options);
    if (isTimed(best) && !isTimed(candidate)) continue;
    if (candidate.score >= 2 && candidate.score > best.score) best = candidate;
  }
  const [timing] = [columns?.duration ?? columns?.likely ?? []].flat();
  const position = best.score > 2 || timing === undefined ? undefined : positionOf(timing);
  return (position === undefined ? undefined : headersAbove(rows, position)) ?? best;
}
