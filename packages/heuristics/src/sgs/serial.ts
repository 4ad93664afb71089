// The serial schedule generation scheme (serial SGS; Kelley, 1963): nodes are taken in the order of an activity list, and
// each starts as early as its links and the resources left by earlier ones allow. It is written over a clock and a
// resource state. A pass is O(links) plus one query of the resources per node.
import { clearlyLess } from '@netplan/graph/internal/core';
import type { Clock } from '../model/clock';
import type { Instance, Solution } from '../model/instance';
import {
  BACKWARD,
  buildPassLinks,
  type Direction,
  type PassLinks,
  raiseAlongLinks,
  releaseBackward,
  type Times,
} from '../model/pass-links';
import { countFalling, mergeFalling } from './sorting';

/** Up to this makespan, a counting sort is the faster. */
const COUNTED_TIMES_PER_NODE = 64;
const MAX_COUNTED_TIMES = 2 ** 17;

/** What the nodes placed so far leave of the renewable resources. Modes are numbered through the whole instance. */
export interface ResourceState {
  readonly clock: Clock;
  /** Frees everything. Backward, time runs from `end`. */
  reset(direction: Direction, end: number): void;
  /** The first start, not before `time`, at which the node that is open on the clock gets its units; Infinity if none. */
  earliestFit(node: number, mode: number, time: number): number;
  /** Takes the units, or with a `sign` of -1 gives them back. */
  reserve(node: number, mode: number, start: number, finish: number, sign: 1 | -1): void;
  /** Who goes where, if that is part of the state. */
  flow?(): Solution['flow'];
}

/** May give a node another mode just before a pass places it. */
export interface ModeChooser {
  choose(sgs: SerialSgs, node: number, mode: Int32Array): void;
}

export class SerialSgs {
  readonly passLinks: [PassLinks, PassLinks];
  readonly clock: Clock;
  /** Per node, in the time of the last pass. */
  start: Times;
  finish: Times;
  /** The time by which the last pass fell short, deadlines apart: tasks without room, and back links that it broke. */
  breach = 0;
  protected links: PassLinks;
  private readonly due: Int32Array;
  private readonly spare: Int32Array;
  private readonly tally: Int32Array;

  constructor(
    protected readonly instance: Instance,
    readonly resources: ResourceState,
  ) {
    this.passLinks = buildPassLinks(instance);
    this.links = this.passLinks[0];
    this.clock = resources.clock;
    this.start = new Float64Array(instance.nodeCount);
    this.finish = new Float64Array(instance.nodeCount);
    this.due = instance.order.filter((node) => instance.deadline[node] < Infinity);
    this.spare = new Int32Array(instance.nodeCount);
    this.tally = new Int32Array(Math.min(MAX_COUNTED_TIMES, COUNTED_TIMES_PER_NODE * instance.nodeCount));
  }

  /**
   * Schedules the nodes of `list`, in which every node follows those it waits for in this direction, and returns the
   * makespan. Backward, time runs from `end`.
   */
  generate(direction: Direction, list: Int32Array, mode: Int32Array, end: number, chooser?: ModeChooser): number {
    const { clock, resources, start, finish } = this;
    this.begin(direction, mode, end);
    let makespan = 0;
    for (let rank = 0; rank < list.length; rank++) {
      const node = list[rank];
      chooser?.choose(this, node, mode);
      const chosen = mode[node];
      clock.open(this.links, node, start, finish);
      const fit = resources.earliestFit(node, chosen, clock.ready);
      start[node] = fit < Infinity ? fit : clock.startFrom(chosen, clock.ready);
      finish[node] = clock.finishOf(chosen, start[node]);
      if (fit < Infinity) resources.reserve(node, chosen, fit, finish[node], 1);
      else this.breach += clock.work[chosen];
      if (finish[node] > makespan) makespan = finish[node];
    }
    return makespan;
  }

  /** During a pass: when the node would finish in this mode; Infinity if never. */
  earliestFinish(node: number, mode: number): number {
    const { clock } = this;
    clock.open(this.links, node, this.start, this.finish);
    const fit = this.resources.earliestFit(node, mode, clock.ready);
    return fit < Infinity ? clock.finishOf(mode, fit) : fit;
  }

  /** How far the last forward pass is from valid, non-renewable resources apart. */
  violation(): number {
    const { due, finish } = this;
    const { deadline } = this.instance;
    let sum = this.breach;
    for (let index = 0; index < due.length; index++) {
      const node = due[index];
      if (clearlyLess(deadline[node], finish[node])) sum += finish[node] - deadline[node];
    }
    return sum;
  }

  /**
   * The list for the opposite direction that justifies the schedule just made from `list`: latest finish first.
   * Afterwards `finish` holds the sort keys.
   */
  turn(list: Int32Array, makespan: number, turned: Int32Array): void {
    if (!this.links.plain) raiseAlongLinks(this.links, list, this.finish);
    if (this.instance.wholeTimes && makespan < this.tally.length)
      countFalling(list, this.finish, makespan, turned, this.tally);
    else mergeFalling(list, this.finish, turned, this.spare);
  }

  protected begin(direction: Direction, mode: Int32Array, end: number): void {
    this.links = this.passLinks[direction];
    this.breach = 0;
    if (direction === BACKWARD && this.due.length > 0) releaseBackward(this.instance, this.links, end);
    this.clock.begin(direction, end, mode);
    this.resources.reset(direction, end);
  }
}
