import { analyze, type FlowArc, type Plan, type Resource, type Schedule, type TaskTimes } from '@netplan/graph';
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
  let [units, holders, available] = [0, 0, capacity];
  const changes = uses.concat({ time: 0 }, capacityChanges).sort((a, b) => a.time - b.time);
  changes.forEach(({ time, units: taken = 0, capacity: changed }, index) => {
    holders += Math.sign(taken);
    // Counting the holders leaves no rounding dust on an idle resource.
    units = holders === 0 ? 0 : tidy(units + taken, available);
    available = changed ?? available;
    if (index + 1 < changes.length && nearlyEqual(time, changes[index + 1].time)) return;
    const last = steps.at(-1);
    if (last?.capacity === available && nearlyEqual(last.units, units)) return;
    steps.push({ time, units, capacity: available });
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

/** The same by id, for the resources whose flow says how large the crews of their work tasks are. */
function changesOfCrews(
  network: Network,
  tasks: TaskTimes[],
  flow: FlowArc[],
  crewRule?: CrewRule,
): Map<string, Change[]> {
  const worked = new Set(network.plan.tasks.map(({ work }) => work?.resource));
  const crewFlow = flow.filter(({ resource }) => worked.has(resource));
  const changes = new Map(crewFlow.map(({ resource }): [string, Change[]] => [resource, []]));
  if (changes.size === 0) return changes;
  for (const { resource, units, legs } of itineraries(network.plan, { tasks, flow: crewFlow, crewRule })) {
    for (const { kind, start, finish } of legs) {
      if (kind === 'work') changes.get(resource)?.push({ time: start, units }, { time: finish, units: -units });
    }
  }
  return changes;
}

function earlySchedule({ plan, hasDateLogic }: Network): TaskTimes[] {
  if (hasDateLogic) return datedTaskTimes(earlyTimeline(new DatedNetwork(plan)));
  return analyze(plan).tasks.map(({ id, earlyStart, earlyFinish }) => ({ id, start: earlyStart, finish: earlyFinish }));
}

/**
 * The load of each renewable resource under a schedule, such as a result of `schedule`. Without one it is the load of
 * the early schedule of `analyze`, which may well be above the capacity.
 */
export function resourceLoads(plan: Plan, schedule?: Schedule & { crewRule?: CrewRule }): ResourceLoad[] {
  const network = indexNetwork(plan, { dated: true });
  const { tasks, flow = [] } =
    schedule === undefined ? { tasks: earlySchedule(network) } : givenSchedule(network, schedule);
  const ofTasks = changesOfTasks(network, tasks);
  const ofCrews = changesOfCrews(network, tasks, flow, schedule?.crewRule);
  return (plan.resources ?? []).flatMap((resource, index) => {
    if (resource.renewable === false) return [];
    const steps = stepsOf(resource, ofCrews.get(resource.id) ?? ofTasks[index]);
    return [{ id: resource.id, peak: steps.reduce((peak, { units }) => Math.max(peak, units), 0), steps }];
  });
}
