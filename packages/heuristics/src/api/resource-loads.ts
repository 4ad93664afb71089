import type { FlowArc, Plan, Schedule, TaskTimes, Work } from '@netplan/graph';
import { parseDate } from '@netplan/graph/internal/calendar';
import { tidy, toleranceAt } from '@netplan/graph/internal/core';
import { DatedNetwork, DatedTiming, earlyTimeline, isDated, Timeline } from '@netplan/graph/internal/dated';
import { fastestCrew, indexDemands, indexNetwork, type Network } from '@netplan/graph/internal/network';
import {
  EarlySchedule,
  type HeldUnits,
  holdingsOf,
  type LoadStep,
  loadSteps,
  type Timing,
} from '@netplan/graph/internal/timing';
import { type CrewRule, itineraries } from '@netplan/resources';
import { givenSchedule } from './starting-schedules';

export type { LoadStep };

/** How much of a renewable resource is in use over time. */
export interface ResourceLoad {
  id: string;
  peak: number;
  steps: LoadStep[];
}

type Span = Record<keyof HeldUnits, number>;

/** The schedule as it is, valid or not. Only work still to do is levelled, so only that is a load. */
function givenTiming(network: Network, dated: DatedNetwork | undefined, tasks: TaskTimes[]): Timing {
  const timing = dated ? new DatedTiming(new Timeline(dated)) : new EarlySchedule(network, false);
  tasks.forEach(({ start, finish, dates }, task) => {
    const hasDates = dated !== undefined && dates !== undefined && network.hasDateLogic;
    timing.start[task] = hasDates ? parseDate(dates.resume ?? dates.start) : timing.instantAt(start);
    timing.finish[task] = hasDates ? parseDate(dates.finish) : timing.instantAt(finish);
  });
  return timing;
}

/** By id, for the resources whose flow says how large the crews of their work tasks are. */
function spansOfCrews(
  { plan }: Network,
  tasks: TaskTimes[],
  flow: FlowArc[],
  crewRule?: CrewRule,
): Map<string, Span[]> {
  const worked = new Set(plan.tasks.map(({ work }) => work?.resource));
  const crewFlow = flow.filter(({ resource }) => worked.has(resource));
  const spans = new Map(crewFlow.map(({ resource }): [string, Span[]] => [resource, []]));
  for (const { resource, units, legs } of spans.size > 0
    ? itineraries(plan, { tasks, flow: crewFlow, crewRule })
    : []) {
    for (const { kind, start, finish } of legs)
      if (kind === 'work') spans.get(resource)?.push({ from: start, to: finish, units });
  }
  return spans;
}

/**
 * The load of each renewable resource under a schedule, such as a result of `schedule`. Without one it is the load of
 * the early schedule of `analyze`, which may well be above the capacity.
 */
export function resourceLoads(plan: Plan, schedule?: Schedule & { crewRule?: CrewRule }): ResourceLoad[] {
  const dated = isDated(plan) ? new DatedNetwork(plan) : undefined;
  const network = dated?.network ?? indexNetwork(plan, { keepLevelling: true, maxLags: true });
  const given = schedule === undefined ? undefined : givenSchedule(network, schedule);
  const early = (): Timing => (dated ? new DatedTiming(earlyTimeline(dated)) : new EarlySchedule(network));
  const timing = given ? givenTiming(network, dated, given.tasks) : early();
  // This throws if the work runs past the last date, where it would have no load at all.
  if (timing.end() > -Infinity) timing.dateAt(timing.end());
  const demands = indexDemands(network);
  const modes = given && Int32Array.from(given.tasks, ({ mode = 0 }) => mode);
  const crewOf = (task: number): number =>
    fastestCrew(plan.tasks[task].work as Work, demands.capacity[demands.workResource[task]]);
  const holdings = holdingsOf(timing, demands, modes, crewOf);
  const ofCrews = spansOfCrews(network, given?.tasks ?? [], given?.flow ?? [], schedule?.crewRule);
  return (plan.resources ?? []).flatMap((resource, index) => {
    if (resource.renewable === false) return [];
    const spans = ofCrews.get(resource.id);
    const column = (name: keyof HeldUnits, convert = (time: number): number => timing.timeAt(time)): Float64Array =>
      spans ? Float64Array.from(spans, (span) => span[name]) : holdings[index][name].map(convert);
    const held = { from: column('from'), to: column('to'), units: column('units', Number) };
    const first = held.from.reduce((min, from) => Math.min(min, from), 0);
    const tolerance = toleranceAt(held.to.reduce((last, to) => Math.max(last, to), 0));
    const steps = loadSteps({ instantAt: (time) => time, tolerance }, resource, held)
      .filter((_, step, all) => !(all[step + 1]?.time <= first))
      .map((step) => ({ ...step, time: Math.max(first, tidy(step.time)) }));
    return [{ id: resource.id, peak: steps.reduce((peak, { units }) => Math.max(peak, units), 0), steps }];
  });
}
