import type { ImportOptions } from '../import';
import { findLayout } from './layout';
import type { TableColumn } from './roles';
import { type Sheet, textOf } from './sheet';

/** A table as it was found, whether or not it makes a valid plan. */
export interface TablePreview {
  /** Every row of the sheet; `rows[0]` is row 1 of a fault. */
  rows: string[][];
  /** Counted from 1; 0 if there is none. */
  headerRow: number;
  columns: TableColumn[];
  /** For a workbook: the sheet shown, and the names of all its sheets. */
  sheet?: string;
  sheets?: string[];
}

export function previewSheets(sheets: Sheet[], options: ImportOptions): TablePreview {
  const copies = sheets.map((sheet) => ({ ...sheet, rows: sheet.rows.map((cells) => [...cells]) }));
  const { sheet, header, columns } = findLayout(copies, options);
  return {
    rows: (sheet.isTurned ? sheet : sheets[copies.indexOf(sheet)]).rows.map((cells) => cells.map(textOf)),
    headerRow: header.number,
    columns: columns.map(({ letter, header, role }) => ({ letter, header, role })),
    ...(sheet.name !== undefined && { sheet: sheet.name, sheets: sheets.map(({ name = '' }) => name) }),
  };
}
