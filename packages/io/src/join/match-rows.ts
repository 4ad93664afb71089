// Finds the task that each row of a joined table is about.
import type { Task } from '@netplan/graph';
import { quote } from '@netplan/graph/internal/core';
import type { CellReader } from '../table/cell-reader';
import { looseKey, Names } from '../table/names';
import { listSome, type Row } from '../table/sheet';
import { TOTAL } from '../table/vocabulary';
import { says } from '../table/words';

/** The rows by the ids of their tasks. Reports each row that matches no task, or the task of an earlier row. */
export function matchRows(tasks: Task[], reader: CellReader): Map<string, Row> {
  const names = new Names(tasks);
  const nameOf = new Map(tasks.map(({ id, name = '' }) => [id, looseKey(name)]));
  const column = reader.column('id') ?? reader.column('name');
  const matched = new Map<string, Row>();
  const foundByName: number[] = [];
  const totals: number[] = [];
  for (const row of reader.table.rows) {
    const [key, name] = [reader.text(row, 'id'), reader.text(row, 'name')];
    const [byKey, byName] = [names.find(key), names.find(name)];
    const id = byKey ?? byName;
    const label = key || name;
    if (id === undefined) {
      const message = label === '' ? 'The row names no task.' : `${quote(label)} ${names.explain(label, 'task')}`;
      const isNote = label === '' && !row.cells.some((cell) => /\d/.test(`${cell}`));
      if (isNote || says(label, TOTAL)) totals.push(row.number);
      else reader.fault(row, column, message, 'unknown-id', [label]);
    } else if (byName !== undefined && byName !== id && nameOf.get(id) !== looseKey(name)) {
      const message = `The id is that of task ${quote(id)}, but ${quote(name)} is task ${quote(byName)}.`;
      reader.fault(row, column, message, 'conflicting-fields', [id, byName]);
    } else if (matched.has(id)) {
      reader.fault(row, column, `Task ${quote(id)} is in row ${matched.get(id)?.number} too.`, 'duplicate-id', [id]);
    } else {
      matched.set(id, row);
      if (key !== '' && byKey === undefined) foundByName.push(row.number);
    }
  }
  if (reader.table.rows.length === 0) reader.warn('The table has no rows under its headers.');
  if (totals.length > 0) reader.warn(`Rows taken for totals or notes, not for tasks: ${listSome(totals)}.`);
  if (foundByName.length > 0) reader.warn(`Rows with an unknown id were matched by name: ${listSome(foundByName)}.`);
  return matched;
}
