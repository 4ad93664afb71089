// The pieces of a plan that the MS Project and Primavera readers make in the same way.
import type { Plan, Resource } from '@netplan/graph';
import { checkPlan, placed, taskIndexOf } from '../input/faults';
import type { Fields } from './fields';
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

/** The records of calendars that these keys name, with their bases. A flaw in another need not stop the plan. */
export function namedCalendars<Entry extends Fields>(
  records: Entry[],
  [keyField, baseField]: [string, string],
  keys: (string | undefined)[],
): Entry[] {
  const keyOf = (record: Entry): string | undefined => record.text(keyField)?.trim();
  const baseOf = new Map(records.map((record) => [keyOf(record), record.text(baseField)?.trim()]));
  const named = new Set(keys.map((key) => key?.trim()));
  for (const key of named) named.add(baseOf.get(key));
  named.delete(undefined);
  return records.filter((record) => named.has(keyOf(record)));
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
