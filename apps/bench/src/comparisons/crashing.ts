// The whole time-cost curve beside HiGHS on the one deadline in its middle, and how the curve's time grows.
//   pnpm bench crashing [highs] [growth]
import { type CostCurve, costCurve, crashAt } from '@netplan/crashing';
import type { Plan } from '@netplan/graph';
import { agree, generate, importPeer, printTable, time } from '../harness';

interface Highs {
  withModel<Result>(model: object, use: (model: HighsModel) => Result): Result;
}

interface HighsModel {
  options: { set(options: object): void };
  run(): void;
  getObjectiveValue(): number;
}

const CALLS_IN_A_ROW = 12;

/** The collection before a timed run discards compiled code, so a single call includes compiling much of it again. */
async function timeInARow(run: () => unknown): Promise<number> {
  const repeat = (): void => {
    for (let call = 0; call < CALLS_IN_A_ROW; call++) run();
  };
  return (await time(repeat, 3)).milliseconds / CALLS_IN_A_ROW;
}

const generatedPlan = (size: number): Plan => JSON.parse(generate('plan', size));

/** The usual programme for plain links and one crash point: a start and a saving per task, and a row per link. */
function linearProgramme({ tasks }: Plan, deadline: number): object {
  const index = new Map(tasks.map(({ id }, task) => [id, task]));
  const saving = (task: number): number => tasks.length + task;
  const colCost = new Float64Array(2 * tasks.length);
  const colUpper = new Float64Array(2 * tasks.length).fill(Infinity);
  const [starts, indices, values, rowUpper]: number[][] = [[0], [], [], []];
  const addRow = (columns: number[], weights: number[], most: number): void => {
    starts.push(indices.push(...columns));
    values.push(...weights);
    rowUpper.push(most);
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

async function besideHighs(): Promise<void> {
  const peer = await importPeer<{ default: () => Promise<Highs> }>('highs', '1.15.4');
  const highs = await peer.default();
  const rows: number[][] = [];
  for (const size of [1000, 10_000]) {
    const plan = generatedPlan(size);
    const ours = await time(() => costCurve(plan), 9);
    const inARow = await timeInARow(() => costCurve(plan));
    const { curve } = ours.value;
    const deadline = (curve[0].duration + curve[curve.length - 1].duration) / 2;
    const programme = linearProgramme(plan, deadline);
    const solve = (model: HighsModel): number => {
      model.options.set({ output_flag: false });
      model.run();
      return model.getObjectiveValue();
    };
    const theirs = await time(() => highs.withModel(programme, solve), 5);
    agree(`${size} tasks by ${deadline}`, crashAt(plan, ours.value, deadline).cost, theirs.value, 1e-9);
    const beside = (milliseconds: number): number[] => [milliseconds, theirs.milliseconds / milliseconds];
    rows.push([size, curve.length, theirs.milliseconds, ...beside(ours.milliseconds), ...beside(inARow)]);
  }
  const ourColumns = ['Whole curve, single call, ms', 'Times as fast', 'Per call in a row, ms', 'Times as fast'];
  printTable(['Tasks', 'Corners', 'HiGHS, one deadline, ms', ...ourColumns], rows);
}

function scaled(plan: Plan, factor: number): Plan {
  const tasks = plan.tasks.map((task) => ({
    ...task,
    duration: factor * (task.duration ?? 0),
    crash: task.crash?.map(({ duration, cost }) => ({ duration: factor * duration, cost })),
  }));
  return { ...plan, tasks };
}

async function growth(): Promise<void> {
  const rows: (string | number)[][] = [];
  const measure = async (name: string, plan: Plan, repeats: number): Promise<CostCurve> => {
    const { value, milliseconds } = await time(() => costCurve(plan), repeats);
    const baseline = (rows[0]?.[2] as number | undefined) ?? milliseconds;
    rows.push([name, value.curve.length, milliseconds, milliseconds / baseline, process.resourceUsage().maxRSS / 1024]);
    return value;
  };
  const plan = generatedPlan(10_000);
  const { curve } = await measure('10,000 tasks', plan, 9);
  const longer = await measure('10,000 tasks, durations × 1,000', scaled(plan, 1000), 9);
  agree('Corners after scaling', longer.curve.length, curve.length);
  for (const [corner, { cost }] of curve.entries()) agree('Cost after scaling', longer.curve[corner].cost, cost, 1e-9);
  await measure('100,000 tasks', generatedPlan(100_000), 3);
  printTable(['Plan', 'Corners', 'Whole curve, ms', 'Times the first row', 'Peak memory so far, MB'], rows);
}

export default async function compare(args: string[]): Promise<void> {
  const parts: Record<string, () => Promise<void>> = { highs: besideHighs, growth };
  for (const name of args.length > 0 ? args : Object.keys(parts)) {
    if (!Object.hasOwn(parts, name)) throw new Error(`Usage: pnpm bench crashing [${Object.keys(parts).join('] [')}]`);
    await parts[name]();
  }
}
