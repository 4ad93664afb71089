// The parallel schedule generation scheme (parallel SGS; Kelley, 1963, and Brooks): time moves from one conflict to the
// next, and keeps what runs, what is free and which tasks join the front. Who starts is for the caller to say.
// O(log n) per task and O(1) per link.
//
// Nodes that hold no resource never join the front; they start as soon as their links allow. Where the units free right
// now do not tell enough, as with leads, calendars or changing capacities, a resource state over all time is asked too.
import { clearlyLess, MinHeap, toleranceAt } from '@netplan/graph/internal/core';
import { startGap } from '@netplan/graph/internal/network';
import { type Clock, createClock } from '../model/clock';
import type { CriticalPath } from '../model/critical-path';
import { hasSteadyCapacities, type Instance, isPlain, type Solution } from '../model/instance';
import { nodeModes } from '../model/modes';
import { Evaluator } from '../model/objective';
import { FORWARD, type PassLinks } from '../model/pass-links';
import type { Needs } from './needs';
import { serialPass } from './serial-pass';
import { StepResources } from './step-resources';

/** The least time that a link puts between two starts, over the links that leave the nodes which pass the test. */
function minGap({ nodeCount, successors }: Instance, duration: Float64Array, test: (node: number) => boolean): number {
  const { first, node: successor, type, lag } = successors;
  let min = Infinity;
  for (let node = 0; node < nodeCount; node++) {
    for (let link = test(node) ? first[node] : first[node + 1]; link < first[node + 1]; link++) {
      min = Math.min(min, startGap(type[link], lag[link], duration[node], duration[successor[link]]));
    }
  }
  return min;
}

export class ParallelSgs {
  time = 0;
  /** When the project would end if resources were unlimited from now on. */
  end: number;
  /** NaN until the node has started. */
  readonly start: Float64Array;
  readonly finish: Float64Array;
  readonly ready: Float64Array;
  /** Per resource, the units free now, with room for rounding. */
  readonly free: Float64Array;
  /** Per node, whether it could start now but for the resources. */
  readonly inFront: Uint8Array;
  /** Nodes that have joined the front, and resources that have gained units. The caller empties both. */
  readonly arrivals: number[] = [];
  readonly replenished: number[] = [];
  /** Whether a task always starts at the moment it is given its units, and never lets another in at that moment. */
  readonly startsAtOnce: boolean;

  /** Resources, by the time at which their units next change for another reason than a finish. */
  protected readonly changes = new MinHeap();
  /** Nodes that are out of the front until some time. */
  protected readonly sleeping = new MinHeap();
  private unstarted: number;
  /** Per node, whether it was ready before its turn came, through a lead. It may then start in the past. */
  private readonly isOverdue: Uint8Array;
  /** Started nodes that hold resources, by finish. */
  private readonly running = new MinHeap();
  private readonly openLinks: Int32Array;
  private readonly unblocked: number[] = [];
  private readonly longestTails = new MinHeap();
  private readonly capacityStep: Int32Array;
  private readonly links: PassLinks;
  private readonly clock: Clock;
  private readonly resources?: StepResources;

  /** `mode` is numbered through the instance. */
  constructor(
    readonly instance: Instance,
    readonly mode: Int32Array,
    readonly timing: CriticalPath,
    readonly needs: Needs,
  ) {
    const { nodeCount, capacity, capacitySteps, predecessors, release, crews } = instance;
    this.end = timing.criticalPath;
    this.unstarted = nodeCount;
    this.start = new Float64Array(nodeCount).fill(NaN);
    [this.finish, this.ready] = [0, 1].map(() => new Float64Array(nodeCount));
    [this.inFront, this.isOverdue] = [0, 1].map(() => new Uint8Array(nodeCount));
    this.free = capacity.map((peak, resource) => (capacitySteps[resource]?.capacity[0] ?? peak) + toleranceAt(peak));
    this.capacityStep = new Int32Array(capacity.length);
    const isSimple =
      isPlain(instance) && hasSteadyCapacities(instance) && minGap(instance, timing.duration, () => true) >= 0;
    this.startsAtOnce =
      isSimple && !crews && minGap(instance, timing.duration, (node) => needs.holdsUnits[node] === 1) > 0;
    if (!isSimple && !crews) this.resources = new StepResources(instance);
    this.resources?.reset(FORWARD, 0);
    this.clock = this.resources?.clock ?? createClock(instance);
    this.clock.begin(FORWARD, 0, mode);
    this.links = { ...predecessors, plainEnd: predecessors.first, plain: false, release };
    this.openLinks = predecessors.first.slice(1).map((last, node) => last - predecessors.first[node]);
  }

  /** Forms the first front. */
  open(): this {
    this.instance.capacitySteps.forEach((steps, resource) => {
      if (steps !== undefined) this.changes.push(resource, steps.time[1]);
    });
    for (let node = 0; node < this.openLinks.length; node++) if (this.openLinks[node] === 0) this.unblocked.push(node);
    this.admitUnblocked();
    return this;
  }

  get isComplete(): boolean {
    return this.unstarted === 0;
  }

