// A dated plan as a plain one, in working days of its calendar, so that every engine for plain plans applies.
//
// Each node becomes a task, at the same position. What cannot move becomes a milestone at its finish, and its links
// become release times. On one calendar this is exact. On several, durations and lags take the lengths that they have
// in the early schedule.
import { quote } from '../core/error';
import { tidy } from '../core/tolerance';
import { FIRST_START, FROM_START, LINK_TYPES, TO_FINISH } from '../network/network';
import type { Link, Plan, Task } from '../plan/plan';
import { type DatedLink, dayOfTask } from './activity';
import type { DatedNetwork } from './dated-network';
import type { Freedom } from './freedom';

export interface Lowering {
  /** Its first tasks are the dated plan's, with the same ids. */
  plan: Plan;
  /** Per task: the plain plan's days for each day of the task's own duration. */
  scale: Float64Array;
  /** If the plain plan only approximates the dated one: why, as a clause. */
  approximation?: string;
}

/** Whether a task's duration is a matter of choice. */
export function hasChoices({ crash = [], modes = [] }: Task): boolean {
  return crash.length > 0 || modes.length > 1;
}

class Lowerer {
  readonly scale: Float64Array;
  approximation: string | undefined;
  private readonly dated: DatedNetwork;
  /** Per node: whether it can move, and that matters to a task or a deadline. */
  private readonly isLive: Uint8Array;
  private readonly guards = new Map<number, DatedLink[]>();
  /** No id of the plan begins with this, so the nodes that are no tasks can be named with it. */
  private prefix = '#';

  constructor(
    private readonly freedom: Freedom,
    private readonly keepsUnits: boolean,
  ) {
    this.dated = freedom.early.dated;
    const { network, activities, plan } = this.dated;
    this.scale = new Float64Array(network.taskCount).fill(1);
    this.isLive = new Uint8Array(network.nodeCount);
    for (const { id } of plan.tasks) while (id.startsWith(this.prefix)) this.prefix += '#';
    for (const link of freedom.guardedLinks) {
      if (this.guards.get(link.from)?.push(link) === undefined) this.guards.set(link.from, [link]);
    }
    for (const node of network.order.toReversed()) {
      const { successors, deadline } = activities[node];
      const binds = deadline < Infinity || this.guards.has(node) || successors.some(({ to }) => this.isLive[to]);
      this.isLive[node] = Number(!freedom.isSettled[node] && (this.dated.isPending(node) || binds));
    }
  }

  tasks(): Task[] {
    const { activities, clock } = this.dated;
    const tasks = activities.map((_, node) => (this.isLive[node] ? this.liveTask(node) : this.settledTask(node)));
    const done = activities.reduce((last, { actualFinish = last }) => Math.max(last, actualFinish), clock.start);
    return [
      ...tasks,
      { id: this.prefix, duration: 0 },
      { id: `${this.prefix}done`, duration: 0, release: this.time(done) },
    ];
  }

  private idOf(node: number): string {
    return this.dated.plan.tasks[node]?.id ?? `${this.prefix}${node}`;
  }

  private time(instant: number): number {
    return Math.max(0, this.dated.clock.timeAt(instant));
  }

  private approximate(node: number, predicate: string): void {
    const { plan, network } = this.dated;
    this.approximation ??= `task ${quote(plan.tasks[network.owner[node]].id)} ${predicate}`;
  }

  /** The task as it is done once nothing is left to choose. */
  private plainFields(node: number, duration: number): Task {
    const { name, cost, uses, modes, priority, site, meta } = this.dated.plan.tasks[node] ?? {};
    return {
      id: this.idOf(node),
      name,
      duration,
      cost: modes?.[0].cost ?? cost,
      uses: modes?.[0].uses ?? uses,
      priority,
      site,
      meta,
    };
  }

  private settledTask(node: number): Task {
    const { activities, clock, network } = this.dated;
    const { early, isSettled } = this.freedom;
    const task = this.plainFields(node, 0);
    if (isSettled[node] && early.finish[node] > activities[node].deadline) task.deadline = network.deadline[node];
    if (this.dated.isPending(node) || task.deadline !== undefined) task.release = this.time(early.finish[node]);
    if (this.dated.isPending(node) && task.uses !== undefined && activities[node].calendar !== clock.calendar) {
      this.approximate(node, 'has a calendar of its own');
    }
    return task;
  }

