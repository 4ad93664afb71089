// Links kept in a table of their own, a row for each: on another sheet, or below or beside the tasks.
import { quote } from '@netplan/graph/internal/core';
import { CellReader } from './cell-reader';
import { type Column, createColumns, mostly, withRole } from './columns';
import type { Entry } from './entries';
import type { HeaderRow } from './header-row';
import { readHeading } from './headings';
import { Names } from './names';
import { type ColumnRole, isLabelRole, isLinkRole, isTimingRole } from './roles';
import { type Row, type Sheet, textOf } from './sheet';
import { cutRows, headerStretches, rowsUnder, type Stretch } from './side-tables';
import { readLinks } from './task-links';

/** Its `id` column has the task that the row's other cells are about. */
export interface LinkTable {
  sheet: Sheet;
  columns: Column[];
  rows: Row[];
}

/** Each candidate is compared with all the tasks. */
const MAX_TRIED = 20;

const rolesOf = (headers: string[]): (ColumnRole | undefined)[] => headers.map((header) => readHeading(header).role);

/** The column of the tasks that the rows are about, and the column of their links. */
function linkEnds(columns: Column[]): [Column | undefined, Column | undefined] {
  const first = (...roles: ColumnRole[]): Column | undefined =>
    roles.flatMap((role) => withRole(columns, role) ?? [])[0];
  const [before, after] = [first('predecessors'), first('successors')];
  const task = columns.find(({ role, heading }) => isLabelRole(role) && heading.notions.has('task'));
  if (before && after) return [task ?? after, before];
  if (before || after) return [first('id', 'name'), before ?? after];
  // Beside a task, "From" and "To" are its times.
  return first('id', 'name') ? [undefined, undefined] : [first('to', 'finish'), first('from', 'start')];
}

/** The columns of a link table with these headers, if they can be those of one. */
function linkColumns(headers: string[], rows: Row[]): Column[] | undefined {
  const columns = createColumns(headers, rows);
  const [task, links] = linkEnds(columns);
  if (!task || !links || withRole(columns, 'duration') || withRole(columns, 'likely')) return undefined;
  return [
    { ...task, role: 'id' },
    { ...links, role: links.role === 'successors' ? 'successors' : 'predecessors' },
    ...columns.filter(({ role }) => role === 'linkType' || role === 'lag'),
  ];
}

function cutLinkTable(sheet: Sheet, stretch: Stretch, tasks: Set<string>): LinkTable | undefined {
  const body = rowsUnder(sheet.rows, stretch);
  // P6 puts the names of its fields above their titles.
  const titles = body[0]?.cells.map(textOf) ?? [];
  const hasTitles = rolesOf(titles).includes('predecessors') && rolesOf(titles).includes('successors');
  const rows = hasTitles ? body.slice(1) : body;
  const columns = linkColumns(hasTitles ? titles : stretch.headers, rows);
  if (columns === undefined || !mostly(columns[0], (text) => tasks.has(text))) return undefined;
  cutRows(sheet.rows, stretch);
  return { sheet, columns, rows };
}

/** Takes the link tables out of the sheets, if the tasks have no links in their own rows. */
export function cutLinkTables(sheets: Sheet[], main: Sheet, header: HeaderRow): LinkTable[] {
  const roles = rolesOf(header.headers);
  const lastTimed = roles.findLastIndex(isTimingRole);
  const beside = roles.findIndex((role, at) => at > lastTimed && header.headers[at - 1] === '' && isLabelRole(role));
  const own = beside < 0 ? roles : roles.slice(0, beside);
  if (lastTimed < 0 || own.some((role) => isLinkRole(role) || role === 'from' || role === 'more')) return [];
  const labels = own.flatMap((role, index) => (isLabelRole(role) || role === 'outline' ? [index] : []));
  let tried = 0;
  const tables: LinkTable[] = [];
  for (const sheet of sheets) {
    for (const stretch of headerStretches(sheet.rows)) {
      const isInLine = sheet === main && stretch.left < own.length;
      if ((isInLine && stretch.top < header.bodyStart) || linkColumns(stretch.headers, []) === undefined) continue;
      const rows = main.rows.slice(header.bodyStart, isInLine ? stretch.top : undefined);
      const table = cutLinkTable(
        sheet,
        stretch,
        new Set(rows.flatMap((cells) => labels.map((at) => textOf(cells[at])))),
      );
      if (table !== undefined) tables.push(table);
      if (++tried >= MAX_TRIED) return tables;
    }
  }
  return tables;
}

export function readLinkTable(table: LinkTable, entries: Entry[], main: CellReader): void {
  const reader = new CellReader({ ...table, warnings: main.table.warnings }, main.options);
  reader.scale = main.scale;
  const names = new Names(entries.map(({ task }) => task));
  const linked = new Map(entries.map(({ task }): [string, Entry] => [task.id, { task, rows: [] }]));
  for (const row of table.rows) {
    const text = reader.text(row, 'id');
    const entry = linked.get(names.find(text) ?? '');
    if (entry !== undefined) entry.rows.push(row);
    else reader.fault(row, reader.column('id'), `${quote(text)} ${names.explain(text, 'task')}`, 'unknown-id', [text]);
  }
  readLinks([...linked.values()], reader);
  reader.throwIfFaulty();
  const [task, links] = table.columns.map(({ header }) => quote(header));
  reader.warn(`Links were read from a second table: ${links} has the ${table.columns[1].role} of ${task}.`);
}
