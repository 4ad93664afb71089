// What the units do with their time under an evaluated flow.
import type { Resource } from '@netplan/graph';
import { nearlyEqual, tidy } from '@netplan/graph/internal/core';
import { DEPOT } from '@netplan/graph/internal/network';
import { type CrewStep, takesPart } from '../crew-rules';
import type { ResourceUse } from './evaluation';
import { arcsInto } from './floats';
import type { FlowTimes } from './flow-times';

/** When an arc's units begin to work on the task that they reach; undefined if they never do. */
function workBegins(times: FlowTimes, arc: number): number | undefined {
  const { to } = times.arcs[arc];
  const arrival = times.arrival(arc);
  if (to === DEPOT || !takesPart(times.model.crewRule, arrival, times.start[to], times.finish[to])) return undefined;
  return Math.max(arrival, times.start[to]);
}

/** Sums changes into steps, one for each time at which the sum moves. */
function accumulate(changes: CrewStep[]): CrewStep[] {
  changes.sort((a, b) => a.time - b.time);
  const steps: CrewStep[] = [];
  let units = 0;
  changes.forEach(({ time, units: change }, index) => {
    units = tidy(units + change);
    if (index + 1 < changes.length && nearlyEqual(time, changes[index + 1].time)) return;
    if (!nearlyEqual(units, steps.at(-1)?.units ?? 0)) steps.push({ time: tidy(time), units });
  });
  return steps;
}

export function crewOverTime(times: FlowTimes, task: number): CrewStep[] {
  const changes: CrewStep[] = [];
  for (const arc of arcsInto(times, task)) {
    const time = times.isCrewOf(task, arc) ? workBegins(times, arc) : undefined;
    if (time !== undefined) changes.push({ time, units: times.arcs[arc].units });
  }
  return accumulate(changes);
}

export function resourceUses(resources: Resource[], times: FlowTimes): ResourceUse[] {
  const end = times.lastFinish;
  const totals = resources.map(() => ({
    drawn: 0,
    work: 0,
    travel: 0,
    busy: 0,
    gathered: 0,
    changes: [] as CrewStep[],
  }));
  times.arcs.forEach(({ resource, from, to, units }, arc) => {
    const total = totals[resource];
    if (from === DEPOT) total.drawn += units;
    if (to === DEPOT) {
      total.gathered = Math.max(total.gathered, times.arrival(arc));
      return;
    }
    total.travel += units * times.travel[arc];
    total.busy += units * (Math.min(end, times.arrival(arc)) - Math.min(end, times.departure(arc)));
    const begins = workBegins(times, arc);
    if (begins === undefined) return;
    total.work += units * (times.finish[to] - begins);
    total.changes.push({ time: begins, units }, { time: times.finish[to], units: -units });
  });
  return resources.flatMap(({ id, capacity, renewable }, resource) => {
    if (renewable === false) return [];
    const { drawn, work, travel, busy, gathered, changes } = totals[resource];
    return {
      id,
      units: tidy(drawn),
      load: accumulate(changes),
      workTime: tidy(work),
      travelTime: tidy(travel),
      idleTime: Math.max(0, tidy(capacity * end - work - busy, capacity * end)),
      gatheredAt: tidy(gathered),
    };
  });
}
