// The variables of a problem, with the clauses and differences that tie them together: a start per node, an atom per
// mode, and for whatever depends on the mode (duration, uses) its rank among the values that it can take.
import { FROM_START, TO_FINISH } from '@netplan/graph/internal/network';
import type { HeadsAndTails } from '../../bounds/heads-and-tails';
import type { Problem, Solution } from '../../model/problem';
import type { Atoms } from '../learning/atoms';
import type { Difference } from '../learning/differences';
import type { Amount, Task } from './task';

/** The view of the variable that is always 0. */
const ZERO = 0;

export class Variables {
  readonly tasks: Task[] = [];
  /** The project's duration. */
  readonly duration: number;
  readonly differences: Difference[] = [];
  readonly clauses: number[][] = [];
  /** Per variable, how to read its value from a schedule. */
  readonly readers: ((solution: Solution) => number)[] = [() => 0];

  constructor(
    readonly atoms: Atoms,
    private readonly problem: Problem,
    private readonly horizon: number,
    usable: Uint8Array,
    times: HeadsAndTails,
  ) {
    this.duration = this.add(0, horizon, ({ duration }) => duration);
    for (let node = 0; node < problem.nodeCount; node++) this.tasks.push(this.addTask(node, usable, times));
    for (const task of this.tasks) this.addLinks(task);
  }

  /** The variable for an amount that depends on a task's mode. */
  addAmount({ node, modes, chosen }: Task, amountOf: (mode: number) => number): Amount {
    const { atoms, clauses } = this;
    const amounts = modes.map(amountOf);
    if (amounts.every((amount) => amount === amounts[0])) return { rank: ZERO, values: [amounts[0]] };
    const values = [...new Set(amounts)].sort((a, b) => a - b);
    const ranks = amounts.map((amount) => values.indexOf(amount));
    const rank = this.add(0, values.length - 1, (solution) => ranks[modes.indexOf(this.modeIn(solution, node))] ?? 0);
    chosen.forEach((atom, index) => {
      clauses.push([atoms.not(atom), atoms.atLeast(rank, ranks[index])]);
      clauses.push([atoms.not(atom), atoms.atMost(rank, ranks[index])]);
    });
    for (let step = 1; step < values.length; step++) {
      clauses.push([atoms.atLeast(rank, step), ...chosen.filter((_, index) => ranks[index] < step)]);
      clauses.push([atoms.atMost(rank, step - 1), ...chosen.filter((_, index) => ranks[index] >= step)]);
    }
    return { rank, values };
  }

  /** A variable that says which of two tasks that cannot overlap goes first. */
  addOrder(one: Task, other: Task): void {
    const order = this.add(0, 1, ({ start }) => Number(start[one.node] < start[other.node]));
    this.addDifference(one.end, other.start, one.offset, this.atoms.atLeast(order, 1));
    this.addDifference(other.end, one.start, other.offset, this.atoms.atMost(order, 0));
  }

  private modeIn(solution: Solution, node: number): number {
    return this.problem.firstMode[node] + solution.mode[node];
  }

  private add(least: number, most: number, read: (solution: Solution) => number): number {
    this.readers.push(read);
    if (least <= most) return this.atoms.addVariable(least, most);
    this.clauses.push([]);
    return this.atoms.addVariable(0, 0);
  }

  private addDifference(earlier: number, later: number, gap: number, condition: number = this.atoms.truth): void {
    // A gap beyond the horizon always holds or never does, so its size no longer matters.
    if (gap > -this.horizon) this.differences.push({ earlier, later, gap: Math.min(gap, this.horizon + 1), condition });
  }

  private addTask(node: number, usable: Uint8Array, { head, earlyFinish, tail, shortest }: HeadsAndTails): Task {
    const { firstMode, modeDuration, deadline } = this.problem;
    const lastFinish = Math.min(deadline[node], this.horizon - tail[node]);
    const start = this.add(head[node], lastFinish - shortest[node], (solution) => solution.start[node]);
    const modes: number[] = [];
    for (let mode = firstMode[node]; mode < firstMode[node + 1]; mode++) if (usable[mode]) modes.push(mode);
    const task = { node, start, end: start, offset: shortest[node] | 0, modes, chosen: this.addChoice(node, modes) };

    const { rank, values } = this.addAmount(task, (mode) => modeDuration[mode]);
    if (values.length === 1) return task;
    const finishIn = (solution: Solution): number => solution.start[node] + modeDuration[this.modeIn(solution, node)];
    task.end = this.add(earlyFinish[node], lastFinish, finishIn);
    task.offset = 0;
    values.forEach((length, index) => {
      const { atoms } = this;
      this.addDifference(start, task.end, length, index === 0 ? atoms.truth : atoms.atLeast(rank, index));
      this.addDifference(
        task.end,
        start,
        -length,
        index === values.length - 1 ? atoms.truth : atoms.atMost(rank, index),
      );
    });
    return task;
  }

  /** At least one mode is chosen. Two can be only if they agree in every amount, which does no harm. */
  private addChoice(node: number, modes: number[]): number[] {
    if (modes.length === 1) return [this.atoms.truth];
    const chosen = modes.map((mode) => {
      const view = this.add(0, 1, (solution) => Number(this.modeIn(solution, node) === mode));
      return this.atoms.atLeast(view, 1);
    });
    this.clauses.push(chosen);
    return chosen;
  }

  private addLinks(task: Task): void {
    const { first, node, type, lag } = this.problem.successors;
    let mayBeLast = true;
    for (let link = first[task.node]; link < first[task.node + 1]; link++) {
      const next = this.tasks[node[link]];
      const fromStart = type[link] & FROM_START;
      const toFinish = type[link] & TO_FINISH;
      const gap = lag[link] + (fromStart ? 0 : task.offset) - (toFinish ? next.offset : 0);
      this.addDifference(fromStart ? task.start : task.end, toFinish ? next.end : next.start, gap);
      if (!fromStart && lag[link] >= 0) mayBeLast = false;
    }
    if (mayBeLast) this.addDifference(task.end, this.duration, task.offset);
  }
}
