// A whole schedule whose nodes can be moved one at a time while the others stay. Unlike a pass over an activity list, a
// move keeps the schedule valid whatever the links, deadlines and capacities. Crews are left out of account.
import { clearlyLess, toleranceAt } from '@netplan/graph/internal/core';
import type { Clock } from '../model/clock';
import type { Instance, Placement, Solution } from '../model/instance';
import { instanceModes } from '../model/modes';
import { Evaluator } from '../model/objective';
import {
  BACKWARD,
  buildPassLinks,
  type Direction,
  FORWARD,
  type PassLinks,
  releaseBackward,
} from '../model/pass-links';
import { overspends } from '../model/spending';
import { StepResources } from './step-resources';

export class Timetable {
  /** In the direction last loaded. */
  start: Float64Array = new Float64Array(0);
  finish: Float64Array = new Float64Array(0);
  /** With the back links. */
  readonly passLinks: [PassLinks, PassLinks];
  private mode: Int32Array = new Int32Array(0);
  private links: PassLinks;
  private readonly resources: StepResources;
  private readonly clock: Clock;
  private readonly isNoWait: Set<number>;

  constructor(private readonly instance: Instance) {
    this.passLinks = buildPassLinks(instance, instance.backLinks);
    this.links = this.passLinks[FORWARD];
    this.resources = new StepResources(instance);
    this.clock = this.resources.clock;
    this.isNoWait = new Set(instance.noWait);
  }

  /** Backward, time runs from the makespan. Returns the nodes by rising start. */
  load(solution: Solution, direction: Direction = FORWARD): number[] {
    const { makespan, start, finish } = solution;
    const mirrored = (times: Float64Array): Float64Array => times.map((time) => makespan - time);
    [this.start, this.finish] =
      direction === FORWARD ? [start.slice(), finish.slice()] : [mirrored(finish), mirrored(start)];
    const nodes = this.begin(direction, solution);
    for (const node of nodes) this.hold(node, 1);
    return nodes;
  }

  /** Takes the units of a node at its times, or with a `sign` of -1 gives them back. */
  hold(node: number, sign: 1 | -1): void {
    this.resources.reserve(node, this.mode[node], this.start[node], this.finish[node], sign);
  }

  /** The start that a node's links allow. It opens the node on the clock. */
  readyTime(node: number): number {
    this.clock.open(this.links, node, this.start, this.finish);
    return this.clock.startFrom(this.mode[node], 0);
  }

  /** Gives a node that holds no units its earliest times from `floor` on, if it starts before `limit` there. */
  moveTo(node: number, floor: number, limit = Infinity): boolean {
    const start = this.resources.earliestFit(node, this.mode[node], Math.max(floor, this.readyTime(node)));
    if (!(start < limit)) return false;
    this.start[node] = start;
    this.finish[node] = this.clock.finishOf(this.mode[node], start);
    return true;
  }

  /** Slides each node in turn as far left as it can go. */
  justifyLeft(solution: Solution): Placement {
    this.slide(this.load(solution));
    return { ...solution, start: this.start };
  }

  /** Slides the nodes that `moves` towards the makespan, which stays. */
  justifyRight(solution: Solution, moves: (node: number) => boolean = () => true): Placement {
    this.slide(this.load(solution, BACKWARD).filter(moves));
    return { ...solution, start: this.finish.map((time) => solution.makespan - time) };
  }

  /** The solution with these starts and modes, if it is valid. O(links + uses log uses). */
  validate(placement: Placement): Solution | undefined {
    const { instance, clock, isNoWait } = this;
    const start = placement.start.slice();
    const finish = start.slice();
    [this.start, this.finish] = [start, finish];
    const nodes = this.begin(FORWARD, placement);
    // A finish can depend on others, through links that hold it back into a break.
    for (let round = instance.backLinks.length > 0 ? 2 : 1; round > 0; round--) {
      for (const node of instance.order) {
        this.readyTime(node);
        finish[node] = clock.finishOf(this.mode[node], start[node]);
      }
    }
    const fits = (node: number): boolean => {
      const ready = this.readyTime(node);
      if (clearlyLess(start[node], ready) || clearlyLess(instance.deadline[node], finish[node])) return false;
      if (isNoWait.has(node) && clearlyLess(ready, start[node])) return false;
      const mayOverload = isNoWait.has(node) && instance.keepsOverloads;
      const fit = mayOverload ? start[node] : this.resources.earliestFit(node, this.mode[node], start[node]);
      this.hold(node, 1);
      return fit <= start[node] + toleranceAt(start[node]);
    };
    const isValid = instance.noWait.every(fits) && nodes.every((node) => isNoWait.has(node) || fits(node));
    if (!isValid || overspends(instance, placement.mode)) return undefined;
    return new Evaluator(instance).solution(start, finish, this.mode);
  }

  private begin(direction: Direction, { makespan, mode }: Placement): number[] {
    const { instance, start } = this;
    this.mode = instanceModes(instance, mode);
    this.links = this.passLinks[direction];
    if (direction === BACKWARD) releaseBackward(instance, this.links, makespan);
    this.clock.begin(direction, makespan, this.mode);
    this.resources.reset(direction, makespan);
    const order = direction === FORWARD ? [...instance.order] : [...instance.order].reverse();
    return order.sort((a, b) => start[a] - start[b]);
  }

  private slide(nodes: number[]): void {
    for (const node of nodes) {
      if (this.readyTime(node) >= this.start[node]) continue;
      this.hold(node, -1);
      this.moveTo(node, 0, this.start[node]);
      this.hold(node, 1);
    }
  }
}
