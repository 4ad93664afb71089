// The resource state for fixed demands with sequence-dependent transfer times (Krüger and Scholl, 2009; Poppenborg and
// Knust, 2016). A node fits at the earliest start at which some flow serves it together with all the nodes placed so far.
// The load of each resource, which knows nothing of travel, proposes a start cheaply; the hand-overs then confirm it or
// name the next time worth trying. A query is a few augmenting paths, each O(nodes) at worst.
import { DEPOT } from '@netplan/graph/internal/network';
import type { Arc } from '@netplan/resources/internal/network';
import type { Clock } from '../../model/clock';
import type { Instance } from '../../model/instance';
import { BACKWARD, type Direction } from '../../model/pass-links';
import type { ResourceState } from '../serial';
import { StepResources } from '../step-resources';
import { HandOvers, type PassTimes } from './hand-overs';
import type { TravelTable } from './travel-table';

/** Per pass. Where many tasks run at once and trips are long, the reroutings have no useful bound. */
const MAX_EFFORT = 50_000_000;

/** Ends a pass that would hold up its thread. The state is of no use afterwards. */
export class PassTooLong extends Error {}

export class TransferResources implements ResourceState {
  readonly clock: Clock;
  private readonly loads: StepResources;
  private readonly times: PassTimes;
  private readonly handOvers: HandOvers[];
  private isBackward = false;
  private effort = 0;
  /** The mode that has a successful trial open on each of its resources, or -1. */
  private tried = -1;

  /** For a plain instance. Every move in the tables must be allowed, and trips from the depot belong in the release times. */
  constructor(
    private readonly instance: Instance,
    tables: TravelTable[],
  ) {
    this.loads = new StepResources(instance);
    this.clock = this.loads.clock;
    this.times = { start: new Float64Array(instance.nodeCount + 1), finish: new Float64Array(instance.nodeCount + 1) };
    this.handOvers = tables.map((table, resource) => new HandOvers(table, instance.capacity[resource], this.times));
  }

  reset(direction: Direction, end: number): void {
    this.isBackward = direction === BACKWARD;
    this.effort = 0;
    this.tried = -1;
    this.loads.reset(direction, end);
    for (const flow of this.handOvers) flow.reset(this.isBackward);
  }

  earliestFit(node: number, mode: number, from: number): number {
    const { firstUse, useResource, useUnits, renewable } = this.instance;
    const begin = firstUse[mode];
    const end = firstUse[mode + 1];
    if (this.tried >= 0) this.undoTrials(this.tried);
    let time = this.propose(node, mode, from);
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
      time = this.propose(node, mode, fit);
    }
    this.tried = mode;
    return time;
  }

  /** Only for the fit that was found last, and never to give units back. */
  reserve(node: number, mode: number, start: number, finish: number): void {
    const { firstUse, useResource, renewable } = this.instance;
    this.tried = -1;
    this.loads.reserve(node, mode, start, finish, 1);
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) {
      if (renewable[useResource[use]]) this.effort += this.handOvers[useResource[use]].commit(node);
    }
    if (this.effort > MAX_EFFORT) throw new PassTooLong();
  }

  /** That of the last pass, read forward in time. */
  flow(): Arc[] {
    const arcs: Arc[] = [];
    this.handOvers.forEach((handOvers, resource) => {
      handOvers.forEachArc(DEPOT, (from, to, units) => {
        arcs.push(this.isBackward ? { resource, from: to, to: from, units } : { resource, from, to, units });
      });
    });
    return arcs;
  }

  private propose(node: number, mode: number, from: number): number {
    const start = this.loads.earliestFit(node, mode, from);
    this.times.start[node] = start;
    this.times.finish[node] = start + this.clock.work[mode];
    return start;
  }

  private undoTrials(mode: number): void {
    const { firstUse, useResource } = this.instance;
    for (let use = firstUse[mode]; use < firstUse[mode + 1]; use++) this.handOvers[useResource[use]].undo();
  }
}
