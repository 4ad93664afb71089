// The pieces of a plan that the MS Project and Primavera readers make in the same way.
import type { Plan, Resource, Task } from '@netplan/graph';
import { tidy } from '@netplan/graph/internal/core';
import { checkPlan, placed, taskIndexOf } from '../input/faults';
import type { Notices } from './notices';

export function groupBy<Item>(
  items: Item[],
  keyOf: (item: Item) => string | undefined,
): Map<string | undefined, Item[]> {
  const groups = new Map<string | undefined, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  }
  return groups;
}

/** A task's `uses` from its assignments, which may name a resource more than once. */
export function usesOf(assignments: [resource: string, units: number][]): Task['uses'] {
  const sums = new Map<string, number>();
  for (const [resource, units] of assignments)
    if (units > 0) sums.set(resource, tidy((sums.get(resource) ?? 0) + units));
  return sums.size === 0 ? undefined : Object.fromEntries(sums);
}

/** Both tools level what they can and leave the other overloads standing. */
export function levelledAsInFile(resources: Resource[], notices: Notices): Pick<Plan, 'overloads' | 'resources'> {
  for (const { id, level } of resources) {
    if (level === false)
      notices.add('As the file says, these resources are not levelled unless the resources option names them', id);
  }
  return { overloads: 'keep', resources };
}

/** Throws unless the plan is valid, with the line on which each task at fault was read. */
export function checkImportedPlan(plan: Plan, lines: Map<string, number>): void {
  checkPlan(plan, (faults) =>
    faults.map((fault) => placed(fault, { row: lines.get(plan.tasks[taskIndexOf(fault) ?? -1]?.id) })),
  );
}
