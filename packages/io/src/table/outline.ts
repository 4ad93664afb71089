// Summaries, from a column of parents, of levels or of outline numbers, or from indented names.
import { quote } from '@netplan/graph/internal/core';
import type { CellReader } from './cell-reader';
import type { Column } from './columns';
import type { Entry } from './entries';
import { Names } from './names';
import { saysNothing } from './vocabulary';

function nestByLevel(entries: Entry[], levels: (number | undefined)[]): void {
  const open: { id: string; level: number }[] = [];
  entries.forEach(({ task }, index) => {
    const level = levels[index];
    if (level === undefined) return;
    while (open.length > 0 && open[open.length - 1].level >= level) open.pop();
    if (open.length > 0) task.parent = open[open.length - 1].id;
    open.push({ id: task.id, level });
  });
}

/** 1.2.3 goes under 1.2, and 1.2 under 1 or 1.0, if that row `canContain` others. */
function nestByNumber(entries: Entry[], numbers: string[], canContain = (_: Entry): boolean => true): void {
  const codes = numbers.map((number) => number.replace(/\.0?$/, ''));
  const byCode = new Map(entries.map((entry, index) => [codes[index], entry]));
  entries.forEach(({ task }, index) => {
    const end = codes[index].lastIndexOf('.');
    const parent = end > 0 ? byCode.get(codes[index].slice(0, end)) : undefined;
    if (parent !== undefined && canContain(parent)) task.parent = parent.task.id;
  });
}

function nestByParent(entries: Entry[], reader: CellReader): void {
  const tasks = new Names(entries.map(({ task }) => task));
  for (const { task, rows, more } of entries) {
    const text = reader.text(rows[0], 'parent');
    const parent = typeof more?.parent === 'string' ? more.parent : tasks.find(text);
    if (parent !== undefined) task.parent = parent;
    else if (!saysNothing(text) && text !== '0') {
      const message = `${quote(text)} ${tasks.explain(text, 'task')}`;
      reader.fault(rows[0], reader.column('parent'), message, 'unknown-id', [task.id, text]);
    }
  }
}

/** Planning tools export an outline as spaces before the names. One stray space, or one indented row, is none. */
function indents(entries: Entry[], reader: CellReader): number[] | undefined {
  for (const column of [...reader.columns('name'), ...reader.columns('id')]) {
    const depths = entries.map(({ rows }) => Math.max(0, `${rows[0].cells[column.index] ?? ''}`.search(/\S/)) >> 1);
    const isOutline = depths.every((depth) => depth >= depths[0]);
    if (isOutline && depths.filter((depth) => depth > depths[0]).length > 1) return depths;
  }
  return undefined;
}

function nestByLooks(entries: Entry[], reader: CellReader): void {
  const depths = indents(entries, reader);
  const isUntimed = ({ rows }: Entry): boolean => !reader.isTimed(rows[0]);
  const ids = entries.map(({ task }) => task.id);
  if (depths !== undefined) nestByLevel(entries, depths);
  else if (reader.column('id')?.heading.notions.has('outline')) nestByNumber(entries, ids);
  else if (entries.some(isUntimed)) nestByNumber(entries, ids, isUntimed);
}

function readLevels(entries: Entry[], column: Column, reader: CellReader): (number | undefined)[] {
  const levels = entries.map(({ rows }) => reader.number(rows[0], column));
  const blank = levels.indexOf(undefined);
  if (blank >= 0 && levels.some((level) => level !== undefined)) {
    reader.warn(
      `Tasks without an outline level, such as ${quote(entries[blank].task.id)}, were left out of the outline.`,
    );
  }
  return levels;
}

/** Sets each task's parent, and returns the ids of the summaries. */
export function readOutline(entries: Entry[], reader: CellReader): Set<string> {
  const level = reader.column('level');
  if (reader.column('parent')) nestByParent(entries, reader);
  else if (level) nestByLevel(entries, readLevels(entries, level, reader));
  else if (reader.column('outline'))
    nestByNumber(
      entries,
      entries.map(({ rows }) => reader.text(rows[0], 'outline')),
    );
  else if (!reader.column('more')) nestByLooks(entries, reader);
  return new Set(entries.flatMap(({ task }) => task.parent ?? []));
}
