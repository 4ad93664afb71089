import type { Bounds } from '../input/columns';
import type { EdgeList } from '../input/digraph';
import type { Units } from '../units';

/**
 * A flow within its bounds, in units. The residual capacities are stored, not derived from the flow: a small one is
 * then exact, and only small ones decide a cut.
 */
export interface FlowState extends EdgeList {
  flow: Float64Array;
  /** How much each edge's flow can rise. */
  forward: Float64Array;
  /** How much it can fall. */
  backward: Float64Array;
}

/** The flow nearest to `wanted`, in units, that the bounds allow. It need not be balanced. */
export function startFlow(edges: EdgeList, bounds: Bounds, units: Units, wanted?: Float64Array): FlowState {
  const { nodeCount, from, to } = edges;
  const lower = units.allToUnits(bounds.lower);
  const capacity = units.allToUnits(bounds.capacity);
  const flow = wanted ?? new Float64Array(from.length);
  const forward = new Float64Array(from.length);
  const backward = new Float64Array(from.length);
  for (let edge = 0; edge < from.length; edge++) {
    if (flow[edge] < lower[edge]) flow[edge] = lower[edge];
    else if (flow[edge] > capacity[edge]) flow[edge] = capacity[edge];
    forward[edge] = capacity[edge] - flow[edge];
    backward[edge] = flow[edge] - lower[edge];
  }
  return { nodeCount, from, to, flow, forward, backward };
}

export function send({ flow, forward, backward }: FlowState, edge: number, amount: number): void {
  flow[edge] += amount;
  forward[edge] -= amount;
  backward[edge] += amount;
}

/** Adds to each node's `excess` what flows into it, less what flows out. */
export function addNetInflow(
  { from, to, flow }: Pick<FlowState, 'from' | 'to' | 'flow'>,
  excess: Float64Array,
): Float64Array {
  for (let edge = 0; edge < from.length; edge++) {
    if (flow[edge] === 0 || from[edge] === to[edge]) continue;
    excess[from[edge]] -= flow[edge];
    excess[to[edge]] += flow[edge];
  }
  return excess;
}

/** Turns the state's flow back into the caller's amounts, in place. An edge at a bound gets that very number. */
export function finishFlow({ flow, forward, backward }: FlowState, bounds: Bounds, units: Units): Float64Array {
  const { lower, capacity } = bounds;
  for (let edge = 0; edge < flow.length; edge++) {
    const amount = units.fromUnits(flow[edge]);
    if (backward[edge] === 0 || amount < lower[edge]) flow[edge] = lower[edge] + 0;
    else flow[edge] = forward[edge] === 0 || amount > capacity[edge] ? capacity[edge] : amount;
  }
  return flow;
}
