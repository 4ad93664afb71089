// Serial generation on a step function per resource, for any times, units and capacities. A pass is
// O(links + uses × log nodes) plus the steps that tasks look at in vain, which `Backlog` keeps in proportion.
import type { CapacitySteps, Problem } from '../model/problem';
import { BACKWARD, type Direction, type Times } from './course';
import { Kernel, type ModeChooser } from './kernel';
import { sortFalling } from './merge-sort';
import { StepProfile } from './step-profile';

const BLOCK = 100;

/**
 * Where a task that has to wait for a resource resumes its search: at the least start in the last full block of
 * reservations. Without it, each of many waiting tasks would walk the whole busy past. In a list sorted by the starts
 * of a valid schedule that time is never after the task's old start, so justification still cannot lengthen a schedule.
 */
class Backlog {
  resume = 0;
  private least = Infinity;
  private count = 0;

  reset(): void {
    this.resume = 0;
    this.least = Infinity;
    this.count = 0;
  }

  record(start: number): void {
    if (start < this.least) this.least = start;
    if (++this.count < BLOCK) return;
    this.resume = this.least;
    this.least = Infinity;
    this.count = 0;
  }
}

export class StepKernel extends Kernel {
  readonly start: Float64Array;
  readonly finish: Float64Array;
  private readonly profiles: StepProfile[];
  private readonly backlogs: Backlog[];
  private readonly spare: Int32Array;

  constructor(problem: Problem) {
    super(problem);
    this.start = new Float64Array(problem.nodeCount);
    this.finish = new Float64Array(problem.nodeCount);
    this.profiles = Array.from(problem.capacity, (capacity) => new StepProfile(capacity));
    this.backlogs = this.profiles.map(() => new Backlog());
    this.spare = new Int32Array(problem.nodeCount);
  }

  generate(direction: Direction, list: Int32Array, mode: Int32Array, end: number, chooser?: ModeChooser): number {
    this.course = this.courses[direction];
    this.clear(direction, end);
    const { start, finish } = this;
    const { modeDuration } = this.problem;
    let span = 0;
    for (let rank = 0; rank < list.length; rank++) {
      const node = list[rank];
      chooser?.choose(this, node, mode);
      const length = modeDuration[mode[node]];
      let time = this.earliestStart(node, mode[node]);
      if (time < Infinity) this.reserve(mode[node], time);
      else {
        time = this.readyTime(node, length);
        this.unplaced += length;
      }
      start[node] = time;
      finish[node] = time + length;
      if (time + length > span) span = time + length;
    }
    return span;
  }

  earliestStart(node: number, mode: number): number {
    const { firstUse, useResource, useUnits, renewable, modeDuration } = this.problem;
    const length = modeDuration[mode];
    const begin = firstUse[mode];
    const end = firstUse[mode + 1];
    let time = this.readyTime(node, length);
    for (let use = begin, agreed = 0; agreed < end - begin; use = use + 1 === end ? begin : use + 1) {
      const resource = useResource[use];
      const fit = renewable[resource] ? this.fit(resource, time, length, useUnits[use]) : time;
      if (fit === Infinity) return fit;
      agreed = fit === time ? agreed + 1 : 1;
      time = fit;
    }
    return time;
  }

  protected sortFalling(list: Int32Array, key: Times, _span: number, sorted: Int32Array): void {
    sortFalling(list, key, sorted, this.spare);
  }

  private fit(resource: number, from: number, length: number, units: number): number {
    const profile = this.profiles[resource];
    const { resume } = this.backlogs[resource];
    if (from >= resume) return profile.earliestFit(from, length, units);
    return profile.shortageEnd(from, from + length, units) === from ? from : profile.earliestFit(resume, length, units);
  }

  private reserve(mode: number, time: number): void {
    const { firstUse, useResource, useUnits, renewable, modeDuration } = this.problem;
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
      const resource = useResource[use];
      if (!renewable[resource]) continue;
      this.profiles[resource].reserve(time, time + modeDuration[mode], useUnits[use]);
      this.backlogs[resource].record(time);
    }
  }

  private clear(direction: Direction, end: number): void {
    const { capacitySteps, capacity } = this.problem;
    this.unplaced = 0;
    for (let resource = 0; resource < capacity.length; resource++) {
      const steps = capacitySteps[resource];
      this.profiles[resource].reset(steps && direction === BACKWARD ? mirror(steps, end, capacity[resource]) : steps);
      this.backlogs[resource].reset();
    }
  }
}

/** The capacity as seen backward from `end`. Before the project's start it is the peak, so that everything fits. */
export function mirror({ time, capacity }: CapacitySteps, end: number, peak: number): CapacitySteps {
  const count = time.findLastIndex((moment) => moment < end) + 1;
  const mirrored = { time: new Float64Array(count + 1), capacity: new Float64Array(count + 1) };
  for (let step = 0; step < count; step++) {
    mirrored.capacity[count - 1 - step] = capacity[step];
    mirrored.time[count - step] = end - time[step];
  }
  mirrored.capacity[count] = peak;
  return mirrored;
}
