// A table may have a row number, a code and a name side by side. The ids are those that the links refer to.
import { quote } from '@netplan/graph/internal/core';
import { type Column, isNumber, labelOf, mostly, withRole } from './columns';
import { isGeneric } from './headings';
import { LinkParser } from './links';
import { Names } from './names';
import { isLinkRole } from './roles';
import { type Row, textOf } from './sheet';
import { TimeScale } from './time-units';
import { saysNothing } from './vocabulary';

const ARROW = /^\(? ?([\p{L}\d]+) ?(?:->|[-–—→,;]) ?([\p{L}\d]+) ?\)?$/u;

/** Each try reads the whole column. */
const MAX_UNKNOWN_TRIED = 20;

/** The two events of `1-2`, `(1,2)` or `1→2`. */
export const parseArrow = (text: string): string[] | undefined => ARROW.exec(text)?.slice(1);

const isLinks = ({ role }: Column): boolean => isLinkRole(role);

/** Tells whether a cell is a list of what stands in `column`. */
function referenceTest(column: Column, rows: Row[]): (text: string) => boolean {
  const ids = rows.map(({ cells }) => ({ id: textOf(cells[column.index]) }));
  const parser = new LinkParser(new Names(ids), new TimeScale());
  return (text) => parser.parse(text).links.length > 0;
}

/** Arrows join up: some begin where others end. Codes such as 1-1, 1-2 and 2-1 do not pass. */
function holdsArrows(column: Column): boolean {
  const arrows = column.sample.map(parseArrow).filter((arrow) => arrow !== undefined);
  const starts = new Set(arrows.map(([from]) => from));
  const isJoined = arrows.some(([, to]) => starts.has(to)) && arrows.every(([from, to]) => from !== to);
  return isJoined && mostly(column, (text) => parseArrow(text) !== undefined);
}

function findArrows(candidates: Column[]): Column[] | undefined {
  const column = candidates.find(holdsArrows);
  return column && [Object.assign(column, { role: 'arrow' })];
}

/** Whole numbers under "Start" and "End" are events, unless the durations are their differences. */
function findEvents(columns: Column[], rows: Row[]): Column[] | undefined {
  const [from, to] = (['start', 'finish'] as const).map((role) =>
    columns.find(({ heading, isMapped }) => heading.role === role && !isMapped),
  );
  const duration = withRole(columns, 'duration');
  if (!from || !to || !duration) return undefined;
  const areWhole = [from, to].every((column) => mostly(column, (text) => /^\d{1,4}$/.test(text)));
  const areTimes = rows.every(({ cells }) => {
    const surplus = Number(cells[duration.index]) - (Number(cells[to.index]) - Number(cells[from.index]));
    return surplus === 0 || surplus === 1 || Number.isNaN(surplus);
  });
  if (!areWhole || areTimes) return undefined;
  return [Object.assign(from, { role: 'from' }), Object.assign(to, { role: 'to' })];
}

function chooseIds(candidates: Column[], columns: Column[], rows: Row[]): Column | undefined {
  if (candidates.length < 2) return candidates[0];
  const references = columns.filter(isLinks).flatMap(({ sample }) => sample);
  const scored = candidates.map((column) => ({
    column,
    resolved: references.length === 0 ? 0 : references.filter(referenceTest(column, rows)).length,
    repeats: column.sample.length - new Set(column.sample).size,
    // A bare "Task" is wanted for the names, unless another column has them.
    isLastResort: column.role !== 'id' || (isGeneric(column.heading) && !withRole(columns, 'name')),
  }));
  scored.sort(
    (a, b) =>
      b.resolved - a.resolved ||
      Number(a.repeats > 0) - Number(b.repeats > 0) ||
      Number(a.isLastResort) - Number(b.isLastResort) ||
      a.column.heading.rank - b.column.heading.rank,
  );
  return scored[0].column;
}

/** With no header that speaks of tasks, the first column will do if it has no other role and its cells all differ. */
function firstUnknown(columns: Column[]): Column[] {
  const first = columns.find(({ sample }) => sample.length > 0);
  if (first === undefined || first.isMapped || first.role !== 'ignore') return [];
  return new Set(first.sample).size === first.sample.length ? [first] : [];
}

