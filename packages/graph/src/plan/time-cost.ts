import type { Plan } from './plan';

/** What a project costs for lasting so long: overheads, and the due date's penalty or bonus. It never falls as the duration grows. */
export function timeCost(
  { indirectCost = 0, dueDate }: Pick<Plan, 'indirectCost' | 'dueDate'>,
  duration: number,
): number {
  const late = duration - (dueDate?.time ?? 0);
  return indirectCost * duration + late * ((late > 0 ? dueDate?.penalty : dueDate?.bonus) ?? 0);
}
