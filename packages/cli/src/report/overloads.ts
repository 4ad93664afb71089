import type { Overload, Plan } from '@netplan/graph';
import { resourceLabel, resourceName } from './facts';
import type { Page } from './page';
import type { SelectionFlags } from './selection';
import { counted, dayOf, figure, listed } from './text';
import { numberColumn } from './timetable';

const MAX_ROWS = 5;

const excessOf = ({ units, capacity, from, to }: Overload): number => (units - capacity) * (to - from);

/** The worst of each resource come first when there is no room for all. */
function worstOf(overloads: Overload[]): Overload[] {
  const seen = new Set<string>();
  const ranked = overloads.toSorted((a, b) => excessOf(b) - excessOf(a));
  const firsts = new Set(ranked.filter(({ resource }) => !seen.has(resource) && seen.add(resource)));
  return [...firsts, ...ranked.filter((overload) => !firsts.has(overload))].slice(0, MAX_ROWS);
}

export function describeOverloads(plan: Plan, overloads: Overload[]): string | false {
  const resources = [...new Set(overloads.map(({ resource }) => resource))].map((id) => resourceName(plan, id));
  return overloads.length > 0 && `${figure(overloads.length)}, on ${listed(resources, ', ', 6)}`;
}

export function reportOverloads(page: Page, plan: Plan, heading: string, all: Overload[], flags: SelectionFlags): void {
  const overloads = all.filter(({ resource }) => (flags.using ?? resource) === resource);
  if (overloads.length === 0) return;
  const rows = flags.all || flags.using !== undefined || overloads.length <= MAX_ROWS ? overloads : worstOf(overloads);
  page.heading(
    rows.length < overloads.length ? `${heading} (the worst ${rows.length} of ${figure(overloads.length)})` : heading,
  );
  const when = (end: 'from' | 'to') => (row: Overload) => (row.dates ? dayOf(row.dates[end]) : figure(row[end]));
  const tasksOf = ({ tasks }: Overload): string =>
    flags.all || tasks.length <= 3
      ? tasks.join(', ')
      : `${counted(tasks.length, 'task')}: ${tasks.slice(0, 2).join(', ')}, …`;
  page.table(rows, [
    { header: 'Resource', cell: ({ resource }) => resourceLabel(plan, resource), maxWidth: 26 },
    { header: 'From', cell: when('from'), isNumber: true },
    { header: 'To', cell: when('to'), isNumber: true },
    numberColumn('Needs', ({ units }) => units),
    numberColumn('Has', ({ capacity }) => capacity),
    { header: 'Tasks', cell: tasksOf, maxWidth: flags.all ? Infinity : 44 },
  ]);
}
