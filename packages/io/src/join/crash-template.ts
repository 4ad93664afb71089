import { analyze, type Plan } from '@netplan/graph';
import Papa from 'papaparse';
import { FORMULA_START } from '../csv/split';
import { formatNumber } from '../table/numbers';

/** The duration and the float are there to be looked at: the reader passes over these two headers. */
const HEADERS = ['ID', 'Name', 'Remaining duration', 'Total float', 'Crash duration', 'Extra cost'];
const DEFAULT_SHARE = 0.1;

export function writeCrashTemplate(plan: Plan, timeToSave?: number): Uint8Array {
  // Float is measured to the project's own end, along the links alone.
  const analysis = analyze({ ...plan, finishBy: undefined, flow: undefined });
  const maxFloat = timeToSave ?? DEFAULT_SHARE * analysis.duration;
  const rows = plan.tasks
    .map((task, index) => ({ ...task, float: analysis.tasks[index].totalFloat ?? Infinity }))
    .filter((task) => task.duration && task.float <= maxFloat && !(task.actualStart || task.manual || task.hammock))
    .sort((a, b) => a.float - b.float)
    .map(({ id, name = '', duration = 0, float }) => {
      const times = [duration, float].map((time) => formatNumber(Number(time.toFixed(2))));
      return [...[id, name].map((text) => (FORMULA_START.test(text) ? `'${text}` : text)), ...times, '', ''];
    });
  const text = Papa.unparse([HEADERS, ...rows], { quotes: (cell: string) => cell.includes(';') });
  return new TextEncoder().encode(`\ufeff${text}\r\n`);
}
