// Serial generation for fixed demands with travel between tasks. Each node takes the earliest start at which some flow
// serves it together with all the nodes placed so far. The load of each resource, which knows nothing of travel,
// proposes a start cheaply; the hand-overs then confirm it or name the next time worth trying.
import { type Arc, DEPOT } from '@netplan/resources/internal/network';
import type { Problem } from '../../model/problem';
import { BACKWARD, type Direction, type Times } from '../../search/course';
import { Kernel, type ModeChooser } from '../../search/kernel';
import { sortFalling } from '../../search/merge-sort';
import { StepProfile } from '../../search/step-profile';
import { HandOvers } from './hand-overs';
import type { TravelTable } from './travel-table';

/** Per pass. Where many tasks run at once and trips are long, the reroutings have no useful bound. */
const MOST_EFFORT = 50_000_000;

/** Ends a pass that would hold up its thread. The kernel is of no use afterwards. */
export class PassTooLong extends Error {}

export class TransferKernel extends Kernel {
  readonly start: Float64Array;
  readonly finish: Float64Array;
  private readonly profiles: StepProfile[];
  private readonly handOvers: HandOvers[];
  private readonly spare: Int32Array;
  private isBackward = false;

  /** Every move in the tables must be allowed. The trips from the depot belong in the problem's release times. */
  constructor(problem: Problem, tables: TravelTable[]) {
    super(problem);
    this.start = new Float64Array(problem.nodeCount + 1);
    this.finish = new Float64Array(problem.nodeCount + 1);
    this.profiles = Array.from(problem.capacity, (capacity) => new StepProfile(capacity));
    const times = { start: this.start, finish: this.finish };
    this.handOvers = tables.map((table, resource) => new HandOvers(table, problem.capacity[resource], times));
    this.spare = new Int32Array(problem.nodeCount);
  }

  generate(direction: Direction, list: Int32Array, mode: Int32Array, _end: number, chooser?: ModeChooser): number {
    const { firstUse, useResource, useUnits, renewable } = this.problem;
    const { start, finish, profiles, handOvers } = this;
    this.course = this.courses[direction];
    this.isBackward = direction === BACKWARD;
    for (const profile of profiles) profile.reset();
    for (const flow of handOvers) flow.reset(this.isBackward);
    let span = 0;
    let effort = 0;
    for (let rank = 0; rank < list.length; rank++) {
      const node = list[rank];
      chooser?.choose(this, node, mode);
      this.findStart(node, mode[node]);
      for (let use = firstUse[mode[node]], end = firstUse[mode[node] + 1]; use < end; use++) {
        const resource = useResource[use];
        if (!renewable[resource]) continue;
        effort += handOvers[resource].commit(node);
        profiles[resource].reserve(start[node], finish[node], useUnits[use]);
      }
      if (effort > MOST_EFFORT) throw new PassTooLong();
      if (finish[node] > span) span = finish[node];
    }
    return span;
  }

  earliestStart(node: number, mode: number): number {
    this.findStart(node, mode);
    this.undoTrials(mode);
    return this.start[node];
  }

  /** The flow of the last pass, read forward in time. */
  flow(): Arc[] {
    const arcs: Arc[] = [];
    this.handOvers.forEach((handOvers, resource) => {
      handOvers.forEachArc(DEPOT, (from, to, units) => {
        arcs.push(this.isBackward ? { resource, from: to, to: from, units } : { resource, from, to, units });
      });
    });
    return arcs;
  }

  protected sortFalling(list: Int32Array, key: Times, _span: number, sorted: Int32Array): void {
    sortFalling(list, key, sorted, this.spare);
  }

  /** Sets the node's times, and leaves a successful trial open on each of its resources. */
  private findStart(node: number, mode: number): void {
    const { firstUse, useResource, useUnits, renewable, modeDuration } = this.problem;
    const length = modeDuration[mode];
    const begin = firstUse[mode];
    const end = firstUse[mode + 1];
    let time = this.fitLoads(mode, this.readyTime(node, length));
    this.start[node] = time;
    this.finish[node] = time + length;
    // After a refusal the same resource is asked first, as it is the likeliest to refuse again.
    for (let use = begin, agreed = 0; agreed < end - begin; ) {
      const resource = useResource[use];
      const fit = renewable[resource] ? this.handOvers[resource].trial(node, useUnits[use]) : time;
      if (fit === time) {
        agreed++;
        use = use + 1 === end ? begin : use + 1;
        continue;
      }
      if (agreed > 0) this.undoTrials(mode);
      agreed = 0;
      time = this.fitLoads(mode, fit);
      this.start[node] = time;
      this.finish[node] = time + length;
    }
  }

  private fitLoads(mode: number, from: number): number {
    const { firstUse, useResource, useUnits, renewable, modeDuration } = this.problem;
    const begin = firstUse[mode];
    const end = firstUse[mode + 1];
    let time = from;
    for (let use = begin, agreed = 0; agreed < end - begin; use = use + 1 === end ? begin : use + 1) {
      const resource = useResource[use];
      const fit = renewable[resource]
        ? this.profiles[resource].earliestFit(time, modeDuration[mode], useUnits[use])
        : time;
      agreed = fit === time ? agreed + 1 : 1;
      time = fit;
    }
    return time;
  }

  private undoTrials(mode: number): void {
    const { firstUse, useResource } = this.problem;
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) this.handOvers[useResource[use]].undo();
  }
}
