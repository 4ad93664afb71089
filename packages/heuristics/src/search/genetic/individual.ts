import { type Direction, FORWARD } from '../../model/pass-links';
import { newWorkCurve } from './peak-crossover';

/** A schedule as the search keeps it: the list that would justify it, which is also what its children are made from. */
export class Individual {
  /** In which `list` is to be read: opposite to the pass that made the schedule. */
  direction: Direction = FORWARD;
  readonly list: Int32Array;
  /** Per node, numbered through the whole instance. */
  readonly mode: Int32Array;
  /** The times of the heaviest nodes, by which the distance between schedules is measured. */
  readonly signature: Float32Array;
  readonly workCurve = newWorkCurve();
  makespan = 0;
  /** Of the objective. */
  value = 0;
  /** How far the schedule is from valid: overspending, lateness and tasks without room. */
  violation = 0;

  /** Where no task has a choice, all individuals share one `mode`. */
  constructor(mode: Int32Array, signatureLength: number) {
    this.list = new Int32Array(mode.length);
    this.mode = mode;
    this.signature = new Float32Array(signatureLength);
  }

  beats(other: Individual): boolean {
    return (this.violation - other.violation || this.value - other.value || this.makespan - other.makespan) < 0;
  }

  /** The sum of the differences in time; once that passes `enough`, any number that does. */
  distanceTo(other: Individual, enough: number): number {
    const mine = this.signature;
    const theirs = other.signature;
    let distance = 0;
    for (let index = 0; index < mine.length && distance <= enough; index++) {
      distance += Math.abs(mine[index] - theirs[index]);
    }
    return distance;
  }
}
