// Gives each column its role: from the user's mapping, else from its header, checked against the cells below it.
import { didYouMean, NetplanError, quote } from '@netplan/graph/internal/core';
import { isDate } from './dates';
import { positionOf } from './header-row';
import { EFFORT, type Heading, readHeading } from './headings';
import { parseLinkType } from './links';
import { parseNumeral } from './numbers';
import {
  COLUMN_ROLES,
  type ColumnMapping,
  type ColumnRole,
  isTimingRole,
  REPEATABLE_ROLES,
  type TableColumn,
} from './roles';
import { letterOf, listSome, type Row, textOf } from './sheet';
import { NO, saysNothing, YES } from './vocabulary';
import { says, toWords } from './words';

export interface Column extends TableColumn {
  index: number;
  heading: Heading;
  /** Whether the user chose the role. */
  isMapped: boolean;
  /** The first cells that say something. */
  sample: string[];
}

const SAMPLE_SIZE = 200;
const THREE_POINTS = ['optimistic', 'likely', 'pessimistic'] as const;
const THREE_POINT_LETTERS = ['a m b', 'o m p', 'to tm tp', 'ta tm tb', 'o ml p', 'o r p', 'od hd pd'].map((set) =>
  set.split(' '),
);
const CAPACITY_IN_HEADER = /^(.+?) ?[([]([^\d()[\]]*)(\d+(?:[.,]\d+)?)([^\d()[\]]*)[)\]]$/;

export const labelOf = ({ header, letter }: TableColumn): string => header || letter;

/** Whether most of a column's cells pass a test. A slip in one of them is then reported where it stands. */
export const mostly = ({ sample }: Column, test: (text: string) => boolean): boolean =>
  2 * sample.filter(test).length > sample.length;

export const isNumber = (text: string): boolean => /^%?$/.test(parseNumeral(text)?.affix ?? 'none');

export const withRole = (columns: Column[], role: ColumnRole): Column | undefined =>
  columns.find((column) => column.role === role);

/** A resource column's header as a name, with the capacity that it may state, as in "Masons (max 4)". */
export function resourceInHeader(column: TableColumn): { name: string; capacity?: number } {
  const [, name, before, digits, after] = CAPACITY_IN_HEADER.exec(column.header.slice(0, 200)) ?? [];
  const { notions } = readHeading(`${before} ${after}`.trim());
  if (name === undefined || !(notions.has('capacity') || notions.has('most'))) return { name: labelOf(column) };
  return { name, capacity: Number(digits.replace(',', '.')) };
}

export function createColumns(headers: string[], rows: Row[]): Column[] {
  const samples = headers.map((): string[] => []);
  for (const { cells } of rows) {
    cells.forEach((cell, index) => {
      if (samples[index]?.length >= SAMPLE_SIZE) return;
      const text = textOf(cell);
      if (text === '' || (index < headers.length && saysNothing(text))) return;
      while (samples.length <= index) samples.push([]);
      samples[index].push(text);
    });
  }
  return samples.map((sample, index) => {
    const header = headers[index] ?? '';
    const heading = readHeading(header);
    return { index, letter: letterOf(index), header, heading, sample, role: heading.role ?? 'ignore', isMapped: false };
  });
}

function mappingError(message: string): NetplanError {
  return new NetplanError({ code: 'invalid-option', message, field: 'columns' });
}

function findColumn(columns: Column[], role: string, reference: unknown): Column {
  if (typeof reference !== 'string' && typeof reference !== 'number') {
    throw mappingError(`The column for ${role} must be a header, a letter or a number, not ${quote(reference)}.`);
  }
  const headed = typeof reference === 'string' ? columns.filter(({ header }) => header !== '') : [];
  const column =
    headed.find(({ header }) => header === textOf(reference)) ??
    headed.find(({ header }) => toWords(header) === toWords(`${reference}`)) ??
    columns[positionOf(reference) ?? -1];
  if (column !== undefined) return column;
  const labels = columns.map(labelOf);
  const hint = didYouMean(`${reference}`, labels) || ` The columns are ${listSome(labels.map(quote), 20)}.`;
  throw mappingError(`The table has no column ${quote(reference)} to take for ${role}.${hint}`);
}

export function applyMapping(columns: Column[], mapping: ColumnMapping = {}): void {
  for (const [name, references] of Object.entries(mapping)) {
    const role = COLUMN_ROLES.find((candidate) => candidate === name);
    if (role === undefined) {
      const hint = didYouMean(name, COLUMN_ROLES) || ` The roles are ${COLUMN_ROLES.join(', ')}.`;
      throw mappingError(`${quote(name)} is not a role for a column.${hint}`);
    }
    const chosen = [references ?? []].flat().map((reference) => findColumn(columns, role, reference));
    if (chosen.length > 1 && !REPEATABLE_ROLES.includes(role)) throw mappingError(`Only one column can be ${role}.`);
    for (const column of chosen) {
      if (column.isMapped && column.role !== role) {
        throw mappingError(`The column ${quote(labelOf(column))} cannot be both ${column.role} and ${role}.`);
      }
      Object.assign(column, { role, isMapped: true });
    }
  }
}

/** Each row is at most one level below the row before it, and none is above the first. */
function isOutlineOfLevels({ sample }: Column): boolean {
  const levels = sample.map(Number);
  return levels.every((level, index) => level >= levels[0] && level <= (levels[index - 1] ?? 1) + 1);
}

