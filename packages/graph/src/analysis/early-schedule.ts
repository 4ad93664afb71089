// The early schedule of a network, and which links drive it.
import { toleranceAt } from '../core/tolerance';
import { type Network, TASK } from '../network/network';
import { earlyStarts, lastFinish, startGap } from '../network/passes';

export class EarlySchedule {
  readonly start: Float64Array;
  readonly end: number;
  readonly tolerance: number;

  constructor(readonly network: Network) {
    this.start = earlyStarts(network);
    this.end = lastFinish(this.start, network.duration);
    this.tolerance = toleranceAt(this.end);
  }

  /** How far the predecessor in slot `link` of `node` can slip before `node` must. */
  slack(node: number, link: number): number {
    const { duration, predecessors } = this.network;
    const before = predecessors.node[link];
    const gap = startGap(predecessors.type[link], predecessors.lag[link], duration[before], duration[node]);
    return this.start[node] - this.start[before] - gap;
  }

  /** The ids along a chain of links without slack that ends at `last`, first to last. */
  drivingPath(last: number): string[] {
    const { plan, kind, predecessors } = this.network;
    const path: string[] = [];
    for (let node = last; node >= 0; ) {
      if (kind[node] === TASK) path.push(plan.tasks[node].id);
      let link = predecessors.first[node];
      const end = predecessors.first[node + 1];
      while (link < end && this.slack(node, link) > this.tolerance) link++;
      node = link < end ? predecessors.node[link] : -1;
    }
    return path.reverse();
  }

  /** The task that ends the project, or -1 if there are none. Of several, the last in the network's order. */
  lastTask(): number {
    const { order, kind, duration } = this.network;
    const endsProject = (node: number): boolean => this.start[node] + duration[node] >= this.end - this.tolerance;
    return order.findLast((node) => kind[node] === TASK && endsProject(node)) ?? -1;
  }
}
