// From the cells of a file to the task table in it: its sheet, its headers, its rows and the role of each column.
import { didYouMean, NetplanError, quote } from '@netplan/graph/internal/core';
import type { ImportOptions } from '../import';
import { applyMapping, type Column, createColumns, withRole } from './columns';
import { isDate } from './dates';
import { findHeaderRow, type HeaderRow, isTimed } from './header-row';
import { readHeading } from './headings';
import { findUnheadedLinks, settleIds } from './id-column';
import { cutLinkTables, type LinkTable } from './link-tables';
import { unfoldMatrix } from './matrix';
import { fillMergedCells } from './merged-cells';
import { upright } from './orientation';
import { cutCapacityRow, cutColumnNumbers, cutIndirectCost, cutNotes } from './other-rows';
import { isLinkRole } from './roles';
import { continuedRows, endOfFirstTable } from './second-table';
import { settleRoles } from './settle-roles';
import { type Cell, countFilled, isBlank, letterOf, listSome, type Row, type Sheet, textOf } from './sheet';
import { cutSideTables, type SideTable } from './side-tables';
import { toWords } from './words';

export interface Layout {
  sheet: Sheet;
  header: HeaderRow;
  columns: Column[];
  /** The rows below the headers that are not blank. */
  rows: Row[];
  /** The row that gives the capacity under each resource's column. */
  capacityRow?: Row;
  /** A label and a sum of money. */
  indirectCostRow?: Row;
  /** The rows with more cells than there are headers, and no list to take them. */
  overlongRows: Row[];
  sideTables: SideTable[];
  linkTables: LinkTable[];
  warnings: string[];
}

function namedSheet(sheets: Sheet[], wanted: string | number): Sheet {
  const names = sheets.map(({ name = '' }) => name);
  const byName = names.findIndex((name) => typeof wanted === 'string' && name.toLowerCase() === wanted.toLowerCase());
  const sheet = sheets[byName >= 0 ? byName : Number(wanted) - 1];
  if (sheet !== undefined) return sheet;
  const hint = didYouMean(`${wanted}`, names) || ` Its sheets are ${listSome(names.map(quote), 20)}.`;
  const message = `The file has no sheet ${quote(wanted)}.${sheets[0].name === undefined ? '' : hint}`;
  throw new NetplanError({ code: 'invalid-option', message, field: 'sheet' });
}

/** Durations or dates. A start and a finish in plain numbers, as on a sheet of results, are neither. */
function hasTimes({ rows }: Sheet, header: HeaderRow): boolean {
  const roles = header.headers.map((text) => readHeading(text).role);
  const finish = roles.indexOf('finish');
  if (finish < 0 || roles.includes('duration') || roles.includes('likely')) return isTimed(header);
  return isTimed(header) && rows.some((cells) => isDate(textOf(cells[finish])));
}

function chooseSheet(sheets: Sheet[], options: ImportOptions, warnings: string[]): [Sheet, HeaderRow] {
  const candidates = (options.sheet === undefined ? sheets : [namedSheet(sheets, options.sheet)])
    .map((sheet) => (options.headerRow === 0 ? sheet : upright(sheet)))
    .map((sheet): [Sheet, HeaderRow] => [sheet, findHeaderRow(sheet.rows, options)])
    .sort((a, b) => Number(hasTimes(...b)) - Number(hasTimes(...a)) || b[1].score - a[1].score);
  const others = candidates.slice(1).filter(([, { score }]) => score >= 2);
  if (others.length > 0) {
    const names = listSome(others.map(([{ name }]) => quote(name)));
    warnings.push(`The sheet ${quote(candidates[0][0].name)} was read, not ${names}. The sheet option picks another.`);
  }
  return candidates[0];
}

function bodyRows({ rows }: Sheet, { bodyStart, number }: HeaderRow): Row[] {
  const headers = (rows[number - 1] ?? []).map(textOf);
  const repeatsHeaders = (cells: Cell[]): boolean =>
    headers.length > 0 && headers.every((header, index) => header === textOf(cells[index]));
  return rows
    .slice(bodyStart)
    .map((cells, index) => ({ number: bodyStart + index + 1, cells }))
    .filter(({ cells }) => !cells.every(isBlank) && !repeatsHeaders(cells));
}

/** The headers and rows of the first table, with those of a second to its right only if they carry it on. */
function firstTable(headers: string[], rows: Row[], warnings: string[]): [string[], Row[]] {
  const end = endOfFirstTable(headers);
  if (end === undefined) return [headers, rows];
  const continued = continuedRows(headers, end, rows);
  const outcome = continued ? 'read as the rest of the first' : 'not read';
  warnings.push(`A second table, right of column ${letterOf(end - 1)}, was ${outcome}.`);
  const own = rows.map(({ number, cells }) => ({ number, cells: cells.slice(0, end) }));
  return [headers.slice(0, end), own.filter(({ cells }) => !cells.every(isBlank)).concat(continued ?? [])];
}

