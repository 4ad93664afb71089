// From a draft and its demands to an instance, with times divided by their common unit if they have one.
import { toleranceAt } from '@netplan/graph/internal/core';
import { type Demands, EVENT, type Links, type Movement } from '@netplan/graph/internal/network';
import type { DoubleNetwork } from '@netplan/resources/internal/network';
import { hasWorkTasks } from '../model/crews';
import type { Calendars, CapacitySteps, Instance, Objective } from '../model/instance';
import { filterUses } from '../model/modes';
import type { Draft } from './draft';
import type { Occupancy } from './occupancy';
import { commonUnit } from './time-unit';

/** Of several changes at one time the last holds. */
function stepsOnAxis(draft: Draft, { time, capacity }: CapacitySteps): CapacitySteps {
  const byTime = new Map(Array.from(time, (instant, step) => [draft.timeAt(instant), capacity[step]]));
  const steps = [...byTime].filter(([, units], step, all) => units !== all[step - 1]?.[1]);
  return {
    time: Float64Array.from(steps, ([moment]) => moment),
    capacity: Float64Array.from(steps, ([, units]) => units),
  };
}

/** Per resource, its peak. A sum of thousands of fractions is off by more than the tolerance, so budgets get that room. */
function capacitiesOf({ renewable, useResource, useUnits, firstMode }: Demands, steps: CapacitySteps[]): Float64Array {
  const sumsFractions = new Uint8Array(steps.length);
  for (let use = 0; use < useUnits.length; use++) {
    if (!renewable[useResource[use]] && !Number.isInteger(useUnits[use])) sumsFractions[useResource[use]] = 1;
  }
  return Float64Array.from(steps, ({ capacity }, resource) => {
    const peak = capacity.reduce((max, units) => Math.max(max, units));
    const rounding = (sumsFractions[resource] * peak * firstMode.length * Number.EPSILON) / 2;
    return peak + Math.max(0, rounding - toleranceAt(peak));
  });
}

function extended<List extends Float64Array | Int32Array | Uint8Array>(
  list: List,
  added: number,
  value: (index: number) => number,
): List {
  if (added === 0) return list;
  const longer = new (list.constructor as new (length: number) => List)(list.length + added);
  longer.set(list);
  for (let index = 0; index < added; index++) longer[list.length + index] = value(index);
  return longer;
}

/** With one mode, which takes no time and uses nothing, for each node that the draft has added. */
function demandsOf(draft: Draft, demands: Demands, added: number): Demands {
  return {
    ...demands,
    firstMode: extended(demands.firstMode, added, (index) => demands.modeCost.length + index + 1),
    modeDuration: extended(draft.modeDuration, added, () => 0),
    modeCost: extended(demands.modeCost, added, () => 0),
    firstUse: extended(demands.firstUse, added, () => demands.useUnits.length),
    workResource: extended(demands.workResource, added, () => -1),
    useSpan: draft.useSpan,
  };
}

/** Without uses that begin after their task is over. Those that last up to its finish say so. */
function trimSpans(demands: Demands, work: Float64Array): Demands {
  const { workResource } = demands;
  if (demands.useSpan === undefined) return demands;
  const [from, to] = [demands.useSpan.from, demands.useSpan.to.slice()];
  const keeps = (use: number, mode: number, node: number): boolean => {
    const length = workResource[node] < 0 ? work[mode] : Infinity;
    const isEmpty = from[use] >= Math.min(to[use], length) && (from[use] > 0 || length > 0);
    if (to[use] >= length) to[use] = Infinity;
    return !isEmpty;
  };
  return { ...demands, ...filterUses({ ...demands, useSpan: { from, to } }, keeps) };
}

/** All the times of a draft, apart from its deadlines. */
function timesOf(draft: Draft, demands: Demands, steps: CapacitySteps[], movements: Movement[]): Float64Array[] {
  const { calendars, predecessors, backLinks, useSpan } = draft;
  const isOnAxis = (position: number): boolean => calendars === undefined || position < 0;
  const shares = calendars?.lags.flatMap(({ work, share }) =>
    share
      ? [...calendars.work.subarray(demands.firstMode[share.node], demands.firstMode[share.node + 1])].map(
          (time) => time * share.factor,
        )
      : work,
  );
  const lists = [
    shares ?? [],
    draft.grid,
    backLinks.filter(({ position }) => isOnAxis(position)).map(({ lag }) => lag),
    useSpan?.from ?? [],
    useSpan?.to.filter(Number.isFinite) ?? [],
    ...movements.flatMap(({ time, defaultTravel }) => [time, defaultTravel < Infinity ? [defaultTravel] : []]),
  ];
  return [
    calendars?.work ?? draft.modeDuration,
    calendars ? predecessors.lag.filter((_, link) => isOnAxis(predecessors.position[link])) : predecessors.lag,
    draft.release,
    ...steps.map(({ time }) => time),
    ...lists.map((list) => Float64Array.from(list)),
  ];
}

