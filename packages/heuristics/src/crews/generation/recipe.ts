import { fastestCrew } from '@netplan/graph/internal/network';
import type { CrewProblem } from '../problem';

/** The choices from which a `Dispatcher` makes one schedule. */
export class Recipe {
  /** The nodes in the order in which they get their units, each after its predecessors. */
  readonly list: Int32Array;
  /** Per node, counted from 0 within the node. */
  readonly mode: Int32Array;
  /** Per work task: the most units it takes. */
  readonly crew: Float64Array;
  /** Per node: 0 for the handiest units, or else the seed of an arbitrary choice, by which any flow can come about. */
  readonly whim: Int32Array;
  /** How much a unit's time on the road, or waiting for its crew, counts against what it gains the task. */
  thrift = 0;

  /** With the first modes and the fastest crews. */
  constructor({ order, nodeCount, crews, capacity, workResource }: CrewProblem) {
    this.list = order.slice();
    this.mode = new Int32Array(nodeCount);
    this.whim = new Int32Array(nodeCount);
    this.crew = Float64Array.from(crews.work, (work, node) =>
      work === undefined || work.amount === 0 ? 0 : fastestCrew(work, capacity[workResource[node]]),
    );
  }

  /** Copies the choices for the nodes at some ranks, which must be the same nodes in both. */
  copyFrom(other: Recipe, from = 0, to: number = other.list.length): void {
    for (let rank = from; rank < to; rank++) {
      const node = other.list[rank];
      this.list[rank] = node;
      this.mode[node] = other.mode[node];
      this.crew[node] = other.crew[node];
      this.whim[node] = other.whim[node];
    }
    this.thrift = other.thrift;
  }
}
