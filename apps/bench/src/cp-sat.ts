// A benchmark file as a CP-SAT model, in the usual form: an interval per task, a cumulative constraint per renewable
// resource, and with modes a literal per mode that sets the task's size and demands. Default parameters.
import { importPeer } from './harness';

interface Expression {
  plus(other: Term): Expression;
  eq(other: Term): unknown;
  ge(other: Term): unknown;
}
type Term = Expression | number;

interface Model {
  newIntVar(min: number, max: number, name: string): Expression;
  newBoolVar(name: string): Expression;
  newIntervalVar(start: Term, size: Term, end: Term, name: string): unknown;
  add(constraint: unknown): void;
  addExactlyOne(literals: Expression[]): void;
  addLinearConstraint(sum: Term, min: number, max: number): void;
  addCumulative(intervals: unknown[], demands: Term[], capacity: number): void;
  minimize(objective: Term): void;
}

interface CpSat {
  CpModel: new () => Model;
  CpSolver: new () => {
    solve(model: Model, parameters: object): Promise<unknown>;
    statusName(status: unknown): string;
    objectiveValue(): number;
    bestObjectiveBound(): number;
  };
  LinearExpr: { sum(terms: Term[]): Term; weightedSum(terms: Term[], weights: number[]): Expression };
}

interface Mode {
  duration: number;
  uses: Record<string, number>;
}

/** A plan as the independent reader gives it. */
export interface Instance {
  resources: { id: string; capacity: number; renewable?: boolean }[];
  tasks: ({ id: string; after: string[] } & (Mode | { modes: Mode[] }))[];
}

/** Without a schedule, `duration` is Infinity. */
export interface Answer {
  duration: number;
  lowerBound: number;
}

function buildModel({ CpModel, LinearExpr }: CpSat, { resources, tasks }: Instance): Model {
  const model = new CpModel();
  const modesOf = tasks.map((task) => ('modes' in task ? task.modes : [task]));
  const horizon = modesOf.reduce((sum, modes) => sum + Math.max(...modes.map(({ duration }) => duration)), 0);
  const variables = tasks.map(({ id }, index) => {
    const modes = modesOf[index];
    const chosen = modes.length > 1 ? modes.map((_, mode) => model.newBoolVar(`mode ${mode} of ${id}`)) : [];
    if (chosen.length > 0) model.addExactlyOne(chosen);
    const amount = (of: (mode: Mode) => number): Term => {
      const values = modes.map(of);
      if (new Set(values).size === 1) return values[0];
      const variable = model.newIntVar(Math.min(...values), Math.max(...values), '');
      model.add(variable.eq(LinearExpr.weightedSum(chosen, values)));
      return variable;
    };
    const start = model.newIntVar(0, horizon, `start of ${id}`);
    const size = amount(({ duration }) => duration);
    const end = typeof size === 'number' ? start.plus(size) : model.newIntVar(0, horizon, `end of ${id}`);
    return { start, end, amount, interval: model.newIntervalVar(start, size, end, id) };
  });

  const ends = new Map(tasks.map(({ id }, index) => [id, variables[index].end]));
  const duration = model.newIntVar(0, horizon, 'duration');
  for (const [index, { start, end }] of variables.entries()) {
    for (const id of tasks[index].after) model.add(start.ge(ends.get(id) as Term));
    model.add(duration.ge(end));
  }
  for (const { id, capacity, renewable = true } of resources) {
    const demands = variables.map(({ amount }) => amount(({ uses }) => uses[id]));
    const intervals = variables.map(({ interval }) => interval);
    if (renewable) model.addCumulative(intervals, demands, capacity);
    else model.addLinearConstraint(LinearExpr.sum(demands), 0, capacity);
  }
  model.minimize(duration);
  return model;
}

export async function solveWithCpSat(instance: Instance, seconds: number, threads: number): Promise<Answer> {
  const peer = await importPeer<CpSat>('or-tools-wasm', '0.9.1', 'or-tools-wasm/cp-sat');
  const solver = new peer.CpSolver();
  const parameters = { maxTimeInSeconds: seconds, numSearchWorkers: threads };
  const status = solver.statusName(await solver.solve(buildModel(peer, instance), parameters));
  if (status === 'UNKNOWN') return { duration: Infinity, lowerBound: 0 };
  if (status !== 'OPTIMAL' && status !== 'FEASIBLE') throw new Error(`CP-SAT says ${status}.`);
  return { duration: Math.round(solver.objectiveValue()), lowerBound: Math.round(solver.bestObjectiveBound()) };
}
