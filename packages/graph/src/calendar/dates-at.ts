import { NetplanError } from '../core/error';
import { indexNetwork } from '../network/index-network';
import type { Plan } from '../plan/plan';
import { PlanClock } from './plan-clock';

/** The date at which work starts at each of these times, such as the ticks of a chart. The plan needs a `start`. */
export function datesAt(plan: Plan, times: readonly number[]): string[] {
  indexNetwork(plan, { dated: true });
  if (plan.start === undefined) {
    throw new NetplanError({ code: 'missing-field', message: 'datesAt needs a plan with a start.', field: 'start' });
  }
  if (!Array.isArray(times) || !Array.from(times).every(Number.isFinite)) {
    throw new NetplanError({ code: 'invalid-value', message: 'The times must be a list of numbers.', field: 'times' });
  }
  const clock = new PlanClock(plan);
  return times.map((time) => clock.format(clock.startAt(time)));
}
