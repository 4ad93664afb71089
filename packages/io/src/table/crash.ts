// Crash data: the shortest time or the largest reduction, with the total cost, the extra cost or the cost per day.
import type { CrashPoint } from '@netplan/graph';
import { clearlyLess, quote } from '@netplan/graph/internal/core';
import type { CellReader } from './cell-reader';
import { type Column, labelOf } from './columns';
import { type Row, textOf } from './sheet';
import { CANNOT } from './vocabulary';
import { says } from './words';

const costColumn = (reader: CellReader): Column | undefined =>
  reader.column('crashCost') ?? reader.column('crashExtraCost') ?? reader.column('crashSlope');

const timeColumn = (reader: CellReader): Column | undefined =>
  reader.column('crashDuration') ?? reader.column('crashReduction');

/** Whether the table has both halves of the crash data. Warns of one half alone. */
export function hasCrashData(reader: CellReader): boolean {
  const [time, cost] = [timeColumn(reader), costColumn(reader)].map((column) =>
    column?.sample.length ? column : undefined,
  );
  const alone = time ?? cost;
  if (alone !== undefined && !(time && cost)) {
    const missing = time ? 'what shortening costs' : 'how far tasks can be shortened';
    reader.warn(`The column ${quote(labelOf(alone))} was not used, because no column says ${missing}.`);
  }
  return time !== undefined && cost !== undefined;
}

function readShortest(row: Row, duration: number, reader: CellReader): number | undefined {
  const column = timeColumn(reader);
  if (column === undefined || says(textOf(row.cells[column.index]), CANNOT)) return undefined;
  const time = reader.time(row, column);
  if (time === undefined) return undefined;
  if (clearlyLess(duration, time) || time < 0) {
    reader.fault(row, column, `${time} must be from 0 to the normal duration, ${duration}.`, 'conflicting-fields');
    return undefined;
  }
  return column.role === 'crashDuration' ? time : Math.max(0, duration - time);
}

function readCrashCost(row: Row, reduction: number, cost: number, reader: CellReader): number | undefined {
  const total = reader.number(row, reader.column('crashCost'), 'money');
  if (total !== undefined && total < cost) {
    const message =
      `${total} is below the normal cost, ${cost}, so it cannot be the total cost of the shortened task. If it is ` +
      'the cost per day or the extra cost, say so in the header, or map the column to crashSlope or crashExtraCost.';
    reader.fault(row, reader.column('crashCost'), message, 'ambiguous-file');
  }
  if (total !== undefined) return total;
  const extra = reader.number(row, reader.column('crashExtraCost'), 'money');
  if (extra !== undefined) return cost + extra;
  const column = reader.column('crashSlope');
  const slope = reader.number(row, column, 'money');
  return slope === undefined ? undefined : cost + (slope * reduction) / reader.scale.convert(1, column?.heading.unit);
}

export function readCrash(row: Row, duration: number, cost: number, reader: CellReader): CrashPoint | undefined {
  const shortest = readShortest(row, duration, reader);
  if (shortest === undefined || !clearlyLess(shortest, duration)) return undefined;
  const faultCount = reader.faults.length;
  const total = readCrashCost(row, duration - shortest, cost, reader);
  if (total !== undefined) return { duration: shortest, cost: total };
  if (reader.faults.length === faultCount) {
    reader.fault(row, costColumn(reader), 'The task can be shortened, so it needs a cost here.', 'missing-field');
  }
  return undefined;
}