export interface Parts {
  draft: Draft;
  occupancy: Occupancy;
  /** With the draft's work amounts and travel times. Its precedence and demands are replaced. */
  crews?: DoubleNetwork;
  objective: Objective;
  keepsOverloads: boolean;
}

/**
 * Deadlines count towards the common unit only when cost is the objective; otherwise they are rounded down to it. With
 * work tasks there is none, as crews may end them at any time.
 */
export function scaledInstance({ draft, occupancy, crews, objective, keepsOverloads }: Parts): Instance {
  const added = draft.nodeCount - occupancy.demands.workResource.length;
  const stated = demandsOf(draft, occupancy.demands, added);
  const steps = occupancy.capacities.map((own) => stepsOnAxis(draft, own));
  const times = timesOf(draft, stated, steps, crews?.movements ?? []);
  if (objective.kind === 'cost')
    times.push(
      draft.deadline.filter(Number.isFinite),
      Float64Array.of(objective.dueDate ? objective.dueDate.time - draft.timeOrigin : 0),
    );
  const unit = hasWorkTasks(stated) ? undefined : commonUnit(times);

  const scaled = (time: number): number => (unit === undefined ? time : Math.round(time / unit));
  const scale = (list: Float64Array): Float64Array => (unit === undefined ? list : list.map(scaled));
  const scaleLinks = (links: Links): Links => ({ ...links, lag: scale(links.lag) });
  const calendars: Calendars | undefined = draft.calendars && {
    ...draft.calendars,
    unitSeconds: draft.calendars.unitSeconds * (unit ?? 1),
    ofMode: extended(draft.calendars.ofMode, added, () => 0),
    work: scale(extended(draft.calendars.work, added, () => 0)),
    milestone: extended(draft.calendars.milestone, added, () => 0),
    lags: draft.calendars.lags.map((lag) => ({ ...lag, work: scaled(lag.work) })),
  };
  const modeDuration = scale(stated.modeDuration);
  const useSpan = stated.useSpan && { from: scale(stated.useSpan.from), to: scale(stated.useSpan.to) };
  const demands = trimSpans(
    { ...stated, modeDuration, useSpan, capacity: capacitiesOf(stated, steps) },
    calendars?.work ?? modeDuration,
  );
  const precedence = {
    nodeCount: draft.nodeCount,
    order: draft.order,
    duration: draft.release.map((_, node) => modeDuration[demands.firstMode[node]]),
    release: scale(draft.release),
    deadline: draft.deadline.map((time) => (unit === undefined ? time : Math.floor((time + toleranceAt(time)) / unit))),
    predecessors: scaleLinks(draft.predecessors),
    successors: scaleLinks(draft.successors),
  };
  return {
    ...demands,
    ...filterUses(demands, (use, mode) => modeDuration[mode] > 0 || !demands.renewable[demands.useResource[use]]),
    ...precedence,
    timeUnit: unit ?? 1,
    timeOrigin: draft.timeOrigin,
    wholeTimes: unit !== undefined,
    capacitySteps: steps.map(({ time, capacity }) => (time.length > 1 ? { time: scale(time), capacity } : undefined)),
    backLinks: draft.backLinks.map((link) => ({ ...link, lag: scaled(link.lag) })),
    noWait: occupancy.noWait,
    keepsOverloads,
    calendars,
    crews: crews && {
      ...crews,
      precedence,
      demands,
      kind: extended(crews.kind, added, () => EVENT),
      work: Array.from({ length: draft.nodeCount }, (_, node) => crews.work[node]),
      movements: crews.movements.map((own) => ({
        ...own,
        time: scale(own.time),
        defaultTravel: scaled(own.defaultTravel),
      })),
    },
    openSummaries: draft.openSummaries,
    isRestricted: draft.mayOutlast,
    objective,
  };
}
