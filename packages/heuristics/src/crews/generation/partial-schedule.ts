// A schedule and its flow as they grow. A node is opened, takes units from the pools, and is closed, which gives it the
// earliest times that its links and those units allow. Units only ever go on to later nodes, so the flow cannot
// deadlock, and evaluating it gives these same times.
import { clearlyLess } from '@netplan/graph/internal/core';
import { FROM_START, TO_FINISH } from '@netplan/graph/internal/network';
import { type Arc, Crew, DEPOT, travelTime } from '@netplan/resources/internal/network';
import { type CrewProblem, type CrewSolution, visitorsByResource } from '../problem';
import { Pool } from './pool';
import { addSpending, excessOf } from './spending';

/** All that closing a node changes, other than that node's own times. */
export interface Standing {
  pools: Pool[];
  /** Per resource; 0 for a renewable one. */
  spent: Float64Array;
  arcCount: number;
  span: number;
  lateness: number;
  forbiddenMoves: number;
}

export class PartialSchedule implements Standing {
  readonly start: Float64Array;
  readonly finish: Float64Array;
  /** Per node, counted from 0 within the node. */
  readonly mode: Int32Array;
  readonly pools: Pool[];
  readonly spent: Float64Array;
  arcCount = 0;
  span = 0;
  lateness = 0;
  /** A forbidden move takes no time here, so that a search can work its way out of it. */
  forbiddenMoves = 0;
  /** The earliest start and the earliest finish that the links and release time of the open node allow. */
  ready = 0;
  due = 0;
  /** The first `arcCount` are in use; the objects are used again by later passes. */
  readonly arcs: Arc[] = [];
  private node = 0;
  private firstArc = 0;
  private fixedArrival = 0;
  private readonly crew = new Crew();

  constructor(readonly problem: CrewProblem) {
    const { nodeCount, capacity, workResource } = problem;
    const worked = new Set(workResource);
    const { useResource, useUnits } = problem.crews.demands;
    const shared = new Set(useResource.filter((_, use) => !Number.isInteger(useUnits[use])));
    this.start = new Float64Array(nodeCount);
    this.finish = new Float64Array(nodeCount);
    this.mode = new Int32Array(nodeCount);
    this.spent = new Float64Array(capacity.length);
    this.pools = visitorsByResource(problem).map((visitors, resource) => {
      const units = worked.has(resource) && !shared.has(resource) ? Math.floor(capacity[resource]) : capacity[resource];
      return new Pool(units, visitors.length + 1);
    });
  }

  reset(): void {
    for (const pool of this.pools) pool.reset();
    this.spent.fill(0);
    this.arcCount = 0;
    this.span = 0;
    this.lateness = 0;
    this.forbiddenMoves = 0;
  }

  /** Room for `save`. */
  newStanding(): Standing {
    const pools = this.pools.map(({ capacity, holder }) => new Pool(capacity, holder.length));
    return { pools, spent: this.spent.slice(), arcCount: 0, span: 0, lateness: 0, forbiddenMoves: 0 };
  }

  save(standing: Standing): void {
    copyStanding(this, standing);
  }

  /** Takes back every node that was closed since the standing was saved. */
  restore(standing: Standing): void {
    copyStanding(standing, this);
  }

  /** The node's predecessors must be closed. */
  open(node: number, mode: number): void {
    const { first, node: predecessor, type, lag } = this.problem.predecessors;
    this.node = node;
    this.mode[node] = mode;
    this.firstArc = this.arcCount;
    this.fixedArrival = 0;
    this.crew.clear();
    this.ready = this.problem.release[node];
    this.due = 0;
    for (let link = first[node], end = first[node + 1]; link < end; link++) {
      const time = (type[link] & FROM_START ? this.start : this.finish)[predecessor[link]] + lag[link];
      if (type[link] & TO_FINISH) this.due = Math.max(this.due, time);
      else this.ready = Math.max(this.ready, time);
    }
  }