  /** When units next come free, or may. */
  get nextRelease(): number {
    return Math.min(this.running.topKey, this.changes.topKey);
  }

  /** Moves on to the next moment at which a task may start. Returns false if there is none. */
  advance(): boolean {
    const { running, sleeping, changes, longestTails, start } = this;
    const next = Math.min(this.nextRelease, sleeping.topKey);
    if (this.isComplete || next === Infinity) return false;
    this.time = this.clock.nextWork(next);
    const now = this.time + toleranceAt(this.time);
    while (running.topKey <= now) this.shiftUnits(running.pop(), 1);
    while (changes.topKey <= now) this.changeUnits(changes.pop());
    while (sleeping.topKey <= now) this.joinFront(sleeping.pop());
    while (longestTails.size > 0 && !Number.isNaN(start[longestTails.topItem])) longestTails.pop();
    this.end = Math.max(this.end, this.time - longestTails.topKey);
    return true;
  }

  /** A need of the node that the free units do not cover, or -1. */
  unmetNeed(node: number, free: Float64Array = this.free): number {
    const { first, resource, units } = this.needs;
    for (let need = first[node]; need < first[node + 1]; need++) if (units[need] > free[resource[need]]) return need;
    return -1;
  }

  /**
   * Takes a node without unmet needs out of the front and starts it. If it cannot start now after all, it joins the front
   * again when it can. Returns whether it holds its units now, and neither waits nor lies in the past.
   */
  begin(node: number): boolean {
    this.inFront[node] = 0;
    if (!this.place(node)) return false;
    const isRunning = this.start[node] === this.time || clearlyLess(this.time, this.finish[node]);
    if (isRunning) this.hold(node);
    this.noteStarted(node);
    this.admitUnblocked();
    return isRunning;
  }

  /**
   * Undefined if the pass left a task out or missed a deadline. Limits that look back are kept by a serial pass in its
   * order.
   */
  solution(): Solution | undefined {
    const { instance, start, finish, mode } = this;
    if (!this.isComplete) return undefined;
    if (instance.backLinks.length + instance.noWait.length > 0)
      return serialPass(instance, start, nodeModes(instance, mode));
    const isLate = instance.deadline.some((time, node) => clearlyLess(time, finish[node]));
    return isLate ? undefined : new Evaluator(instance).solution(start, finish, mode);
  }

  /** Gives a node its times, or sends it to sleep and returns false. */
  protected place(node: number): boolean {
    const { time, resources, clock } = this;
    const mode = this.mode[node];
    let start = this.needs.holdsUnits[node] && !this.isOverdue[node] ? time : this.ready[node];
    if (resources !== undefined && this.needs.holdsUnits[node]) {
      clock.open(this.links, node, this.start, this.finish);
      start = resources.earliestFit(node, mode, start);
      if (clearlyLess(time, start)) {
        this.sleeping.push(node, start);
        return false;
      }
      resources.reserve(node, mode, start, clock.finishOf(mode, start), 1);
    }
    this.start[node] = start;
    this.finish[node] = clock.finishOf(mode, start);
    return true;
  }

  protected hold(node: number): void {
    this.shiftUnits(node, -1);
    this.running.push(node, this.finish[node]);
  }

  protected changeUnits(resource: number): void {
    const steps = this.instance.capacitySteps[resource];
    if (steps === undefined) return;
    const step = ++this.capacityStep[resource];
    this.free[resource] += steps.capacity[step] - steps.capacity[step - 1];
    this.replenished.push(resource);
    if (step + 1 < steps.time.length) this.changes.push(resource, steps.time[step + 1]);
  }

  private shiftUnits(node: number, sign: 1 | -1): void {
    const { first, resource, units } = this.needs;
    for (let need = first[node]; need < first[node + 1]; need++) {
      this.free[resource[need]] += sign * units[need];
      if (sign > 0) this.replenished.push(resource[need]);
    }
  }

  private noteStarted(node: number): void {
    const { first, node: successor } = this.instance.successors;
    this.unstarted--;
    this.end = Math.max(this.end, this.start[node] + this.timing.tail[node]);
    for (let link = first[node]; link < first[node + 1]; link++) {
      if (--this.openLinks[successor[link]] === 0) this.unblocked.push(successor[link]);
    }
  }

  private admitUnblocked(): void {
    const { unblocked, ready, time, clock } = this;
    const tolerance = toleranceAt(time);
    for (let node = unblocked.pop(); node !== undefined; node = unblocked.pop()) {
      clock.open(this.links, node, this.start, this.finish);
      ready[node] = clock.startFrom(this.mode[node], 0);
      this.isOverdue[node] = Number(ready[node] < time - tolerance);
      if (!this.needs.holdsUnits[node]) {
        this.place(node);
        this.noteStarted(node);
      } else if (ready[node] > time + tolerance) this.sleeping.push(node, ready[node]);
      else this.joinFront(node);
    }
  }

  private joinFront(node: number): void {
    this.inFront[node] = 1;
    this.arrivals.push(node);
    if (!this.isOverdue[node]) this.longestTails.push(node, -this.timing.tail[node]);
  }
}
