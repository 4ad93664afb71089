// `clndr_data` is a tree of nodes written `(number||name(key|value|…)(children))`.
import type { Calendar, CalendarException } from '@netplan/graph';
import { formatDay, parseShift, WEEKDAYS } from '@netplan/graph/internal/calendar';
import { checkLimit, FILE_LIMITS } from '../input/limits';
import { compact } from '../input/shortest';
import type { Notices } from '../project-file/notices';
import type { UniqueIds } from '../project-file/unique-ids';
import type { Row } from './tables';

interface Node {
  name: string;
  attributes: Map<string, string>;
  children: Node[];
}

/** 1970-01-01 in days since 1899-12-30. */
const EPOCH = 25_569;
const LAST_DAY = 2_958_465;

function parseTree(row: Row): Node[] {
  const data = (row.text('clndr_data') ?? '').replace(/[\s\x7f]/g, '');
  const token = /\(\d+\|\|([^()]*)\(([^()]*)\)\(|\)\)/y;
  const path: Node[][] = [[]];
  while (token.lastIndex < data.length) {
    const match = token.exec(data);
    if (match === null || (match[1] === undefined && path.length === 1)) throw row.misread('clndr_data', 'a calendar');
    if (match[1] === undefined) {
      path.pop();
      continue;
    }
    const node: Node = { name: match[1], attributes: new Map(), children: [] };
    const parts = match[2].split('|');
    for (let at = 0; at + 1 < parts.length; at += 2) node.attributes.set(parts[at], parts[at + 1]);
    path[path.length - 1].push(node);
    checkLimit(path.push(node.children), FILE_LIMITS.nesting, 'levels in a calendar');
  }
  if (path.length > 1) throw row.misread('clndr_data', 'a whole calendar');
  return path[0][0]?.children ?? [];
}

/** Some versions write `1:00 PM`. */
function clockTime(text = ''): string {
  const [, hour, minutes, half] = /^(\d\d?):(\d\d)([AP])M$/i.exec(text) ?? [];
  return half === undefined ? text : `${(Number(hour) % 12) + (half.toUpperCase() === 'P' ? 12 : 0)}:${minutes}`;
}

function shiftsOf(day: Node, row: Row): string[] {
  return day.children.map(({ attributes }) => {
    const shift = `${clockTime(attributes.get('s'))}-${clockTime(attributes.get('f'))}`;
    if (parseShift(shift) === undefined) throw row.misread('clndr_data', 'a calendar whose shifts have two times');
    return shift;
  });
}

function exceptionOf(node: Node, row: Row): CalendarException {
  const day = Number(node.attributes.get('d'));
  if (!(day >= 0 && day <= LAST_DAY)) throw row.misread('clndr_data', 'a calendar whose exceptions have dates');
  return { from: formatDay(Math.floor(day) - EPOCH), shifts: shiftsOf(node, row) };
}

function readCalendar(row: Row, id: string, base: string | undefined): Calendar {
  const parts = parseTree(row);
  const part = (name: string): Node[] => parts.find((node) => node.name === name)?.children ?? [];
  const days = part('DaysOfWeek');
  const week = WEEKDAYS.map((weekday, index) => {
    const day = days.find(({ name }) => name === `${((index + 1) % 7) + 1}`);
    return [weekday, day === undefined ? [] : shiftsOf(day, row)];
  });
  const special = part('Exceptions').map((node) => exceptionOf(node, row));
  const neverWorks = [...days, ...part('Exceptions')].every(({ children }) => children.length === 0);
  return compact({
    id,
    base,
    week: days.length === 0 || (neverWorks && base === undefined) ? undefined : Object.fromEntries(week),
    holidays: special.flatMap(({ from, shifts }) => (shifts?.length === 0 ? from : [])).sort(),
    exceptions: special.filter(({ shifts }) => shifts?.length !== 0),
  });
}

/** By `clndr_id`. */
export function readCalendars(rows: Row[], ids: UniqueIds): Map<string | undefined, Calendar> {
  const idOf = new Map<string | undefined, string>(
    rows.map((row) => [row.key('clndr_id'), ids.take(row.text('clndr_name') ?? row.key('clndr_id'))]),
  );
  return new Map(
    rows.map((row) => {
      const key = row.key('clndr_id');
      return [key, readCalendar(row, idOf.get(key) as string, idOf.get(row.text('base_clndr_id')))];
    }),
  );
}

export function noteEmptyCalendars(calendars: Calendar[], notices: Notices): void {
  for (const { id, week, base } of calendars) {
    if (week !== undefined || base !== undefined) continue;
    notices.add('Calendars without a working week were given Monday to Friday, 08:00-12:00 and 13:00-17:00', id);
  }
}
