// The way into `schedule` for a plan with a start date.
import { NetplanError, type Plan, type Task } from '@netplan/graph';
import { capacitiesOf } from '@netplan/graph/internal/calendar';
import { quote } from '@netplan/graph/internal/core';
import { type Lowering, lowerPlan, resolveDeadline, waitsUntilLate } from '@netplan/graph/internal/dated';
import type { Network } from '@netplan/graph/internal/network';
import { needsCrews } from '../crews/problem';
import { formulate } from '../door/formulate';
import type { Formulation } from '../door/formulation';
import { nameSome } from '../door/name-some';
import type { ScheduleOptions } from '../door/options';
import { levellingScope, scopedNetwork } from '../door/scope';
import { DatedProblem } from './dated-problem';
import { onCalendars } from './on-calendars';
import { onWorkingTime } from './on-working-time';

function refuse(message: string, id?: string): never {
  throw new NetplanError({ code: 'unsupported', message, ids: id === undefined ? [] : [id] });
}

/** The lowered plan, with the units that fixed dates and work in progress take left out of its capacities. */
function lower(problem: DatedProblem): Lowering {
  const lowering = lowerPlan(problem.freedom);
  if (problem.holders.length === 0) return lowering;
  const resources = lowering.plan.resources?.map((resource, index) => {
    const { time, capacity } = problem.free[index];
    const limits = Array.from(time, (instant, step): [number, number] => [instant, capacity[step]]);
    return { ...resource, capacityChanges: undefined, ...capacitiesOf(limits, problem.dated.clock) };
  });
  return { ...lowering, plan: { ...lowering.plan, overloads: undefined, resources } };
}

function checkCrews({ dated, holders }: DatedProblem): void {
  const { tasks } = dated.plan;
  const isTied = ({ work, uses, modes, actualStart }: Task, task: number): boolean => {
    const isPlaced = waitsUntilLate(dated, task) || (actualStart ?? dated.activities[task].fixed) !== undefined;
    return dated.isPending(task) && isPlaced && (work ?? uses ?? modes) !== undefined;
  };
  const { id } = tasks[holders[0]] ?? tasks.find(isTied) ?? {};
  if (id === undefined) return;
  refuse(
    `Task ${quote(id)} uses resources and is started, fixed or as late as possible. A plan with work tasks or travel cannot be scheduled around that.`,
    id,
  );
}

function checkApproximable(lowered: Network, approximation: string, { objective }: ScheduleOptions): void {
  const because = `, because ${approximation}`;
  if (needsCrews(lowered.plan)) refuse(`Work tasks and travel cannot be scheduled in this plan${because}.`);
  if (objective === 'cost')
    refuse(`Cost cannot be the objective for this plan${because}. Crash it first, then schedule it.`);
  const { id } = lowered.plan.tasks.find(({ modes = [] }) => modes.length > 1) ?? {};
  if (id !== undefined) refuse(`The modes of task ${quote(id)} cannot be chosen${because}. Leave it one mode.`, id);
}

function formulateProblem(problem: DatedProblem, options: ScheduleOptions): Formulation | string {
  const { dated, freedom } = problem;
  const { plan, approximation } = lower(problem);
  const deadline = resolveDeadline(dated, options.deadline).time;
  const limits = approximation === undefined ? { deadline } : { deadline: undefined, softDeadlines: true };
  const plainOptions = { ...options, ...limits, resources: undefined };
  const lowered = scopedNetwork(plan, plainOptions);
  if (needsCrews(dated.network.plan)) checkCrews(problem);
  if (approximation !== undefined) checkApproximable(lowered, approximation, options);
  const plain = problem.overload ?? formulate(lowered, plainOptions);
  if (typeof plain === 'string') return plain;

  const keepsFlow = needsCrews(lowered.plan) || !dated.network.hasDateLogic;
  const formulation =
    approximation === undefined ? onWorkingTime(problem, lowered, plain, keepsFlow) : onCalendars(problem, plain);
  const fixed = [...new Set(freedom.guardedLinks.map(({ to }) => dated.plan.tasks[to].id))];
  if (fixed.length === 0 || options.softDeadlines) return formulation;
  const hint = `The fixed dates of ${nameSome(fixed)} are deadlines for the tasks before them, unless deadlines are soft.`;
  return { ...formulation, obstacle: () => `${formulation.obstacle()} ${hint}`.trim() };
}

/** Only where a crash level may be chosen does a task's cost follow from its times. */
function withFixedCosts(problem: DatedProblem, { objective }: ScheduleOptions): Network {
  const { network, plan } = problem.dated;
  const mayCrash = ({ actualStart }: Task, task: number): boolean =>
    objective === 'cost' && actualStart === undefined && problem.isMovable(task);
  const tasks = plan.tasks.map((task, index) => (task.crash && !mayCrash(task, index) ? { ...task, crash: [] } : task));
  return { ...network, plan: { ...plan, tasks } };
}

/** The plan's own network, to read and report schedules against, and its formulation or the reason why it has none. */
export function formulateDated(plan: Plan, options: ScheduleOptions): [Network, Formulation | string] {
  const { resources, softDeadlines, deadline } = options;
  const scoped = levellingScope(plan, resources);
  const problem = new DatedProblem({ plan: scoped, softDeadlines, deadline });
  return [withFixedCosts(problem, options), formulateProblem(problem, options)];
}
