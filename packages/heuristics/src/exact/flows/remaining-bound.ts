// A bound on every schedule that completes a partial one: the critical path through the nodes still to be placed, none
// of which starts before enough units are free, and for each resource the time to do all that is left.
import { clearlyLess } from '@netplan/graph/internal/core';
import { FROM_START, TO_FINISH } from '@netplan/graph/internal/network';
import { crewHeadsAndTails, effortOf, roundUp } from '../../bounds/crew-bound';
import { relax } from '../../bounds/relaxation';
import { cheapestFirst } from '../../model/modes';
import { minOverModes, unitsOf } from '../../model/usable-modes';
import type { PartialSchedule } from '../../sgs/crews/partial-schedule';

interface Need {
  resource: number;
  units: number;
  effort: number;
}

export class RemainingBound {
  private readonly needs: Need[][];
  private readonly cheapest: Int32Array;
  private readonly modes: Int32Array;
  private readonly release: Float64Array;
  private readonly shortest: Float64Array;
  private readonly tail: Float64Array;
  private readonly start: Float64Array;
  private readonly finish: Float64Array;
  /** Per resource, over the nodes still to be placed. */
  private readonly effort: Float64Array;
  private readonly minHead: Float64Array;
  private readonly minTail: Float64Array;

  constructor(
    private readonly schedule: PartialSchedule,
    usable: Uint8Array,
  ) {
    const { instance } = schedule;
    const { nodeCount, resourceCount, workResource, crews, renewable } = instance;
    this.cheapest = Int32Array.from(cheapestFirst(instance), ([mode]) => mode);
    this.modes = this.cheapest.slice();
    this.release = relax(instance).release;
    ({ shortest: this.shortest, tail: this.tail } = crewHeadsAndTails(instance, this.release, usable));
    this.needs = Array.from({ length: nodeCount }, (_, node) =>
      Array.from({ length: resourceCount }, (_, resource) => {
        const fixed = minOverModes(instance, usable, node, (mode) => unitsOf(instance, mode, resource));
        const units = workResource[node] === resource ? (crews.work[node]?.minUnits ?? 1) : fixed;
        return { resource, units, effort: effortOf(instance, usable, node, resource) };
      }).filter(({ resource, effort }) => renewable[resource] && effort > 0),
    );
    [this.start, this.finish] = [new Float64Array(nodeCount), new Float64Array(nodeCount)];
    [this.effort, this.minHead, this.minTail] = [0, 1, 2].map(() => new Float64Array(resourceCount));
  }

  /** On the value; Infinity if a deadline can no longer be met. */
  of(isPlaced: Uint8Array): number {
    const { instance, evaluator, makespan, mode } = this.schedule;
    for (let node = 0; node < mode.length; node++) this.modes[node] = isPlaced[node] ? mode[node] : this.cheapest[node];
    return evaluator.value(instance.calendars === undefined ? this.makespan(isPlaced) : makespan, this.modes);
  }

  private makespan(isPlaced: Uint8Array): number {
    const { schedule, start, finish, effort, minHead, minTail, tail } = this;
    const { instance, pools } = schedule;
    effort.fill(0);
    minHead.fill(Infinity);
    minTail.fill(Infinity);
    let bound = schedule.makespan;
    for (const node of instance.order) {
      if (isPlaced[node]) {
        start[node] = schedule.start[node];
        finish[node] = schedule.finish[node];
        continue;
      }
      this.timeNode(node);
      if (clearlyLess(instance.deadline[node], finish[node])) return Infinity;
      bound = Math.max(bound, finish[node]);
      for (const need of this.needs[node]) {
        effort[need.resource] += need.effort;
        minHead[need.resource] = Math.min(minHead[need.resource], start[node]);
        minTail[need.resource] = Math.min(minTail[need.resource], tail[node]);
      }
    }
    for (let resource = 0; resource < pools.length; resource++) {
      if (effort[resource] === 0) continue;
      bound = Math.max(bound, pools[resource].levelAfter(effort[resource], minHead[resource]) + minTail[resource]);
    }
    return roundUp(instance, bound);
  }

  private timeNode(node: number): void {
    const { pools, instance } = this.schedule;
    const { first, node: predecessor, type, lag } = instance.predecessors;
    let start = this.release[node];
    let finish = 0;
    for (let link = first[node]; link < first[node + 1]; link++) {
      const time = (type[link] & FROM_START ? this.start : this.finish)[predecessor[link]] + lag[link];
      if (type[link] & TO_FINISH) finish = Math.max(finish, time);
      else start = Math.max(start, time);
    }
    for (const { resource, units } of this.needs[node]) start = Math.max(start, pools[resource].timeFor(units));
    for (const { resource, effort } of this.needs[node])
      finish = Math.max(finish, pools[resource].levelAfter(effort, start));
    this.start[node] = start;
    this.finish[node] = Math.max(finish, start + this.shortest[node]);
  }
}
