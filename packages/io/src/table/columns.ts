// A table's columns, with the roles that their headers suggest or that the user's mapping gives them.
import { didYouMean, NetplanError, quote } from '@netplan/graph/internal/core';
import { positionOf } from './header-row';
import { type Heading, readHeading } from './headings';
import { parseNumeral } from './numbers';
import { COLUMN_ROLES, type ColumnMapping, type ColumnRole, REPEATABLE_ROLES, type TableColumn } from './roles';
import { letterOf, listSome, type Row, textOf } from './sheet';
import { saysNothing } from './vocabulary';
import { toWords } from './words';

export interface Column extends TableColumn {
  index: number;
  heading: Heading;
  /** Whether the user chose the role. */
  isMapped: boolean;
  /** The first cells that say something. */
  sample: string[];
}

const SAMPLE_SIZE = 200;
const CAPACITY_IN_HEADER = /^(.+?) ?[([]([^\d()[\]]*)(\d+(?:[.,]\d+)?)([^\d()[\]]*)[)\]]$/;

export const labelOf = ({ header, letter }: TableColumn): string => header || letter;

/** Whether most of a column's cells pass a test. A mistake in one of them is then reported where it stands. */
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

function findColumn(columns: Column[], role: string, reference: string | number): Column {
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
