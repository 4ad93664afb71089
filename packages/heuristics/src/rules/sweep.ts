// The state of front-by-front generation (the parallel scheme of Kelley and Brooks): the clock, what runs, what is free
// and which tasks join the front. Who starts is for the caller to say. O(log n) per task and O(1) per link.
//
// Nodes that hold no resource never join the front; they start as soon as their links allow. Where capacities change or
// a lead lets a task start before its predecessor, the units free right now do not tell enough, so profiles over all
// time are kept as well.
import { MinHeap, toleranceAt } from '@netplan/graph/internal/core';
import { startGap } from '@netplan/graph/internal/network';
import type { Problem } from '../model/problem';
import { emptyProfiles } from '../model/profiles';
import type { StepProfile } from '../search/step-profile';
import type { Needs } from './needs';
import type { Timing } from './timing';

/** The least time that a link puts between two starts, over the links that leave the nodes which pass the test. */
function leastGap({ nodeCount, successors }: Problem, duration: Float64Array, test: (node: number) => boolean): number {
  const { first, node: successor, type, lag } = successors;
  let least = Infinity;
  for (let node = 0; node < nodeCount; node++) {
    for (let link = test(node) ? first[node] : first[node + 1]; link < first[node + 1]; link++) {
      least = Math.min(least, startGap(type[link], lag[link], duration[node], duration[successor[link]]));
    }
  }
  return least;
}

export class Sweep {
  time = 0;
  /** When the project would end if resources were unlimited from now on. */
  end: number;
  /** NaN until the node has started. */
  readonly start: Float64Array;
  readonly ready: Float64Array;
  /** Per resource, the units free now, with room for rounding. */
  readonly free: Float64Array;
  /** Per node, whether it could start now but for the resources. */
  readonly inFront: Uint8Array;
  /** Nodes that have joined the front, and resources that have gained units. The caller empties both. */
  readonly arrivals: number[] = [];
  readonly replenished: number[] = [];
  /** Whether a task always starts at the moment it is given its units, and never lets another in at that moment. */
  readonly isPlain: boolean;

  private unstarted: number;
  /** Per node, whether it was ready before its turn came, through a lead. It may then start in the past. */
  private readonly isOverdue: Uint8Array;
  /** Started nodes that hold resources, by finish. */
  private readonly running = new MinHeap();
  private readonly openLinks: Int32Array;
  private readonly unblocked: number[] = [];
  private readonly sleeping = new MinHeap();
  private readonly longestTails = new MinHeap();
  private readonly capacityChanges = new MinHeap();
  private readonly capacityStep: Int32Array;
  private readonly profiles?: StepProfile[];

  constructor(
    readonly problem: Problem,
    readonly timing: Timing,
    readonly needs: Needs,
  ) {
    const { nodeCount, capacity, capacitySteps, predecessors } = problem;
    this.end = timing.criticalPath;
    this.unstarted = nodeCount;
    this.start = new Float64Array(nodeCount).fill(NaN);
    this.ready = problem.release.slice();
    this.inFront = new Uint8Array(nodeCount);
    this.isOverdue = new Uint8Array(nodeCount);
    this.free = capacity.map((peak, resource) => (capacitySteps[resource]?.capacity[0] ?? peak) + toleranceAt(peak));
    this.capacityStep = new Int32Array(capacity.length);
    capacitySteps.forEach((steps, resource) => {
      if (steps !== undefined) this.capacityChanges.push(resource, steps.time[1]);
    });
    const hasLeads = leastGap(problem, timing.duration, () => true) < 0;
    if (hasLeads || this.capacityChanges.size > 0) this.profiles = emptyProfiles(problem);
    const holdsUnits = (node: number): boolean => needs.first[node] < needs.first[node + 1];
    this.isPlain = this.profiles === undefined && leastGap(problem, timing.duration, holdsUnits) > 0;

    this.openLinks = predecessors.first.slice(1).map((last, node) => last - predecessors.first[node]);
    for (let node = 0; node < nodeCount; node++) if (this.openLinks[node] === 0) this.unblocked.push(node);
    this.admitUnblocked();
  }

  get isComplete(): boolean {
    return this.unstarted === 0;
  }

  /** When units next come free, or may. */
  get nextRelief(): number {
    return Math.min(this.running.topKey, this.capacityChanges.topKey);
  }