/** The role that a header suggests, unless the cells say otherwise. */
function roleByContent(column: Column, isKnownResource: (name: string) => boolean): ColumnRole {
  const { role, heading, sample } = column;
  const { name, capacity } = resourceInHeader(column);
  const isNumeric = sample.length === 0 || mostly(column, isNumber);
  const isFree = ['ignore', 'resources', 'units', 'site', 'mode'].includes(role) && column.header !== '';
  if (isNumeric && (capacity !== undefined || (isFree && isKnownResource(name)))) return 'resource';
  switch (role) {
    case 'resources':
      return isNumeric && sample.length > 0 ? 'resource' : role;
    case 'start':
    case 'finish':
      if (mostly(column, isDate)) return role;
      if (!/^(from|to|tail|head|от|до|из|desde|hasta|von|bis|dari|ke)( |$)/.test(heading.words)) return 'ignore';
      return role === 'start' ? 'from' : 'to';
    case 'duration':
      return mostly(column, isDate) ? 'ignore' : role;
    case 'linkType':
      return mostly(column, (text) => parseLinkType(text.split(/[,;]/)[0]) !== undefined) ? role : 'ignore';
    case 'level':
      return isNumeric && (heading.notions.has('outline') || isOutlineOfLevels(column)) ? role : 'ignore';
    case 'active':
      return sample.every((text) => says(text, YES) || says(text, NO)) ? role : 'ignore';
    case 'priority':
    case 'units':
      return isNumeric ? role : 'ignore';
    case 'release':
    case 'deadline':
      return sample.length === 0 || mostly(column, (text) => isDate(text) || !!parseNumeral(text)) ? role : 'ignore';
    default:
      return role;
  }
}

/** Three-point estimates headed by letters, or by "Min" and "Max", or with "Normal" in the middle. */
function findThreePoints(columns: Column[]): void {
  const lettered = THREE_POINT_LETTERS.map((letters) =>
    letters.map((letter) => columns.find(({ heading }) => heading.words.split(' ')[0] === letter)),
  ).find((found) => found.every((column) => column !== undefined));
  const timed = (notion: 'least' | 'most' | 'normal'): Column | undefined =>
    columns.find(({ heading, role }) => heading.notions.has(notion) && /duration/i.test(role));
  const [optimistic, likely, pessimistic] = THREE_POINTS.map((role) => withRole(columns, role));
  const named = likely
    ? [optimistic ?? timed('least'), likely, pessimistic ?? timed('most')]
    : [
        optimistic,
        columns.find(({ heading, role }) => role === 'duration' && /normal|нормальн/.test(heading.words)) ??
          columns.find(
            ({ heading }) => !withRole(columns, 'duration') && /^(expected|average|typical)\b/.test(heading.words),
          ),
        pessimistic,
      ];
  const trio = named.every((column) => column !== undefined) ? named : lettered;
  trio?.forEach((column, index) => {
    column.role = THREE_POINTS[index];
  });
}

/** Leaves one column to a role. Lists may run over several, such as "Predecessor 1" and "Predecessor 2". */
function dropRivals(columns: Column[], role: ColumnRole, warnings: string[]): void {
  const [best, ...rivals] = columns
    .filter((column) => column.role === role)
    .sort(
      (a, b) =>
        Number(b.isMapped) - Number(a.isMapped) ||
        Number(b.sample.length > 0) - Number(a.sample.length > 0) ||
        a.heading.rank - b.heading.rank ||
        Number(a.heading.notions.has('name')) - Number(b.heading.notions.has('name')) ||
        a.heading.notions.size - b.heading.notions.size,
    );
  const stem = ({ heading }: Column): string => heading.words.replace(/ ?\d+/g, '');
  for (const rival of rivals) {
    if (rival.isMapped || (REPEATABLE_ROLES.includes(role) && !best.isMapped && stem(rival) === stem(best))) continue;
    rival.role = 'ignore';
    if (best.isMapped || role === 'name' || rival.sample.length === 0) continue;
    warnings.push(`The column ${quote(labelOf(best))} was taken for ${role}, not ${quote(labelOf(rival))}.`);
  }
}

/** Where nothing else says how long tasks take, their effort does. */
function takeEffort(columns: Column[], warnings: string[]): void {
  if (columns.some(({ role }) => isTimingRole(role))) return;
  const effort = columns.find(({ heading, isMapped }) => !isMapped && EFFORT.test(heading.words));
  if (effort === undefined || !mostly(effort, (text) => parseNumeral(text) !== undefined)) return;
  effort.role = 'duration';
  warnings.push(`The column ${quote(labelOf(effort))} was taken for durations, as if one person did each task.`);
}

/** Some roles mean nothing without another, or are not needed beside another. */
function dropIncomplete(columns: Column[]): void {
  const has = (role: ColumnRole): boolean => withRole(columns, role) !== undefined;
  const isTimed = has('duration') || has('likely');
  const isUseful: Partial<Record<ColumnRole, boolean>> = {
    from: has('to'),
    to: has('from'),
    start: !isTimed && has('finish'),
    finish: !isTimed && has('start'),
    optimistic: has('likely') && has('pessimistic'),
    pessimistic: has('likely') && has('optimistic'),
    linkType: has('predecessors') || has('successors'),
    lag: has('predecessors') || has('successors'),
    units: has('resources'),
  };
  for (const column of columns) if (!column.isMapped && isUseful[column.role] === false) column.role = 'ignore';
}

/** Settles every role but those of the ids and the names, which `id-column.ts` does. */
export function settleRoles(columns: Column[], isKnownResource: (name: string) => boolean, warnings: string[]): void {
  const open = columns.filter(({ isMapped }) => !isMapped);
  findThreePoints(open);
  for (const column of open) column.role = roleByContent(column, isKnownResource);
  for (const role of COLUMN_ROLES) {
    if (role !== 'id' && role !== 'resource' && role !== 'ignore') dropRivals(columns, role, warnings);
  }
  dropIncomplete(columns);
  takeEffort(columns, warnings);
}
