// The plan's own fields, from a side table headed Setting and Value.
import type { Plan } from '@netplan/graph';
import { NetplanError, quote } from '@netplan/graph/internal/core';
import { placed } from '../input/faults';
import { type CellReader, jsonIn } from './cell-reader';
import { createColumns } from './columns';
import { parseNumeral } from './numbers';
import { type Row, textOf } from './sheet';
import type { SideTable } from './side-tables';
import { toWords } from './words';

/** The settings whose value is written as it is. Any other is JSON, as is one of these that begins with a quote. */
export const TEXT_SETTINGS: string[] = ['name', 'start', 'calendar', 'statusDate', 'finishBy'] satisfies (keyof Plan)[];

/** `indirectCost` as `Indirect cost`. */
export const settingLabel = (field: string): string =>
  field.startsWith('$') ? field : toWords(field).replace(/^./, (initial) => initial.toUpperCase());

const fieldOf = (label: string): string =>
  label.startsWith('$') ? label : toWords(label).replace(/ (.)/g, (_, initial: string) => initial.toUpperCase());

function readValue(field: string, row: Row): unknown {
  const text = textOf(row.cells[1]);
  if (TEXT_SETTINGS.includes(field) && !text.startsWith('"')) return text;
  try {
    return jsonIn(row, 1);
  } catch {
    const { withPoint = NaN, withComma = NaN } = parseNumeral(text) ?? {};
    const [value, rival] = new Set([withPoint, withComma].filter((number) => !Number.isNaN(number)));
    if (value !== undefined && rival === undefined) return value;
    const message = `The setting ${quote(textOf(row.cells[0]))} must be a plain number or JSON, not ${quote(text)}.`;
    throw new NetplanError(placed({ code: 'invalid-value', message, field }, { row: row.number }, 'Row'));
  }
}

export function readSettings(tables: SideTable[]): Partial<Plan> {
  const rows = tables.flatMap(({ kind, rows }) => (kind === 'settings' ? rows : []));
  const filled = rows.filter(({ cells }) => textOf(cells[1]) !== '');
  return Object.fromEntries(
    filled.map((row) => {
      const field = fieldOf(textOf(row.cells[0]));
      return [field, readValue(field, row)];
    }),
  );
}

/** From a row such as "Indirect cost per week, $400", as a cost per unit of the plan's time. */
export function readIndirectCost(row: Row, reader: CellReader): number | undefined {
  const label = textOf(row.cells[0]);
  const [, column] = createColumns(['', label], [row]);
  const cost = reader.number(row, { ...column, role: 'crashSlope' }, 'money');
  if (cost === undefined) return undefined;
  const rate = cost / reader.scale.convert(1, column.heading.unit);
  reader.warn(`Row ${row.number} was read as an indirect cost of ${rate} for each unit of time.`);
  return rate;
}
