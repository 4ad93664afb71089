import type { Bounds } from '../input/columns';
import { gridFor, type Units } from '../units';

/** Beyond this, a start would drown the small amounts of the answer in its rounding errors. */
const MAX_TOTAL = 2 ** 50;

/** An earlier flow in units, cut to a grid on which its imbalances add up exactly and whole data stay whole. */
export function warmStart(earlier: Float64Array, bounds: Bounds, units: Units): Float64Array {
  const lower = units.allToUnits(bounds.lower);
  const capacity = units.allToUnits(bounds.capacity);
  const flow = units.allToUnits(earlier).slice();
  let total = 0;
  let isWhole = true;
  for (let edge = 0; edge < flow.length; edge++) {
    flow[edge] = Math.max(lower[edge], Math.min(capacity[edge], flow[edge]));
    total += Math.abs(flow[edge]);
    if (Math.floor(capacity[edge]) !== capacity[edge]) isWhole = false;
  }
  if (total > MAX_TOTAL) return flow.fill(0);
  const grid = isWhole ? 1 : gridFor(total);
  for (let edge = 0; edge < flow.length; edge++) flow[edge] = Math.trunc(flow[edge] / grid) * grid;
  return flow;
}