  /** Sends units of a group to the open node. A resource's groups are taken together, and each at most once. */
  take(resource: number, group: number, units: number): void {
    const pool = this.pools[resource];
    const from = pool.holder[group];
    const travel = travelTime(this.problem.crews.movements[resource], from, this.node);
    if (travel === Infinity) this.forbiddenMoves++;
    const arrival = pool.freeAt[group] + (travel === Infinity ? 0 : travel);
    pool.take(group, units);
    if (this.problem.workResource[this.node] === resource) this.crew.add(arrival, units);
    else this.fixedArrival = Math.max(this.fixedArrival, arrival);
    if (this.arcCount === this.arcs.length) this.arcs.push({ resource, from, to: this.node, units });
    const arc = this.arcs[this.arcCount++];
    arc.resource = resource;
    arc.from = from;
    arc.to = this.node;
    arc.units = units;
  }

  close(): void {
    const { node, crew, problem, arcs } = this;
    const mode = problem.firstMode[node] + this.mode[node];
    const work = problem.crews.work[node];
    const ready = Math.max(this.ready, this.fixedArrival);
    if (work !== undefined) crew.schedule(work, problem.crews.crewRule, ready, this.due);
    const start = work === undefined ? Math.max(ready, this.due - problem.modeDuration[mode]) : crew.start;
    const finish = work === undefined ? start + problem.modeDuration[mode] : crew.finish;
    this.start[node] = start;
    this.finish[node] = finish;
    this.span = Math.max(this.span, finish);
    if (clearlyLess(problem.deadline[node], finish)) this.lateness += finish - problem.deadline[node];
    for (let arc = this.firstArc; arc < this.arcCount; ) {
      const { resource } = arcs[arc];
      let units = 0;
      for (; arc < this.arcCount && arcs[arc].resource === resource; arc++) units += arcs[arc].units;
      const release = problem.workResource[node] === resource ? Math.max(finish, crew.lastArrival) : finish;
      this.pools[resource].add(node, units, release);
    }
    addSpending(this.spent, problem, node, this.mode[node], 1);
  }

  /** Over the non-renewable resources, each as a share of its capacity, if `later` is yet to be spent. */
  overspending(later?: Float64Array): number {
    return excessOf(this.problem, this.spent, later);
  }

  /** The groups that may not go to their end depot from where they are. */
  get strandedGroups(): number {
    let stranded = 0;
    for (let resource = 0; resource < this.pools.length; resource++) {
      const { holder, count } = this.pools[resource];
      const movement = this.problem.crews.movements[resource];
      for (let group = 0; group < count; group++) {
        if (travelTime(movement, holder[group], DEPOT) === Infinity) stranded++;
      }
    }
    return stranded;
  }

  /** Once every node is closed: the schedule, unless it breaks a limit. */
  solution(): CrewSolution | undefined {
    if (this.lateness + this.forbiddenMoves + this.overspending() + this.strandedGroups > 0 || !(this.span < Infinity))
      return undefined;
    const flow = this.arcs.slice(0, this.arcCount).map((arc) => ({ ...arc }));
    this.pools.forEach(({ holder, units, count }, resource) => {
      for (let group = 0; group < count; group++) {
        if (holder[group] !== DEPOT) flow.push({ resource, from: holder[group], to: DEPOT, units: units[group] });
      }
    });
    return {
      duration: this.span,
      start: this.start.slice(),
      finish: this.finish.slice(),
      mode: this.mode.slice(),
      flow,
    };
  }
}

function copyStanding(from: Standing, to: Standing): void {
  for (let resource = 0; resource < from.pools.length; resource++) {
    to.pools[resource].copyFrom(from.pools[resource]);
    to.spent[resource] = from.spent[resource];
  }
  to.arcCount = from.arcCount;
  to.span = from.span;
  to.lateness = from.lateness;
  to.forbiddenMoves = from.forbiddenMoves;
}