/** A column under an unknown header too, if the links refer to it. Further right, it must be more than row numbers. */
function withReferredColumn(candidates: Column[], columns: Column[], rows: Row[]): Column[] {
  const links = columns.find(isLinks);
  if (links === undefined) return candidates;
  const [first] = firstUnknown(columns);
  const isReferred = (column: Column): boolean => mostly(links, referenceTest(column, rows));
  if (first !== undefined && isReferred(first)) return [...candidates, first];
  const isRowNumber = (text: string): boolean => Number(text) <= rows.length;
  const later = columns.filter(
    ({ role, isMapped, heading, sample }) =>
      role === 'ignore' &&
      !isMapped &&
      heading.role === undefined &&
      new Set(sample).size === sample.length &&
      !sample.every(isRowNumber),
  );
  const names = withRole(columns, 'name');
  if (later.length === 0 || [...candidates, names].some((column) => column && isReferred(column))) return candidates;
  return [...candidates, ...later.slice(0, MAX_UNKNOWN_TRIED).filter(isReferred)];
}

/** In a table without links, a column under an unknown header has them if it only ever lists tasks further up. */
export function findUnheadedLinks(columns: Column[], rows: Row[], warnings: string[]): void {
  const ids = withRole(columns, 'id') ?? withRole(columns, 'name');
  // Plain numbers could as well be amounts.
  const unknown = columns.filter(
    ({ role, isMapped, heading, sample }) =>
      role === 'ignore' &&
      !isMapped &&
      /^(start|finish|)$/.test(heading.role ?? '') &&
      sample.length > 1 &&
      sample.some((text) => !isNumber(text)),
  );
  if (
    !ids ||
    unknown.length === 0 ||
    columns.some((column) => isLinks(column) || /^(from|arrow|more)$/.test(column.role))
  )
    return;
  const tasks = rows.map(({ cells }) => ({ id: textOf(cells[ids.index]) }));
  const positions = new Map(tasks.map(({ id }, position) => [id, position]));
  const parser = new LinkParser(new Names(tasks), new TimeScale());
  const found = unknown.filter(({ index }) =>
    rows.every(({ cells }, position) => {
      const text = textOf(cells[index]);
      const { links } = parser.parse(text);
      return (
        saysNothing(text) || (links.length > 0 && links.every(({ task }) => (positions.get(task) ?? 0) < position))
      );
    }),
  );
  if (found.length !== 1) return;
  found[0].role = 'predecessors';
  warnings.push(`The column ${quote(labelOf(found[0]))} lists earlier tasks, so it was taken for predecessors.`);
}

/** Columns without a header that carry on a list of links, as under a merged header. */
function extendLinks(columns: Column[], ids: Column, rows: Row[]): void {
  for (const column of columns.slice(1)) {
    const before = columns[column.index - 1];
    if (column.header !== '' || column.isMapped || column.role !== 'ignore' || !isLinks(before)) continue;
    if (mostly(column, referenceTest(ids, rows))) column.role = before.role;
  }
}

export function settleIds(columns: Column[], rows: Row[], warnings: string[]): void {
  const mapped = columns.find(({ role, isMapped }) => role === 'id' && isMapped);
  const offered = columns.filter(({ role, isMapped }) => (role === 'id' || role === 'outline') && !isMapped);
  const filled = offered.filter(({ sample }) => sample.length > 0);
  const headed = filled.length > 0 ? filled : offered;
  const hasLabels = headed.length > 0 || withRole(columns, 'name') || withRole(columns, 'from');
  const ids =
    mapped ?? chooseIds(hasLabels ? withReferredColumn(headed, columns, rows) : firstUnknown(columns), columns, rows);
  for (const column of columns) {
    if (column === ids) column.role = 'id';
    else if (column.role === 'id') {
      column.role = isGeneric(column.heading) && !withRole(columns, 'name') ? 'name' : 'ignore';
    }
  }
  if (!columns.some(isLinks) && !withRole(columns, 'from') && !withRole(columns, 'arrow')) {
    const arrows = findArrows(headed) ?? findEvents(columns, rows);
    if (arrows !== undefined) warnings.push(`${arrows.map(labelOf).map(quote).join(' and ')} gave the tasks' events.`);
  }
  if (ids !== undefined) extendLinks(columns, ids, rows);
}
