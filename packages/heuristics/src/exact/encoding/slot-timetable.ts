// Time-table propagation with pointwise explanations (Schutt, Feydy, Stuckey and Wallace), for the common case: a
// short horizon, whole units, and tasks whose durations and uses are fixed. Several resources share one 32-bit word
// per time unit, each with a guard bit that a subtraction clears when the resource runs out.
import { IntStack } from '../learning/int-stack';
import type { Propagator, Trail } from '../learning/trail';
import type { Renewable, Task } from './task';

export const WORD_BITS = 32;

/** The bits that a resource takes in a word, its guard included. */
export function fieldBits({ capacity }: Renewable): number {
  return WORD_BITS + 1 - Math.clz32(capacity);
}

// An entry says that a task must run in a time unit. The entries of one unit form a list, latest first.
const TASK = 0;
const TIME = 1;
const BELOW = 2;
const LEVEL = 3;
const ENTRY = 4;

export class SlotTimetable implements Propagator {
  // Per task.
  private readonly view: Int32Array;
  private readonly duration: Int32Array;
  private readonly demand: Int32Array;
  /** The part of it that is in the table. */
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  /** Its bounds when it was last checked. */
  private readonly early: Int32Array;
  private readonly late: Int32Array;

  // Per time unit.
  private readonly free: Int32Array;
  private readonly top: Int32Array;

  /** Per view, the atom for 0, which turns a bound into a time by one subtraction. */
  private readonly zero: Int32Array;
  private readonly entries = new IntStack();
  private readonly blockers: Int32Array;
  private guards = 0;
  /** Per guard bit, the mask of the field below it. */
  private readonly fieldOf = new Int32Array(WORD_BITS);
  private changedFrom = 0;
  private changedTo: number;

  constructor(
    private readonly trail: Trail,
    resources: Renewable[],
    horizon: number,
  ) {
    this.free = new Int32Array(horizon);
    this.top = new Int32Array(horizon).fill(-1);
    this.changedTo = horizon;
    const demands = new Map<Task, number>();
    let shift = 0;
    for (const resource of resources) {
      const guard = shift + fieldBits(resource) - 1;
      this.guards |= 1 << guard;
      this.fieldOf[guard] = (1 << guard) - (1 << shift);
      for (const { task, values } of resource.uses) demands.set(task, (demands.get(task) ?? 0) | (values[0] << shift));
      const { time, capacity } = resource.steps;
      for (let unit = 0, step = 0; unit < horizon; unit++) {
        while (step + 1 < time.length && time[step + 1] <= unit) step++;
        this.free[unit] |= (1 << guard) | (capacity[step] << shift);
      }
      shift = guard + 1;
    }
    const tasks = [...demands.keys()];
    this.view = new Int32Array(tasks.map(({ start }) => start));
    this.duration = new Int32Array(tasks.map(({ offset }) => offset));
    this.demand = new Int32Array([...demands.values()]);
    this.from = new Int32Array(tasks.length);
    this.to = new Int32Array(tasks.length);
    this.early = new Int32Array(tasks.length).fill(-1);
    this.late = new Int32Array(tasks.length).fill(-1);
    this.zero = trail.bound.map((_, view) => trail.atoms.atLeast(view, 0));
    this.blockers = new Int32Array(tasks.length);
  }

  propagate(): boolean {
    const { trail, view, zero, duration, from, to, early, late } = this;
    const { bound } = trail;
    trail.work += 3 * view.length;
    for (let task = 0; task < view.length; task++) {
      const begin = zero[view[task] + 1] - bound[view[task] + 1];
      const end = bound[view[task]] - zero[view[task]] + duration[task];
      if (end - begin > to[task] - from[task] && !this.extend(task, begin, end)) return false;
    }
    const { changedFrom, changedTo } = this;
    this.changedFrom = this.free.length;
    this.changedTo = 0;
    for (let task = 0; task < view.length; task++) {
      const first = bound[view[task]] - zero[view[task]];
      const last = zero[view[task] + 1] - bound[view[task] + 1];
      if (first === last) continue;
      const length = duration[task];
      const checkEarly = first !== early[task] || (first < changedTo && first + length > changedFrom);
      if (checkEarly && !this.pushLater(task, first)) return false;
      const checkLate = last !== late[task] || (last < changedTo && last + length > changedFrom);
      if (checkLate && !this.pushEarlier(task, last)) return false;
    }
    return true;
  }