  private workFields(node: number): Task {
    const { activities, clock, plan } = this.dated;
    const { calendar, length, actualStart } = activities[node];
    const { start, finish } = this.freedom.early;
    if (!this.dated.isPending(node)) return this.plainFields(node, 0);
    const task = plan.tasks[node];
    const days = tidy(length / dayOfTask(task, clock));
    if (start[node] < clock.start) this.approximate(node, "starts before the plan's start");
    if (calendar !== clock.calendar || dayOfTask(task, clock) !== clock.secondsPerDay) {
      this.approximate(node, task.elapsed ? 'has an elapsed duration' : 'has a calendar of its own');
      const span = clock.timeAt(finish[node]) - clock.timeAt(start[node]);
      if (span > 0 && days > 0 && !this.keepsUnits) this.scale[node] = span / days;
    }
    const scaled = <Way extends { duration: number }>(way: Way): Way => ({
      ...way,
      duration: way.duration * this.scale[node],
    });
    const plain = scaled({
      ...this.plainFields(node, days),
      duration: actualStart === undefined ? (task.duration ?? days) : days,
    });
    if (actualStart !== undefined) return plain;
    const { cost, uses, work, modes, crash } = task;
    const duration = task.duration === undefined ? undefined : plain.duration;
    return { ...plain, duration, cost, uses, work, modes: modes?.map(scaled), crash: crash?.map(scaled) };
  }

  private lagOf(link: DatedLink): number {
    const { activities, clock, plan, network } = this.dated;
    const { early } = this.freedom;
    if (link.lag === 0) return 0;
    const stated = plan.tasks[network.owner[link.to]].after?.[link.position] as Link;
    const before = plan.tasks[network.owner[link.from]];
    if (stated.lagUnit?.endsWith('percent') && hasChoices(before)) {
      this.approximate(link.to, 'has a lag that is a percentage of a duration yet to be chosen');
    }
    const { startFloor, finishFloor, actualFinish } = activities[link.from];
    const mayOutlastProject = actualFinish !== undefined || Math.max(startFloor, finishFloor) > -Infinity;
    if (link.lag < 0 && !this.dated.isPending(link.from) && mayOutlastProject) {
      this.approximate(link.to, 'has a lead from a finished task or from a constrained summary');
    }
    if (link.calendar === clock.calendar) return tidy(link.lag / clock.secondsPerDay);
    this.approximate(link.to, 'has a lag on another calendar');
    const from = link.type & FROM_START ? early.start[link.from] : early.finish[link.from];
    return tidy(clock.timeAt(early.allows(link)) - clock.timeAt(from)) || 0;
  }

  /** The start of a summary follows only the child that starts first in the early schedule. */
  private bindingLinks(node: number): DatedLink[] {
    const { activities, network } = this.dated;
    const { predecessors } = activities[node];
    if (network.kind[node] !== FIRST_START) return predecessors;
    if (network.openSummaries.includes(network.owner[node])) {
      this.approximate(node, 'is a summary with a link from its start');
    }
    const { start } = this.freedom.early;
    return predecessors.filter(({ from }) => start[from] === start[node]).slice(0, 1);
  }

  private deadlineOf(node: number): number | undefined {
    const { activities, clock, network, plan } = this.dated;
    const { early } = this.freedom;
    let deadline = activities[node].deadline < Infinity ? network.deadline[node] : Infinity;
    for (const link of this.guards.get(node) ?? []) {
      const isFromStart = (link.type & FROM_START) !== 0;
      if (isFromStart && hasChoices(plan.tasks[node] ?? {}))
        this.approximate(node, 'has a link from its start to a fixed date');
      if (activities[link.to].calendar !== clock.calendar) this.approximate(link.to, 'has a calendar of its own');
      const length = isFromStart ? clock.timeAt(early.finish[node]) - clock.timeAt(early.start[node]) : 0;
      deadline = Math.min(deadline, clock.timeAt(early.needs(link)) + length);
    }
    return deadline < Infinity ? deadline : undefined;
  }

  private liveTask(node: number): Task {
    let { startFloor, finishFloor } = this.dated.activities[node];
    const after: Link[] = [];
    for (const link of this.bindingLinks(node)) {
      if (this.isLive[link.from])
        after.push({ task: this.idOf(link.from), type: LINK_TYPES[link.type], lag: this.lagOf(link) });
      else if (link.type & TO_FINISH) finishFloor = Math.max(finishFloor, this.freedom.early.allows(link));
      else startFloor = Math.max(startFloor, this.freedom.early.allows(link));
    }
    if (this.time(finishFloor) > 0) after.push({ task: this.prefix, type: 'FF', lag: this.time(finishFloor) });
    return { ...this.workFields(node), after, release: this.time(startFloor), deadline: this.deadlineOf(node) };
  }
}

/** With `keepsUnits`, no duration is scaled, so whole ones stay whole. Resources are left as they are. */
export function lowerPlan(freedom: Freedom, keepsUnits = false): Lowering {
  const { plan, network } = freedom.early.dated;
  if (!network.hasDateLogic) {
    return { plan: { ...plan, start: undefined }, scale: new Float64Array(network.taskCount).fill(1) };
  }
  const lowerer = new Lowerer(freedom, keepsUnits);
  const { indirectCost, dueDate, resources } = plan;
  const lowered = { indirectCost, dueDate, resources, tasks: lowerer.tasks() };
  return { plan: lowered, scale: lowerer.scale, approximation: lowerer.approximation };
}
