// From the bytes of a workbook to cells. The library that reads it has no limits of its own, so the archive is
// unpacked and measured here first.
import { NetplanError } from '@netplan/graph/internal/core';
import { strFromU8, strToU8, type Unzipped, unzipSync, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { checkContent, type FileContent } from '../input/decode';
import { unreadable } from '../input/faults';
import { checkLimit, FILE_LIMITS } from '../input/limits';
import { type Cell, indexOfLetter, type Sheet } from '../table/sheet';

const NEEDED_PART = /^(?!xl\/(drawings|charts|pivot|theme|calcChain|externalLinks)).*\.(xml|rels)$/;
const SHEET_PART = /worksheets\/[^/]+$/;
const ROW_NUMBER = /<(?:\w+:)?row\s[^<>]*?\br=["'](\d+)/g;
const FILLED_CELL = /<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]+)(\d+)[^<>]*(?<!\/)>/g;
const ERROR_TYPE = /(<(?:\w+:)?c\s[^<>]*?\bt=["'])e(?=["'])/g;
/** A formula without a result, as scripts write them. One whose result is empty text has the type `str`. */
const UNCALCULATED =
  /<c (?![^<>]*\bt="str")[^<>]*?\b(r="\w+")[^<>]*><f\b[^<>]*(?:\/>|>[^<]*<\/f>)(?:<v ?\/>|<v><\/v>)?<\/c>/g;
const DAY_ZERO = Date.UTC(1899, 11, 30);
const FIRST_REAL_DATE = Date.UTC(1901, 0, 1);

/** A part never unpacks to more than its entry declares, so the declared sizes are enough to enforce the limit. */
function unpack(bytes: Uint8Array): Unzipped {
  let total = 0;
  return unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (!NEEDED_PART.test(name)) return false;
      total += originalSize;
      checkLimit(total, FILE_LIMITS.unpackedBytes, 'bytes when unpacked');
      return true;
    },
  });
}

/** The library fills the whole rectangle up to a sheet's farthest cell. */
function countCells(xml: string): number {
  let [rows, columns] = [0, 0];
  for (const [, number] of xml.matchAll(ROW_NUMBER)) rows = Math.max(rows, Number(number));
  for (const [, letter, number] of xml.matchAll(FILLED_CELL)) {
    columns = Math.max(columns, indexOfLetter(letter) + 1);
    rows = Math.max(rows, Number(number));
  }
  checkLimit(rows, FILE_LIMITS.rows, 'rows');
  checkLimit(columns, FILE_LIMITS.columns, 'columns');
  return rows * columns;
}

function repack(parts: Unzipped): ArrayBuffer {
  if (!('xl/workbook.xml' in parts)) {
    const kind = 'content.xml' in parts ? 'an OpenDocument file' : 'a zip archive, but no .xlsx workbook';
    throw unreadable(`The file is ${kind}. Save the table as .xlsx or CSV.`, undefined, 'unsupported');
  }
  let cells = 0;
  for (const name of Object.keys(parts).filter((part) => SHEET_PART.test(part))) {
    const xml = strFromU8(parts[name]);
    cells += countCells(xml);
    checkLimit(cells, FILE_LIMITS.cells, 'cells');
    // As text, a failed formula such as #REF! is reported where it matters, instead of passing for a blank.
    parts[name] = strToU8(
      xml
        .replace(ERROR_TYPE, '$1str')
        .replace(UNCALCULATED, '<c $1 t="str"><v>#FORMULA WITHOUT A SAVED RESULT</v></c>'),
    );
  }
  return zipSync(parts, { level: 0 }).slice().buffer;
}

function toCell(value: unknown): Cell {
  if (value instanceof Date) {
    // A time of day is stored as a fraction, which may fall just short of its minute.
    const rounded = new Date(Math.round(value.getTime() / 60_000) * 60_000);
    // A length of time, formatted as h:mm, arrives as a date just after the spreadsheet's day 0.
    if (rounded.getTime() < FIRST_REAL_DATE) return `${(rounded.getTime() - DAY_ZERO) / 60_000} min`;
    return Number.isNaN(rounded.getTime()) ? '#DATE' : rounded.toISOString().slice(0, 16).replace('T00:00', '');
  }
  return typeof value === 'number' ? value : `${value ?? ''}`;
}

export async function readSheets(input: FileContent): Promise<Sheet[]> {
  const content = checkContent(input);
  if (typeof content === 'string') throw unreadable('A workbook must be given as bytes, not as text.');
  try {
    const sheets = await readWorkbook(repack(unpack(content)), { trim: false });
    if (sheets.length === 0) throw unreadable('The workbook has no sheets.', undefined, 'no-tasks');
    return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data.map((cells) => cells.map(toCell)) }));
  } catch (error) {
    if (error instanceof NetplanError) throw error;
    throw unreadable(`The workbook is damaged or cut off (${error instanceof Error ? error.message : error}).`);
  }
}