  backtrack(): void {
    const { entries, from, to } = this;
    const { items } = entries;
    while (entries.size > 0 && items[entries.size - ENTRY + LEVEL] > this.trail.level) {
      entries.size -= ENTRY;
      const task = items[entries.size + TASK];
      const time = items[entries.size + TIME];
      this.free[time] += this.demand[task];
      this.top[time] = items[entries.size + BELOW];
      if (time === from[task]) from[task]++;
      else to[task]--;
    }
  }

  /** Enters the time units that a task now covers wherever it starts. */
  private extend(task: number, begin: number, end: number): boolean {
    const { from, to } = this;
    if (from[task] === to[task]) from[task] = to[task] = (begin + end) >> 1;
    for (; to[task] < end; to[task]++) if (!this.occupy(task, to[task])) return false;
    for (; from[task] > begin; from[task]--) if (!this.occupy(task, from[task] - 1)) return false;
    return true;
  }

  private occupy(task: number, time: number): boolean {
    const { entries, guards } = this;
    const left = (this.free[time] - this.demand[task]) | 0;
    if ((left & guards) !== guards) return this.startAfter(task, time);
    this.free[time] = left;
    entries.push(task);
    entries.push(time);
    entries.push(this.top[time]);
    entries.push(this.trail.level);
    this.top[time] = entries.size - ENTRY;
    if (time < this.changedFrom) this.changedFrom = time;
    if (time >= this.changedTo) this.changedTo = time + 1;
    return true;
  }

  private pushLater(task: number, first: number): boolean {
    const { free, guards } = this;
    const demand = this.demand[task];
    const length = this.duration[task];
    const own = this.from[task] < this.to[task] ? this.from[task] : free.length;
    let start = first;
    for (let time = Math.min(start + length, own) - 1; time >= start; time--) {
      if (((free[time] - demand) & guards) === guards) continue;
      if (!this.startAfter(task, time)) return false;
      start = time + 1;
      time = Math.min(start + length, own);
    }
    this.early[task] = start;
    return true;
  }

  private pushEarlier(task: number, last: number): boolean {
    const { free, guards, trail } = this;
    const demand = this.demand[task];
    const length = this.duration[task];
    const own = this.from[task] < this.to[task] ? this.to[task] : 0;
    let start = last;
    for (let time = Math.max(start, own); time < start + length; time++) {
      if (((free[time] - demand) & guards) === guards) continue;
      start = time - length;
      const mark = this.explainBlock(task, time);
      trail.premises.push(trail.atoms.atMost(this.view[task], time));
      if (!trail.conclude(trail.atoms.atMost(this.view[task], start), mark)) return false;
      time = Math.max(start, own) - 1;
    }
    this.late[task] = start;
    return true;
  }

  private startAfter(task: number, time: number): boolean {
    const { trail } = this;
    const mark = this.explainBlock(task, time);
    trail.premises.push(trail.atoms.atLeast(this.view[task], time + 1 - this.duration[task]));
    return trail.conclude(trail.atoms.atLeast(this.view[task], time + 1), mark);
  }

  /** Pushes premises that leave no room for a task in a time unit, and returns where they begin. */
  private explainBlock(task: number, time: number): number {
    const { demand, blockers } = this;
    const { premises, atoms } = this.trail;
    const { items } = this.entries;
    const mark = premises.size;
    let fewest = blockers.length;
    for (let short = ~(this.free[time] - demand[task]) & this.guards; short !== 0; ) {
      const guard = 31 - Math.clz32(short);
      short ^= 1 << guard;
      const field = this.fieldOf[guard];
      // The latest entries are left out first, while the rest still block.
      let excess = (demand[task] & field) - (this.free[time] & field);
      let count = 0;
      for (let entry = this.top[time]; entry >= 0; entry = items[entry + BELOW]) {
        const units = demand[items[entry + TASK]] & field;
        if (units < excess) excess -= units;
        else blockers[count++] = items[entry + TASK];
      }
      if (count >= fewest) continue;
      fewest = count;
      premises.size = mark;
      for (let index = 0; index < count; index++) {
        const blocker = blockers[index];
        premises.push(atoms.atMost(this.view[blocker], time));
        premises.push(atoms.atLeast(this.view[blocker], time + 1 - this.duration[blocker]));
      }
    }
    this.trail.work += 16;
    return mark;
  }
}
