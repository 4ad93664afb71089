import type { Plan } from '@netplan/graph';
import { type ScheduleOptions, type ScheduleSolution, schedule } from '@netplan/heuristics';

/** `schedule`, for a plan that is known to have one. */
export async function scheduleOf(plan: Plan, options: ScheduleOptions): Promise<ScheduleSolution> {
  const result = await schedule(plan, options);
  if (result.reason !== undefined) throw new Error(result.reason);
  return result;
}
