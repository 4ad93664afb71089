import { type Fault, NetplanError } from '../core/error';
import { indexNetwork } from '../network/index-network';
import type { Plan } from './plan';

/** Every fault of a plan; none if it is valid. The other functions throw the same faults in a `NetplanError`. */
export function validatePlan(plan: unknown): Fault[] {
  try {
    indexNetwork(plan as Plan, { dated: true });
    return [];
  } catch (error) {
    if (error instanceof NetplanError) return error.faults;
    throw error;
  }
}
