import type { CapacitySteps } from '../../model/instance';
import type { Atoms } from '../learning/atoms';

/** A node's variables. Its finish is `end + offset`: with one possible duration, `end` is `start` itself. */
export interface Task {
  node: number;
  start: number;
  end: number;
  offset: number;
  /** The modes that it may take, as numbered in the instance, and the atom that chooses each. */
  modes: number[];
  chosen: number[];
}

/** An amount that depends on a task's mode. The variable `rank` is an index into the rising `values`. */
export interface Amount {
  rank: number;
  values: number[];
}

/** What a task takes of one resource. */
export interface Use extends Amount {
  task: Task;
}

export function finishesFrom(atoms: Atoms, { end, offset }: Task, time: number): number {
  return atoms.atLeast(end, time - offset);
}

export interface Renewable {
  /** The peak. */
  capacity: number;
  steps: CapacitySteps;
  uses: Use[];
}
