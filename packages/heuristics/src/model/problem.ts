import type { Demands, Precedence } from '@netplan/graph/internal/network';

/** From `time[i]` on, a resource has `capacity[i]` units. `time[0]` is 0. */
export interface CapacitySteps {
  time: Float64Array;
  capacity: Float64Array;
}

/**
 * What the engines solve: numbers only, so that it can be sent to a worker. Deadlines are hard. A node of zero
 * duration holds no renewable resource.
 */
export interface Problem extends Precedence, Demands {
  /** The plan's time per unit of time here. All times of a problem and of its solutions are in these units. */
  timeUnit: number;
  /** Whether every time is a whole number, so that some best schedule has whole starts and bounds round up. */
  wholeTimes: boolean;
  /** Per resource; undefined where the capacity is constant. */
  capacitySteps: (CapacitySteps | undefined)[];
}

/** A valid schedule of a problem. */
export interface Solution {
  duration: number;
  /** Present only when cost is the objective; it then takes the place of the duration in every comparison. */
  cost?: number;
  /** Per node. */
  start: Float64Array;
  /** Per node, counted from 0 within the node. */
  mode: Int32Array;
}