/** A list typed without quotes spreads over several cells and pushes the rest of its row along. Puts it back. */
function foldLists({ sheet, header, rows, warnings, overlongRows }: Layout, columns: Column[]): void {
  const { length } = header.headers;
  if (sheet.separator === undefined || length === 0 || withRole(columns, 'more')) return;
  const lists = columns.filter(({ role }) => isLinkRole(role));
  const list = lists.length > 0 ? lists : columns.filter(({ role }) => role === 'resources');
  // Separators that end every row make no row longer than the others.
  const padded = rows.every(({ cells }) => cells.length > length && isBlank(cells.at(-1)));
  const folded: number[] = [];
  for (const row of rows) {
    const excess = row.cells.length - length - Number(padded);
    const hasMore = countFilled(row.cells.slice(length)) > 0;
    if (excess <= 0 || (!hasMore && (list.length !== 1 || isBlank(row.cells[list[0].index])))) continue;
    if (list.length === 1) {
      const { index } = list[0];
      const items = row.cells.slice(index, index + excess + 1);
      if (!hasMore && countFilled(row.cells.slice(length - excess)) < excess) continue;
      row.cells.splice(index, excess + 1, items.join(sheet.separator === ';' ? ';' : ','));
      if (countFilled(items) > 1) folded.push(row.number);
    } else overlongRows.push(row);
  }
  if (folded.length === 0) return;
  warnings.push(
    `Rows with more cells than headers were read as having a longer ${quote(list[0].header)}: ${listSome(folded)}.`,
  );
}

function mappedColumns(headers: string[], rows: Row[], options: ImportOptions): Column[] {
  const columns = createColumns(headers, rows);
  applyMapping(columns, options.columns);
  return columns;
}

function knownResources({ sideTables, capacityRow, header }: Layout, { capacity = {} }: ImportOptions): Set<string> {
  const listed = sideTables
    .filter(({ kind }) => kind === 'resources')
    .flatMap(({ rows }) => rows.flatMap(({ cells }) => cells.map(textOf)));
  const limited = header.headers.filter((_, index) => /^\d/.test(textOf(capacityRow?.cells[index])));
  return new Set([...Object.keys(capacity), ...listed, ...limited].map(toWords));
}

/** Changes the sheets. Only a wrong option makes it throw, so a table that cannot be read can still be shown. */
export function findLayout(sheets: Sheet[], options: ImportOptions): Layout {
  const warnings: string[] = [];
  const sideTables = sheets.flatMap(cutSideTables);
  const linkTables = cutLinkTables(sheets, ...chooseSheet(sheets, options, []));
  const [sheet, header] = chooseSheet(sheets, options, warnings);
  if (sheet.isTurned) warnings.push('The table has a column for each task. Messages call those its rows.');
  const indirectCostRow = cutIndirectCost(sheet.rows);
  const body = bodyRows(sheet, header);
  const [headers, rows] = options.columns ? [header.headers, body] : firstTable(header.headers, body, warnings);
  const layout: Layout = {
    sheet,
    header,
    columns: [],
    rows,
    indirectCostRow,
    overlongRows: [],
    sideTables,
    linkTables,
    warnings,
  };

  // Which cells are in which column depends on the headers alone; the roles then depend on those cells too.
  const byHeaders = mappedColumns(headers, rows, options);
  cutColumnNumbers(rows, byHeaders);
  layout.capacityRow = cutCapacityRow(rows, byHeaders);
  const notes = cutNotes(rows, byHeaders).map(({ number }) => number);
  if (notes.length > 0) warnings.push(`Rows below the table were taken for notes: ${listSome(notes)}.`);
  foldLists(layout, byHeaders);
  const matrix = unfoldMatrix(byHeaders, rows, warnings);
  layout.columns = mappedColumns(headers, rows, options);
  for (const [index, role] of matrix) layout.columns[index].role = role;
  const resources = knownResources(layout, options);
  const others = layout.columns.filter(({ index }) => !matrix.has(index));
  settleRoles(others, (name) => resources.has(toWords(name)), warnings);
  settleIds(layout.columns, rows, warnings);
  if (linkTables.length === 0 && matrix.size === 0) findUnheadedLinks(layout.columns, rows, warnings);
  fillMergedCells(layout);
  return layout;
}
