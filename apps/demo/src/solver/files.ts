import type { Plan } from '@netplan/graph';
import {
  COLUMN_ROLES,
  type ColumnRole,
  type ExportedPlan,
  type ExportOptions,
  exportPlan,
  FILE_LIMITS,
  type ImportedPlan,
  type ImportOptions,
  importPlan,
  previewTable,
  type TablePreview,
} from '@netplan/io';
import { type Problem, problemsOf } from './refusal';

/** A file, or pasted text, and how to read it. */
export interface Source {
  content: string | Uint8Array;
  options: ImportOptions;
}

export interface Excerpt extends Omit<TablePreview, 'rows'> {
  /** The first rows, and those at fault. */
  rows: { number: number; cells: string[] }[];
  roles: readonly ColumnRole[];
}

export interface Reading {
  imported?: ImportedPlan;
  problems: Problem[];
  table?: Excerpt;
}

const FIRST_ROWS = 6;
const MAX_ROWS = 30;

function excerptOf(table: TablePreview, problems: Problem[]): Excerpt {
  const atFault = new Set(problems.map(({ row }) => row));
  const isShown = (number: number): boolean =>
    atFault.has(number) || (number > table.headerRow && number <= table.headerRow + FIRST_ROWS);
  const rows = table.rows.map((cells, index) => ({ number: index + 1, cells })).filter(({ number }) => isShown(number));
  return { ...table, rows: rows.slice(0, MAX_ROWS), roles: COLUMN_ROLES };
}

/** A file past the limit is refused before it takes up memory. */
export async function bytesOf(file: File): Promise<Uint8Array> {
  if (file.size <= FILE_LIMITS.bytes) return new Uint8Array(await file.arrayBuffer());
  throw new Error(`${file.name} is larger than the limit of ${Math.floor(FILE_LIMITS.bytes / 2 ** 20)} MB.`);
}

export async function read({ content, options }: Source): Promise<Reading> {
  const reading: Reading = await importPlan(content, options).then(
    (imported) => ({ imported, problems: [] }),
    (error) => ({ problems: problemsOf(error) }),
  );
  // A mapping that is itself at fault must not take away the table in which it is corrected.
  const table = await previewTable(content, options)
    .catch(() => previewTable(content, { ...options, columns: undefined }))
    .catch(() => undefined);
  return { ...reading, table: table && excerptOf(table, reading.problems) };
}

export function write(plan: Plan, options: ExportOptions): Promise<ExportedPlan> {
  return exportPlan(plan, options);
}
