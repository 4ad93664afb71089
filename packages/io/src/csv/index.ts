import type { Plan } from '@netplan/graph';
import { checkOptions, oneOf } from '@netplan/graph/internal/core';
import Papa from 'papaparse';
import type { ExportedPlan } from '../export';
import { checkImportOptions, type ImportedPlan, type ImportOptions } from '../import';
import type { FileContent } from '../input/decode';
import { formatNumber } from '../table/numbers';
import { readTable } from '../table/read-table';
import type { Cell } from '../table/sheet';
import { writeTable } from '../table/write-table';
import { FORMULA_START, splitCsv } from './split';

export { formatLinks, formatUses, parseLinks, parseUses } from '../table/cell-text';

export interface CsvOptions {
  /** A comma by default. With a semicolon, numbers get decimal commas. */
  separator?: ',' | ';' | '\t';
}

/** Reads a table of tasks from CSV, TSV, a Markdown table or text pasted from a spreadsheet. */
export function importCsv(input: FileContent, options: ImportOptions = {}): ImportedPlan {
  checkImportOptions('importCsv', options);
  const { sheets, warnings } = splitCsv(input, options);
  const table = readTable(sheets, options);
  return { ...table, format: 'csv', warnings: [...warnings, ...table.warnings] };
}

/** Writes the tasks, and below them any resources and settings, as UTF-8 with the mark that spreadsheets look for. */
export function exportCsv(plan: Plan, options: CsvOptions = {}): ExportedPlan {
  checkOptions('exportCsv', options, { separator: oneOf([',', ';', '\t']) });
  const { separator: delimiter = ',' } = options;
  const format = (cell: Cell): string => {
    if (typeof cell === 'number') return formatNumber(cell).replace('.', delimiter === ';' ? ',' : '.');
    return FORMULA_START.test(cell) ? `'${cell}` : cell;
  };
  // A spreadsheet set to another separator would otherwise cut a cell there, and might find a formula in the rest.
  const quotes = (text: string): boolean => /[;,]/.test(text) && !/^-?[\d,]+$/.test(text);
  const { sheets, warnings } = writeTable(plan);
  const tables = sheets.map(({ rows }) =>
    Papa.unparse(
      rows.map((cells) => cells.map(format)),
      { delimiter, quotes },
    ),
  );
  return { bytes: new TextEncoder().encode(`\ufeff${tables.join('\r\n\r\n')}\r\n`), warnings };
}
