import type { Plan, TaskTimes } from '@netplan/graph';
import { PlanClock } from '@netplan/graph/internal/calendar';
import { type CrewRule, type Itinerary, itineraries, type RoutedSchedule } from '@netplan/resources';
import type { Page } from './page';
import type { SelectionFlags } from './selection';
import { dayOf, figure, listed } from './text';

const MAX_GROUPS = 8;
/** Splitting a larger flow takes long and gives more than anyone reads. */
const MAX_ARCS = 20_000;

type Spell = (task: string, start: number, finish: number) => string;

/** Units that are on a task from its start, or up to its finish, get its own dates, which may lie on a weekend. */
function speller(plan: Plan, tasks: readonly TaskTimes[]): Spell {
  if (plan.start === undefined) return (_, start, finish) => `${figure(start)}–${figure(finish)}`;
  const clock = new PlanClock(plan);
  const byId = new Map(tasks.map((task) => [task.id, task]));
  return (id, start, finish) => {
    const task = byId.get(id);
    const from =
      start === task?.start && task.dates
        ? (task.dates.resume ?? task.dates.start)
        : clock.format(clock.startAt(start));
    const to = finish === task?.finish && task.dates ? task.dates.finish : clock.format(clock.finishAt(finish));
    return dayOf(from) === dayOf(to) ? dayOf(from) : `${dayOf(from)} to ${dayOf(to)}`;
  };
}

/** Such as "2 × masons: yard → walls 3–9 → chimney 9–12". A site is named where the units set out and gather. */
function describe({ resource, units, legs }: Itinerary, spell: Spell, maxStops: number): string {
  const stops = legs.flatMap((leg, index) => {
    if (leg.kind === 'work') return `${leg.task} ${spell(leg.task, leg.start, leg.finish)}`;
    if (leg.kind !== 'travel') return [];
    return [...(index === 0 ? [leg.from] : []), ...(leg.task === null ? [leg.to] : [])];
  });
  return `${figure(units)} × ${resource}: ${listed(stops, ' → ', maxStops)}`;
}

export function reportItineraries(
  page: Page,
  plan: Plan,
  schedule: RoutedSchedule,
  { all, using }: SelectionFlags,
  crewRule?: CrewRule,
): void {
  const flow = schedule.flow.filter(({ resource }) => (using ?? resource) === resource);
  if (flow.length === 0) return;
  page.heading('Who goes where');
  if (flow.length > MAX_ARCS) {
    page.paragraph(`The flow has ${figure(flow.length)} moves, too many to list. --json and --out have them all.`);
    return;
  }
  const groups = itineraries(plan, { ...schedule, flow }, { crewRule });
  const shown = all || using !== undefined ? groups : groups.slice(0, MAX_GROUPS);
  const spell = speller(plan, schedule.tasks);
  for (const group of shown) page.paragraph(describe(group, spell, using === undefined ? 40 : Infinity), '    ');
  if (shown.length < groups.length)
    page.paragraph(`And ${figure(groups.length - shown.length)} more groups, which --all lists.`);
}
