import type { Plan } from '@netplan/graph';
import { type CrewRule, type Itinerary, itineraries, type RoutedSchedule } from '@netplan/resources';
import type { Page } from './page';
import { figure, listed } from './text';

const MOST_GROUPS = 60;
/** Splitting a larger flow takes long and gives more than anyone reads. */
const MOST_ARCS = 20_000;

/** Such as "2 × masons: yard → walls 3–9 → chimney 9–12". A site is named where the units set out and gather. */
function describe({ resource, units, legs }: Itinerary): string {
  const stops = legs.flatMap((leg, index) => {
    if (leg.kind === 'work') return `${leg.task} ${figure(leg.start)}–${figure(leg.finish)}`;
    if (leg.kind !== 'travel') return [];
    return [...(index === 0 ? [leg.from] : []), ...(leg.task === null ? [leg.to] : [])];
  });
  return `${figure(units)} × ${resource}: ${listed(stops, ' → ', 40)}`;
}

export function reportItineraries(page: Page, plan: Plan, schedule: RoutedSchedule, crewRule?: CrewRule): void {
  if (schedule.flow.length === 0) return;
  page.heading('Who goes where');
  if (schedule.flow.length > MOST_ARCS) {
    page.paragraph(
      `The flow has ${figure(schedule.flow.length)} moves, too many to list. --json and --out have them all.`,
    );
    return;
  }
  const groups = itineraries(plan, schedule, { crewRule });
  for (const group of groups.slice(0, MOST_GROUPS)) page.paragraph(describe(group), '    ');
  if (groups.length > MOST_GROUPS) {
    page.paragraph(`And ${figure(groups.length - MOST_GROUPS)} more groups. --json and --out have the whole flow.`);
  }
}