  /** Moves on to the next moment at which a task may start. Returns false if there is none. */
  advance(): boolean {
    const { running, sleeping, capacityChanges, longestTails, start } = this;
    const next = Math.min(this.nextRelief, sleeping.topKey);
    if (this.isComplete || next === Infinity) return false;
    this.time = next;
    const now = next + toleranceAt(next);
    while (running.topKey <= now) this.release(running.pop());
    while (capacityChanges.topKey <= now) this.changeCapacity(capacityChanges.pop());
    while (sleeping.topKey <= now) this.joinFront(sleeping.pop());
    while (longestTails.size > 0 && !Number.isNaN(start[longestTails.topItem])) longestTails.pop();
    this.end = Math.max(this.end, next - longestTails.topKey);
    return true;
  }

  /** A need of the node that the free units do not cover, or -1. */
  unmetNeed(node: number, free: Float64Array = this.free): number {
    const { first, resource, units } = this.needs;
    for (let need = first[node]; need < first[node + 1]; need++) if (units[need] > free[resource[need]]) return need;
    return -1;
  }

  /**
   * Takes a node without unmet needs out of the front and starts it. If a capacity would drop from under it, it joins
   * the front again when that is over. Returns whether it holds its units now, and neither waits nor lies in the past.
   */
  begin(node: number): boolean {
    const { time, profiles } = this;
    this.inFront[node] = 0;
    const start = profiles === undefined ? time : this.earliestFit(profiles, node);
    if (start > time + toleranceAt(time)) {
      this.sleeping.push(node, start);
      return false;
    }
    const isRunning = this.hold(node, start);
    this.place(node, start);
    this.admitUnblocked();
    return isRunning;
  }

  private earliestFit(profiles: StepProfile[], node: number): number {
    const { first, resource, units } = this.needs;
    const duration = this.timing.duration[node];
    let start = this.isOverdue[node] ? this.ready[node] : this.time;
    for (let tried = -Infinity; tried < start && start < Infinity; ) {
      tried = start;
      for (let need = first[node]; need < first[node + 1]; need++) {
        start = profiles[resource[need]].earliestFit(start, duration, units[need]);
      }
    }
    return start;
  }

  private hold(node: number, start: number): boolean {
    const { first, resource, units } = this.needs;
    const finish = start + this.timing.duration[node];
    const isRunning = start === this.time || finish > this.time + toleranceAt(this.time);
    for (let need = first[node]; need < first[node + 1]; need++) {
      this.profiles?.[resource[need]].reserve(start, finish, units[need]);
      if (isRunning) this.free[resource[need]] -= units[need];
    }
    if (isRunning) this.running.push(node, finish);
    return isRunning;
  }

  private release(node: number): void {
    const { first, resource, units } = this.needs;
    for (let need = first[node]; need < first[node + 1]; need++) {
      this.free[resource[need]] += units[need];
      this.replenished.push(resource[need]);
    }
  }

  private changeCapacity(resource: number): void {
    const steps = this.problem.capacitySteps[resource];
    if (steps === undefined) return;
    const step = ++this.capacityStep[resource];
    this.free[resource] += steps.capacity[step] - steps.capacity[step - 1];
    this.replenished.push(resource);
    if (step + 1 < steps.time.length) this.capacityChanges.push(resource, steps.time[step + 1]);
  }

  private place(node: number, start: number): void {
    const { first, node: successor, type, lag } = this.problem.successors;
    const { duration, tail } = this.timing;
    const { ready, openLinks } = this;
    this.start[node] = start;
    this.unstarted--;
    this.end = Math.max(this.end, start + tail[node]);
    for (let link = first[node]; link < first[node + 1]; link++) {
      const after = successor[link];
      ready[after] = Math.max(ready[after], start + startGap(type[link], lag[link], duration[node], duration[after]));
      if (--openLinks[after] === 0) this.unblocked.push(after);
    }
  }

  private admitUnblocked(): void {
    const { unblocked, ready, time } = this;
    const { first } = this.needs;
    const tolerance = toleranceAt(time);
    for (let node = unblocked.pop(); node !== undefined; node = unblocked.pop()) {
      this.isOverdue[node] = Number(ready[node] < time - tolerance);
      if (first[node] === first[node + 1]) this.place(node, ready[node]);
      else if (ready[node] > time + tolerance) this.sleeping.push(node, ready[node]);
      else this.joinFront(node);
    }
  }

  private joinFront(node: number): void {
    this.inFront[node] = 1;
    this.arrivals.push(node);
    if (!this.isOverdue[node]) this.longestTails.push(node, -this.timing.tail[node]);
  }
}
