// A bound on every schedule that completes a partial one: the critical path through the nodes still to be placed, none
// of which starts before enough units are free, and for each resource the time to do all that is left.
import { clearlyLess } from '@netplan/graph/internal/core';
import { FROM_START, TO_FINISH } from '@netplan/graph/internal/network';
import { leastOverModes, unitsOf } from '../../bounds/usable-modes';
import { crewHeadsAndTails, effortOf, relax, roundUp } from '../bound';
import type { PartialSchedule } from '../generation/partial-schedule';

interface Need {
  resource: number;
  units: number;
  effort: number;
}

export class RemainingBound {
  private readonly needs: Need[][];
  private readonly release: Float64Array;
  private readonly shortest: Float64Array;
  private readonly tail: Float64Array;
  private readonly start: Float64Array;
  private readonly finish: Float64Array;
  /** Per resource, over the nodes still to be placed. */
  private readonly effort: Float64Array;
  private readonly leastHead: Float64Array;
  private readonly leastTail: Float64Array;

  constructor(
    private readonly schedule: PartialSchedule,
    usable: Uint8Array,
  ) {
    const { problem } = schedule;
    const { nodeCount, resourceCount, workResource, crews, renewable } = problem;
    this.release = relax(problem).release;
    ({ shortest: this.shortest, tail: this.tail } = crewHeadsAndTails(problem, this.release, usable));
    this.needs = Array.from({ length: nodeCount }, (_, node) =>
      Array.from({ length: resourceCount }, (_, resource) => {
        const fixed = leastOverModes(problem, usable, node, (mode) => unitsOf(problem, mode, resource));
        const units = workResource[node] === resource ? (crews.work[node]?.minUnits ?? 1) : fixed;
        return { resource, units, effort: effortOf(problem, usable, node, resource) };
      }).filter(({ resource, effort }) => renewable[resource] && effort > 0),
    );
    [this.start, this.finish] = [new Float64Array(nodeCount), new Float64Array(nodeCount)];
    [this.effort, this.leastHead, this.leastTail] = [0, 1, 2].map(() => new Float64Array(resourceCount));
  }

  /** Infinity if a deadline can no longer be met. */
  of(isPlaced: Uint8Array): number {
    const { schedule, start, finish, effort, leastHead, leastTail, tail } = this;
    const { problem, pools } = schedule;
    effort.fill(0);
    leastHead.fill(Infinity);
    leastTail.fill(Infinity);
    let bound = schedule.span;
    for (const node of problem.order) {
      if (isPlaced[node]) {
        start[node] = schedule.start[node];
        finish[node] = schedule.finish[node];
        continue;
      }
      this.timeNode(node);
      if (clearlyLess(problem.deadline[node], finish[node])) return Infinity;
      bound = Math.max(bound, finish[node]);
      for (const need of this.needs[node]) {
        effort[need.resource] += need.effort;
        leastHead[need.resource] = Math.min(leastHead[need.resource], start[node]);
        leastTail[need.resource] = Math.min(leastTail[need.resource], tail[node]);
      }
    }
    for (let resource = 0; resource < pools.length; resource++) {
      if (effort[resource] === 0) continue;
      bound = Math.max(bound, pools[resource].levelAfter(effort[resource], leastHead[resource]) + leastTail[resource]);
    }
    return roundUp(problem, bound);
  }

  private timeNode(node: number): void {
    const { pools, problem } = this.schedule;
    const { first, node: predecessor, type, lag } = problem.predecessors;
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
