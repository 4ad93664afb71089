// Tells the rows of tasks from headings, totals and notes, and gives each task its id.
import type { Task } from '@netplan/graph';
import { quote } from '@netplan/graph/internal/core';
import type { CellReader } from './cell-reader';
import { parseArrow } from './id-column';
import { predecessorOf } from './links';
import { countFilled, isBlank, listSome, type Row, textOf } from './sheet';
import { CRITICAL_PATH, NO, saysNothing, TOTAL } from './vocabulary';
import { says } from './words';

/** A task and where it came from. It has several rows if each gives a mode or a link. */
export interface Entry {
  task: Task;
  rows: Row[];
  more?: Record<string, unknown>;
}

const LINK_ROLES = ['predecessors', 'successors', 'linkType', 'lag'];

function eventsOf(row: Row, reader: CellReader): Pick<Task, 'from' | 'to'> {
  const arrow = reader.text(row, 'arrow');
  const [from, to] = parseArrow(arrow) ?? [reader.text(row, 'from'), reader.text(row, 'to')];
  if (arrow !== '' && from === '' && !isTotal(row, reader)) {
    reader.fault(row, reader.column('arrow'), `${quote(arrow)} is not an arrow, such as 1-2.`);
  }
  return { ...(from !== '' && { from }), ...(to !== '' && { to }) };
}

/** A row that has no other words than "Total", and no links; or one that gives the critical path. */
function isTotal(row: Row, reader: CellReader): boolean {
  const first = textOf(row.cells.find((cell) => !isBlank(cell)));
  if (first.length < 3 || /^\d/.test(first)) return false;
  if (!says(first, TOTAL)) return says(first, CRITICAL_PATH);
  const labels = (['id', 'name', 'predecessors', 'successors'] as const).map((role) => reader.text(row, role));
  return labels.every((text) => text === first || saysNothing(text));
}

/** Whether a second row with a task's id, or with none, only adds a link to the first. */
function addsLink(first: Row, row: Row, reader: CellReader): boolean {
  const differing = reader.table.columns.filter(
    ({ index, role }) =>
      role !== 'ignore' && !isBlank(row.cells[index]) && textOf(row.cells[index]) !== textOf(first.cells[index]),
  );
  return differing.length > 0 && differing.every(({ role }) => LINK_ROLES.includes(role));
}

function taskOf(row: Row, reader: CellReader, taken: Map<string, Entry>, exactId: unknown): Task {
  const events = eventsOf(row, reader);
  const name = reader.text(row, 'name');
  if (typeof exactId === 'string') return { id: exactId, ...(name !== '' && { name }), ...events };
  const label = reader.text(row, 'id') || name;
  const arrow = events.from === undefined ? '' : `${events.from}-${events.to ?? ''}`;
  // Arrows need no ids of their own, and dummies often share one.
  if (arrow !== '' && (label === '' || taken.has(label))) {
    const id = taken.has(arrow) ? `${arrow} (row ${row.number})` : arrow;
    return { id, ...(label !== '' && { name: name || label }), ...events };
  }
  return { id: label, ...(name !== '' && reader.text(row, 'id') !== '' && { name }), ...events };
}

/** What follows the one total without a link may be a figure such as "Days left", which looks just like a task. */
function warnOfRowsBelow(total: number, entries: Entry[], reader: CellReader): void {
  const below = entries.map(({ rows }) => rows[0]).filter((row) => row.number > total && countFilled(row.cells) > 1);
  if (below.length === 0 || below.some((row) => reader.text(row, 'predecessors') !== '')) return;
  reader.warn(`Rows below the total were read as tasks: ${listSome(below.map(({ number }) => number))}.`);
}

export function readEntries(reader: CellReader): Entry[] {
  const { rows } = reader.table;
  const entries = new Map<string, Entry>();
  const totals: number[] = [];
  let previous: Entry | undefined;
  const continues = (earlier: Entry, row: Row): boolean => {
    if (reader.text(row, 'mode') !== '') return true;
    // A name and a duration that come again further down may well be another task's.
    return (earlier === previous || !reader.isTimed(row)) && addsLink(earlier.rows[0], row, reader);
  };
  for (const row of rows) {
    const more = reader.more(row);
    const task = taskOf(row, reader, entries, more?.id);
    const earlier = task.id === '' ? previous : entries.get(task.id);
    if (more === undefined && isTotal(row, reader)) totals.push(row.number);
    else if (earlier && continues(earlier, row)) earlier.rows.push(row);
    else if (task.id === '') {
      const isLinked = !saysNothing(reader.text(row, 'predecessors'));
      if (!isLinked && (!reader.isTimed(row) || row === rows.at(-1))) totals.push(row.number);
      else reader.fault(row, reader.column('id') ?? reader.column('name'), 'The task needs an id.', 'missing-field');
    } else if (earlier && countFilled(row.cells) === 1) totals.push(row.number);
    else if (earlier) {
      const message = `${quote(task.id)} is in row ${earlier.rows[0].number} too. Give each task its own id, and keep the rows of one task together.`;
      reader.fault(row, reader.column('id') ?? reader.column('name'), message, 'duplicate-id', [task.id]);
    } else {
      previous = { task, rows: [row], more };
      entries.set(task.id, previous);
    }
  }
  if (totals.length > 0) reader.warn(`Rows taken for totals or notes, not for tasks: ${listSome(totals)}.`);
  const found = [...entries.values()];
  if (totals.length === 1) warnOfRowsBelow(totals[0], found, reader);
  return found;
}

/** Leaves out the rows that hold one cell and nothing else, unless they are summaries. */
export function withoutHeadings(entries: Entry[], summaries: Set<string>, reader: CellReader): Entry[] {
  const isHeading = ({ task, rows }: Entry): boolean =>
    !summaries.has(task.id) && rows.length === 1 && countFilled(rows[0].cells) === 1;
  const headings = entries.filter(isHeading).map(({ task, rows }) => `${rows[0].number} (${quote(task.id)})`);
  if (headings.length === 0) return entries;
  reader.warn(`Rows with nothing but a title were taken for headings, not for tasks: ${listSome(headings)}.`);
  return entries.filter((entry) => !isHeading(entry));
}

/** Leaves out the tasks that are marked as not active, with the tasks under them and the links to them. */
export function withoutInactive(entries: Entry[], reader: CellReader): Entry[] {
  if (reader.column('active') === undefined) return entries;
  const inactive = new Set<string | undefined>();
  for (const { task, rows } of entries) {
    if (says(reader.text(rows[0], 'active'), NO) || inactive.has(task.parent)) inactive.add(task.id);
  }
  if (inactive.size === 0) return entries;
  reader.warn(`Inactive tasks were left out, with their links: ${listSome([...inactive].map(quote))}.`);
  const active = entries.filter(({ task }) => !inactive.has(task.id));
  const summaries = new Set(entries.map(({ task }) => task.parent));
  const remaining = new Set(active.map(({ task }) => task.parent));
  for (const { task } of active) {
    if (task.after) task.after = task.after.filter((link) => !inactive.has(predecessorOf(link)));
    if (summaries.has(task.id) && !remaining.has(task.id)) task.duration = 0;
  }
  return active;
}
