// An XER file is a run of tab-separated tables: `%T` names one, `%F` its columns, `%R` is a row, `%E` the end.
import { wideEncoding } from '../input/decode';
import { unreadable } from '../input/faults';
import { checkLimit, FILE_LIMITS } from '../input/limits';
import { Fields } from '../project-file/fields';
import type { Notices } from '../project-file/notices';

const TABLES = [
  'PROJECT',
  'SCHEDOPTIONS',
  'CALENDAR',
  'PROJWBS',
  'TASK',
  'TASKPRED',
  'RSRC',
  'RSRCRATE',
  'RSRCLEVELLIST',
  'TASKRSRC',
  'PROJCOST',
] as const;

export type Tables = Record<(typeof TABLES)[number], Row[]>;

export class Row extends Fields {
  constructor(
    line: number,
    private readonly columns: Map<string, number>,
    private readonly cells: string[],
  ) {
    super(line);
  }

  text(name: string): string | undefined {
    const cell = this.cells[this.columns.get(name) ?? -1];
    return cell?.includes('""') ? cell.replaceAll('""', '"') : cell || undefined;
  }

  /** A count of hours, which P6 keeps in whole minutes and writes with a few decimals. */
  hours(name: string): number | undefined {
    const hours = this.number(name);
    return hours && Math.round(hours * 60) / 60;
  }

  /** Takes a line onto which one of its values has spilled. */
  continueWith(line: string): void {
    const [rest, ...cells] = line.split('\t');
    this.cells[this.cells.length - 1] += `\n${rest}`;
    for (const cell of cells) this.cells.push(cell);
  }
}

const [PERCENT, LETTER_T, QUESTION_MARK] = [0x25, 0x54, 0x3f];
const LINE_ENDS = [0x0a, 0x0d];
const LONGEST_HEADING = 40;

/**
 * The bytes with nothing but ASCII in the tables that are passed over. The currency signs and notes of most files would
 * otherwise decide the guess of the encoding, and garble the names.
 */
export function withoutOtherText(content: Uint8Array | string): Uint8Array | string {
  if (typeof content === 'string' || wideEncoding(content) !== undefined) return content;
  const bytes = new Uint8Array(content);
  // A byte-order mark stays; the rest of the first line is not read.
  let isRead = false;
  for (let at = 3; at < bytes.length; at++) {
    if (bytes[at] > 0x7f && !isRead) bytes[at] = QUESTION_MARK;
    if (bytes[at] !== PERCENT || bytes[at + 1] !== LETTER_T || !LINE_ENDS.includes(bytes[at - 1])) continue;
    const name = /^%T\t\s*(\w+)/.exec(String.fromCharCode(...bytes.subarray(at, at + LONGEST_HEADING)))?.[1];
    if (name !== undefined) isRead = (TABLES as readonly string[]).includes(name);
  }
  return bytes;
}

/** The tables that a plan is made from. The lines of the others are passed over without being split. */
export function readTables(text: string, notices: Notices): Tables {
  if (!/^\s*ERMHDR/.test(text)) throw unreadable('This is not a Primavera XER file, which begins with ERMHDR.', 1);
  const tables = new Map<string, Row[]>(TABLES.map((name) => [name, []]));
  let rows: Row[] | undefined;
  let columns: Map<string, number> | undefined;
  let cellCount = 0;
  let line = 0;
  for (const [, content] of text.matchAll(/([^\r\n]*)(?:\r?\r?\n|\r|$)/g)) {
    line++;
    if (/^%E\s*$/.test(content)) return Object.fromEntries(tables) as Tables;
    if (content.startsWith('%T\t')) [rows, columns] = [tables.get(content.slice(3).trim()), undefined];
    else if (rows === undefined || content === '') continue;
    else if (content.startsWith('%F')) columns = new Map(content.split('\t').map((name, at) => [name.trim(), at]));
    else if (columns === undefined) throw unreadable('Expected the names of the columns (%F).', line);
    else if (!content.startsWith('%R\t')) rows.at(-1)?.continueWith(content);
    else {
      const cells = content.split('\t');
      cellCount += cells.length;
      checkLimit(cellCount, FILE_LIMITS.cells, 'cells');
      rows.push(new Row(line, columns, cells));
      if (rows === tables.get('TASK')) checkLimit(rows.length, FILE_LIMITS.tasks, 'activities');
    }
  }
  if (!/[\r\n]$/.test(text)) throw unreadable('The file is cut off in the middle of a line.', line - 1);
  notices.add('The file does not end with %E, so it may be cut off and lack links or assignments');
  return Object.fromEntries(tables) as Tables;
}
