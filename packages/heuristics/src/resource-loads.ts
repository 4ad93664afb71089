import { analyze, type FlowArc, type Plan, type Resource, type TaskTimes } from '@netplan/graph';
import { PlanClock, parseDate } from '@netplan/graph/internal/calendar';
import { nearlyEqual, tidy } from '@netplan/graph/internal/core';
import { DatedNetwork, datedTaskTimes, earlyTimeline } from '@netplan/graph/internal/dated';
import { fastestCrew, indexDemands, indexNetwork, type Network } from '@netplan/graph/internal/network';
import { type CrewRule, itineraries } from '@netplan/resources';
import { givenSchedule } from './door/starting-schedules';

/** Holds from `time` up to the next step. */
export interface LoadStep {
  time: number;
  /** The units at work. */
  units: number;
  capacity: number;
}

/** How much of a renewable resource is in use over time. */
export interface ResourceLoad {
  id: string;
  peak: number;
  steps: LoadStep[];
}

type Change = { time: number; units?: number; capacity?: number };

function stepsOf({ capacity, capacityChanges = [] }: Resource, uses: Change[]): LoadStep[] {
  const steps: LoadStep[] = [];
  let [units, available] = [0, capacity];
  const changes = uses.concat({ time: 0 }, capacityChanges).sort((a, b) => a.time - b.time);
  changes.forEach((change, index) => {
    units = tidy(units + (change.units ?? 0), available);
    available = change.capacity ?? available;
    if (index + 1 < changes.length && nearlyEqual(change.time, changes[index + 1].time)) return;
    const last = steps.at(-1);
    if (last?.units !== units || last.capacity !== available)
      steps.push({ time: change.time, units, capacity: available });
  });
  return steps;
}

/** Per resource, when tasks take units and give them back. A work task counts with its fastest crew. */
function changesOfTasks(network: Network, tasks: TaskTimes[]): Change[][] {
  const { firstMode, firstUse, useResource, useUnits, workResource, capacity } = indexDemands(network);
  const changes = Array.from(capacity, (): Change[] => []);
  const clock = network.hasDateLogic ? new PlanClock(network.plan) : undefined;
  tasks.forEach(({ start: first, finish, mode = 0, dates }, task) => {
    // Only work still to do is levelled, so only that is a load.
    if (network.plan.tasks[task].hammock || network.plan.tasks[task].actualFinish !== undefined) return;
    const start = clock && dates?.resume !== undefined ? clock.timeAt(parseDate(dates.resume)) : first;
    const hold = (resource: number, units: number): number =>
      changes[resource].push({ time: start, units }, { time: finish, units: -units });
    const chosen = firstMode[task] + mode;
    for (let use = firstUse[chosen]; use < firstUse[chosen + 1]; use++) hold(useResource[use], useUnits[use]);
    const { work } = network.plan.tasks[task];
    if (work !== undefined) hold(workResource[task], fastestCrew(work, capacity[workResource[task]]));
  });
  return changes;
}

function changesOfCrews(plan: Plan, tasks: TaskTimes[], flow: FlowArc[], crewRule?: CrewRule): Change[][] {
  const changes = new Map(plan.resources?.map(({ id }): [string, Change[]] => [id, []]));
  for (const { resource, units, legs } of itineraries(plan, { tasks, flow, crewRule })) {
    for (const { kind, start, finish } of legs) {
      if (kind === 'work') changes.get(resource)?.push({ time: start, units }, { time: finish, units: -units });
    }
  }
  return [...changes.values()];
}

function earlySchedule({ plan, hasDateLogic }: Network): TaskTimes[] {
  if (hasDateLogic) return datedTaskTimes(earlyTimeline(new DatedNetwork(plan)));
  return analyze(plan).tasks.map(({ id, earlyStart, earlyFinish }) => ({ id, start: earlyStart, finish: earlyFinish }));
}

/**
 * The load of each renewable resource under a schedule, such as a result of `schedule`. Without one it is the load of
 * the early schedule of `analyze`, which may well be above the capacity.
 */
export function resourceLoads(
  plan: Plan,
  schedule?: { tasks: TaskTimes[]; flow?: FlowArc[]; crewRule?: CrewRule },
): ResourceLoad[] {
  const network = indexNetwork(plan, { dated: true });
  const { tasks, flow } = schedule === undefined ? { tasks: earlySchedule(network) } : givenSchedule(network, schedule);
  const hasCrews = flow !== undefined && plan.tasks.some((task) => task.work !== undefined);
  const changes = hasCrews ? changesOfCrews(plan, tasks, flow, schedule?.crewRule) : changesOfTasks(network, tasks);
  return (plan.resources ?? []).flatMap((resource, index) => {
    if (resource.renewable === false) return [];
    const steps = stepsOf(resource, changes[index]);
    return [{ id: resource.id, peak: steps.reduce((peak, { units }) => Math.max(peak, units), 0), steps }];
  });
}
