// Our dates against those of MS Project and P6, and levelled real plans against an independent checker.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { analyze, type Plan, type TaskTimes } from '@netplan/graph';
import { applySchedule, schedule } from '@netplan/heuristics';
import { exportPlan, readPlan } from '@netplan/io';
import { dateFaults } from '../date-checker';
import { dataFiles } from '../harness';
import { dateAgreement } from '../stored-dates';

const xer = (name: string): string => dataFiles('xer', new RegExp(`^${name}\\.xer$`))[0];

/** The least shares of early and of late dates that must agree with the stored ones. */
const AGREEMENT = [
  { set: 'xer', files: /^(airport-terminal|hotel|ozbuild-workshops)\./, early: 0.995, late: 0.99 },
  { set: 'xer', files: /^jaggelas\./, early: 0.995, late: 1 },
  // The stored late dates of these three do not follow from their links.
  { set: 'mspdi', files: /^(?!.*(timephased|duration-units|marketing|mpxj-links))/, early: 0.95, late: 0.95 },
  { set: 'mspdi', files: /marketing|mpxj-links/, early: 1, late: 1 },
];

/** In each file one task alone needs more than a resource's limit. */
const LEVELLED: Record<string, Record<string, number>> = {
  hotel: { 'E.S.L-1': 1.25 },
  'harbour-pointe': { 'Specialty Metals': 2 },
};

function* storedDates(): Generator<string> {
  for (const { set, files, ...min } of AGREEMENT) {
    const sum = dateAgreement(set, files);
    for (const side of ['early', 'late'] as const) {
      if (!(sum[side] / sum.tasks >= min[side]))
        yield `${set} ${files}: ${sum[side]} of ${sum.tasks} ${side} dates agree`;
    }
  }
}

/** Thirteen small projects, with P6's own results in a table each. An actual date there ends in " A". */
async function* p6Cases(): AsyncGenerator<string> {
  const input = readFileSync(xer('other-p6-cases-input'));
  for (const file of dataFiles('xer/p6-cases-expected', /\.csv$/)) {
    const { tasks } = analyze(await readPlan(input, { project: `XV${basename(file).slice(0, 2)}` }));
    const rows = readFileSync(file, 'utf8').trim().split(/\r?\n/).slice(1);
    for (const [id, ...expected] of rows.filter((row) => !row.includes(' A,')).map((row) => row.split(','))) {
      const { dates, totalFloat } = tasks.find((task) => task.id === id) ?? {};
      const ours = [...Object.values(dates ?? {}).map((date) => `${date.replace('T', ' ')}:00`), totalFloat].join();
      if (ours !== expected.slice(0, 5).join()) yield `${basename(file)}: ${id} has ${ours}, and in P6 ${expected}`;
    }
  }
}

function movedTasks(plan: Plan, wanted: TaskTimes[]): TaskTimes[] {
  const found = new Map(analyze(plan).tasks.map(({ id, dates }) => [id, `${dates?.earlyStart} ${dates?.earlyFinish}`]));
  return wanted.filter(({ id, dates }) => found.get(id) !== `${dates?.start} ${dates?.finish}`);
}

async function* levelling(name: string, capacity: Record<string, number>): AsyncGenerator<string> {
  const plan = await readPlan(readFileSync(xer(name)), { capacity });
  const early = analyze(plan).tasks.map(({ dates }) => ({
    dates: dates && { start: dates.earlyStart, finish: dates.earlyFinish },
  }));
  if (!dateFaults(plan, early).some((fault) => fault.includes('overloaded')))
    yield `${name}: the checker finds no overload before levelling`;
  const result = await schedule(plan, { timeLimit: 2 });
  if (result.reason !== undefined) {
    yield `${name}: ${result.reason}`;
    return;
  }
  yield* dateFaults(plan, result.tasks)
    .slice(0, 10)
    .map((fault) => `${name}: ${fault}`);
  for (const format of ['json', 'mspdi'] as const) {
    const { bytes } = await exportPlan(applySchedule(plan, result), { format });
    const moved = movedTasks(await readPlan(bytes), result.tasks);
    if (moved.length > 0) yield `${name}: saved as ${format}, ${moved.length} tasks move, such as ${moved[0].id}`;
  }
}

export default async function checkDates(): Promise<string[]> {
  const failures = [...storedDates()];
  const checks = [p6Cases(), ...Object.entries(LEVELLED).map(([name, capacity]) => levelling(name, capacity))];
  for (const check of checks) for await (const failure of check) failures.push(failure);
  return failures;
}
