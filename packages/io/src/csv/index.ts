import type { Plan } from '@netplan/graph';
import Papa from 'papaparse';
import { checkImportOptions, type ImportedPlan, type ImportOptions } from '../import';
import { decodeText, type FileContent } from '../input/decode';
import { checkPlan, unreadable } from '../input/faults';

/** Reads a table of tasks from delimited text. */
export function readCsv(input: FileContent, options: ImportOptions = {}): ImportedPlan {
  checkImportOptions('readCsv', options);
  const { text, warnings } = decodeText(input, options.encoding);
  const [header = [], ...rows] = Papa.parse<string[]>(text, { skipEmptyLines: true }).data;
  const [id, duration, after] = [/^(id|activity)$/i, /^duration$/i, /^predecessors$/i].map((title) =>
    header.findIndex((cell) => title.test(cell)),
  );
  if (id < 0 || duration < 0) throw unreadable('The table needs an id and a duration column.');
  const plan: Plan = {
    tasks: rows.map((row) => ({
      id: row[id],
      duration: Number(row[duration]),
      after: row[after]?.match(/[^,\s]+/g) ?? [],
    })),
  };
  checkPlan(plan);
  return { plan, format: 'csv', warnings };
}
