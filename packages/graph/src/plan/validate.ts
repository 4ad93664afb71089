import { type Fault, NetplanError } from '../core/error';
import { indexNetwork } from '../network/index-network';
import type { Plan } from './plan';

/**
 * Every fault of a plan's fields, ids and links; none if it is valid. The other functions throw the same faults in a
 * `NetplanError`. No dates are computed, so a task that its calendar never lets finish is not among them.
 */
export function validatePlan(plan: unknown): Fault[] {
  try {
    indexNetwork(plan as Plan, { dated: true });
    return [];
  } catch (error) {
    if (error instanceof NetplanError) return error.faults;
    throw error;
  }
}
