import type { Resource } from '@netplan/graph';
import { toleranceAt } from '@netplan/graph/internal/core';
import { type Demands, indexDemands, type Links, type Network } from '@netplan/graph/internal/network';
import type { CapacitySteps, Problem } from './problem';
import { commonUnit } from './time-unit';

/** A change at time 0 takes the place of the resource's `capacity`. */
function capacityStepsOf({ capacity, capacityChanges = [] }: Resource): CapacitySteps {
  const times = [0];
  const capacities = [capacity];
  for (const change of capacityChanges) {
    if (change.time === times.at(-1)) capacities[capacities.length - 1] = change.capacity;
    else if (change.capacity !== capacities.at(-1)) {
      times.push(change.time);
      capacities.push(change.capacity);
    }
  }
  return { time: Float64Array.from(times), capacity: Float64Array.from(capacities) };
}

/** Per resource, its peak. A sum of thousands of fractions is off by more than the tolerance, so budgets get that room. */
function capacitiesOf({ renewable, useResource, useUnits, firstMode }: Demands, steps: CapacitySteps[]): Float64Array {
  const sumsFractions = new Uint8Array(steps.length);
  for (let use = 0; use < useUnits.length; use++) {
    if (!renewable[useResource[use]] && !Number.isInteger(useUnits[use])) sumsFractions[useResource[use]] = 1;
  }
  return Float64Array.from(steps, ({ capacity }, resource) => {
    const peak = capacity.reduce((most, units) => Math.max(most, units));
    const rounding = (sumsFractions[resource] * peak * firstMode.length * Number.EPSILON) / 2;
    return peak + Math.max(0, rounding - toleranceAt(peak));
  });
}

/** Drops the renewable uses of modes that take no time. */
function withoutInstantUses(demands: Demands): Demands {
  const { modeDuration, renewable, useResource, useUnits } = demands;
  const firstUse = new Int32Array(demands.firstUse.length);
  let kept = 0;
  for (let mode = 0; mode < modeDuration.length; mode++) {
    for (let use = demands.firstUse[mode]; use < demands.firstUse[mode + 1]; use++) {
      if (modeDuration[mode] === 0 && renewable[useResource[use]]) continue;
      useResource[kept] = useResource[use];
      useUnits[kept++] = useUnits[use];
    }
    firstUse[mode + 1] = kept;
  }
  return { ...demands, firstUse, useResource: useResource.slice(0, kept), useUnits: useUnits.slice(0, kept) };
}

/**
 * The numbers of a network, with times divided by their common unit if they have one. Deadlines do not count towards
 * that unit: they are rounded down to it. A network with work tasks keeps its times, as crews may end them at any time.
 */
export function indexProblem(network: Network): Problem {
  const demands = withoutInstantUses(indexDemands(network));
  const steps = (network.plan.resources ?? []).map(capacityStepsOf);
  const unit = demands.workResource.some((resource) => resource >= 0)
    ? undefined
    : commonUnit([demands.modeDuration, network.predecessors.lag, network.release, ...steps.map(({ time }) => time)]);

  const scale = (times: Float64Array): Float64Array =>
    unit === undefined ? times : times.map((time) => Math.round(time / unit));
  const scaleLinks = (links: Links): Links => ({ ...links, lag: scale(links.lag) });
  const scaleDeadline = (time: number): number =>
    unit === undefined ? time : Math.floor((time + toleranceAt(time)) / unit);

  return {
    ...demands,
    nodeCount: network.nodeCount,
    order: network.order,
    duration: scale(network.duration),
    modeDuration: scale(demands.modeDuration),
    release: scale(network.release),
    deadline: network.deadline.map(scaleDeadline),
    predecessors: scaleLinks(network.predecessors),
    successors: scaleLinks(network.successors),
    timeUnit: unit ?? 1,
    wholeTimes: unit !== undefined,
    capacity: capacitiesOf(demands, steps),
    capacitySteps: steps.map(({ time, capacity }) => (time.length > 1 ? { time: scale(time), capacity } : undefined)),
  };
}
