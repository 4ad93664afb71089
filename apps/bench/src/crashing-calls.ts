// One side of `pnpm bench crashing highs`, in a process of its own so that its first call is really the first.
// Arguments: netplan or highs, and a deadline. Reads a plan from standard input and prints its `Calls` as JSON.
import { readFileSync } from 'node:fs';
import { costCurve, crashAt } from '@netplan/crashing';
import type { Plan } from '@netplan/graph';
import { importPeer } from './harness';

export interface Calls {
  /** Of each call, in order. */
  milliseconds: number[];
  /** The least cost of the deadline. */
  cost: number;
}

interface Highs {
  withModel<Result>(model: object, use: (model: HighsModel) => Result): Result;
}

interface HighsModel {
  options: { set(options: object): void };
  run(): void;
  getObjectiveValue(): number;
}

const CALLS = 8;

/** The usual programme for plain links and one crash point: a start and a saving per task, and a row per link. */
function linearProgramme({ tasks }: Plan, deadline: number): object {
  const index = new Map(tasks.map(({ id }, task) => [id, task]));
  const saving = (task: number): number => tasks.length + task;
  const colCost = new Float64Array(2 * tasks.length);
  const colUpper = new Float64Array(2 * tasks.length).fill(Infinity);
  const [starts, indices, values, rowUpper]: number[][] = [[0], [], [], []];
  const addRow = (columns: number[], weights: number[], max: number): void => {
    starts.push(indices.push(...columns));
    values.push(...weights);
    rowUpper.push(max);
  };
  const followed = new Set(tasks.flatMap(({ after = [] }) => after));
  tasks.forEach(({ id, duration = 0, cost = 0, crash: [point] = [], after = [] }, task) => {
    colUpper[saving(task)] = point === undefined ? 0 : duration - point.duration;
    if (point !== undefined) colCost[saving(task)] = (point.cost - cost) / (duration - point.duration);
    for (const link of after) {
      const before = index.get(link as string) as number;
      addRow([before, saving(before), task], [1, -1, -1], -(tasks[before].duration ?? 0));
    }
    if (!followed.has(id)) addRow([task, saving(task)], [1, -1], deadline - duration);
  });
  const size = { numCols: colCost.length, numRows: rowUpper.length };
  return {
    ...size,
    offset: tasks.reduce((sum, { cost = 0 }) => sum + cost, 0),
    colCost,
    colLower: new Float64Array(size.numCols),
    colUpper,
    rowLower: rowUpper.map(() => -Infinity),
    rowUpper,
    matrix: { format: 'csr', ...size, starts, indices, values },
  };
}

function timeCalls<Value>(call: () => Value, costOf: (value: Value) => number): Calls {
  const milliseconds: number[] = [];
  for (;;) {
    const began = performance.now();
    const value = call();
    if (milliseconds.push(performance.now() - began) === CALLS) return { milliseconds, cost: costOf(value) };
  }
}

/** Loading HiGHS and writing the programme are not timed. */
async function callHighs(plan: Plan, deadline: number): Promise<Calls> {
  const peer = await importPeer<{ default: () => Promise<Highs> }>('highs', '1.15.4');
  const highs = await peer.default();
  const programme = linearProgramme(plan, deadline);
  const solve = (model: HighsModel): number => {
    model.options.set({ output_flag: false });
    model.run();
    return model.getObjectiveValue();
  };
  return timeCalls(
    () => highs.withModel(programme, solve),
    (cost) => cost,
  );
}

function callNetplan(plan: Plan, deadline: number): Calls {
  return timeCalls(
    () => costCurve(plan),
    (curve) => crashAt(plan, curve, deadline).cost,
  );
}

const [side, deadline] = process.argv.slice(2);
const call = side === 'highs' ? callHighs : callNetplan;
console.log(JSON.stringify(await call(JSON.parse(readFileSync(0, 'utf8')), Number(deadline))));
