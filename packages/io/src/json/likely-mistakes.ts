// What a valid plan may hold by mistake, and what would then change its answers unnoticed.
import type { Plan, Resource } from '@netplan/graph';
import { nearest, quote } from '@netplan/graph/internal/core';

/** Each comparison reads every site. */
const MAX_COMPARED = 20;

function calendarMistakes({ start, calendar, calendars = [], resources = [], tasks }: Plan): string[] {
  if (calendars.length === 0) return [];
  if (start === undefined) return ['The calendars have no effect, because the plan has no start.'];
  if (calendar !== undefined || [...resources, ...tasks].some((item) => item.calendar !== undefined)) return [];
  return [
    `No calendar is chosen, so work is from Monday to Friday. Add "calendar": ${quote(calendars[0].id)} to the plan.`,
  ];
}

/** A spare site in a table of moves is harmless, unless it is nearly the name of one that the table lacks. */
function siteMistakes({ id, depot, endDepot, travel = [] }: Resource, sites: Set<string>): string[] {
  const named = new Set(travel.flatMap(({ from, to }) => [from, to]));
  const spare = [...named].filter((site) => !sites.has(site) && site !== depot && site !== endDepot);
  if (spare.length === 0) return [];
  const lacking = [depot ?? [], endDepot ?? [], ...sites].flat().filter((site) => !named.has(site));
  return spare.slice(0, MAX_COMPARED).flatMap((site) => {
    const meant = nearest(site, lacking);
    return meant === undefined
      ? []
      : `The travel of ${quote(id)} names ${quote(site)}, where no task or depot is. Did you mean ${quote(meant)}?`;
  });
}

export function likelyMistakes(plan: Plan): string[] {
  const travelling = (plan.resources ?? []).filter(({ travel }) => travel?.length).slice(0, MAX_COMPARED);
  const sites = new Set(travelling.length === 0 ? [] : plan.tasks.map(({ id, site }) => site ?? id));
  return [...calendarMistakes(plan), ...travelling.flatMap((resource) => siteMistakes(resource, sites))];
}
