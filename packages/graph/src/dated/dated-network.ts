// Turns a network and the dated fields of its plan into activities and links on instants.
import { PlanClock } from '../calendar/plan-clock';
import { DAY, parseDate } from '../calendar/wall-clock';
import { ELAPSED_TIME, type WorkingTime } from '../calendar/working-time';
import { isRecord } from '../core/expectation';
import { indexNetwork } from '../network/index-network';
import {
  type BackLink,
  FIRST_START,
  FROM_START,
  type Network,
  START_GATE,
  SUMMARY,
  TASK,
  TO_FINISH,
} from '../network/network';
import type { ConstraintType, DateRules } from '../plan/dates';
import type { Link, Plan, Task } from '../plan/plan';
import { Activity, calendarOfTask, type DatedLink, dayOfTask } from './activity';
import { isOvertaken, recordProgress } from './progress';

const DEFAULT_RULES: Required<DateRules> = {
  lagCalendar: 'successor',
  outOfSequence: 'retained-logic',
  totalFloat: 'smaller',
  asLateAsPossible: 'total-float',
  leadsBeforeStart: false,
  strictStatusDate: false,
  critical: 'total-float',
  criticalFloat: 0,
};

const NODE_OF_CONSTRAINT: Partial<Record<ConstraintType, number>> = {
  'start-no-earlier-than': START_GATE,
  'start-no-later-than': FIRST_START,
};

/** Whether a plan, valid or not, is one for the dated functions. */
export function isDated(plan: Plan): boolean {
  return isRecord(plan) && plan.start !== undefined;
}

export class DatedNetwork {
  readonly network: Network;
  readonly clock: PlanClock;
  readonly rules: Required<DateRules>;
  /** -Infinity if the plan has none. */
  readonly statusDate: number;
  /** By node. */
  readonly activities: Activity[];
  /** The links to and from hammocks, which the passes leave out. */
  readonly hammockLinks: DatedLink[] = [];
  /** As links the other way round, between tasks that progress has not overtaken. */
  readonly maxLags: DatedLink[] = [];

  /** Throws a `NetplanError` with every fault of the plan, which must have a `start`. */
  constructor(readonly plan: Plan) {
    this.network = indexNetwork(plan, { summaryStart: 'earliest', dated: true });
    this.clock = new PlanClock(plan);
    const chosen = Object.entries(plan.dateRules ?? {}).filter(([, rule]) => rule !== undefined);
    this.rules = { ...DEFAULT_RULES, ...Object.fromEntries(chosen) };
    this.statusDate = plan.statusDate === undefined ? -Infinity : parseDate(plan.statusDate);
    this.activities = Array.from(this.network.kind, (_, node) => this.describe(node));
    this.connectAll();
    for (const link of this.network.maxLags) this.addMaxLag(link);
  }

  /** The task that a node is, unless it is a summary, a gate or an event. */
  taskAt(node: number): Task | undefined {
    return this.network.kind[node] === TASK ? this.plan.tasks[node] : undefined;
  }

  /** Whether the node is a task with work, or a milestone, still ahead. */
  isPending(node: number): boolean {
    const task = this.taskAt(node);
    return task !== undefined && task.actualFinish === undefined && !task.hammock;
  }

  /** The instant of a start given as a time. What has no length goes to the evening before, as a finish does. */
  startInstant(node: number, time: number): number {
    return this.activities[node].length === 0 ? this.clock.finishAt(time) : this.clock.startAt(time);
  }

  /** Adds the links, and holds back what has not started: until the status date, and as a rule until the start. */
  private connectAll(): void {
    const { order, nodeCount, predecessors } = this.network;
    const isAnchored = new Uint8Array(nodeCount);
    for (const node of order) {
      for (let slot = predecessors.first[node]; slot < predecessors.first[node + 1]; slot++) {
        this.connect(this.linkAt(node, slot));
      }
      const activity = this.activities[node];
      const floor = Math.max(activity.startFloor, activity.finishFloor);
      const hasAnchor = floor > -Infinity || activity.predecessors.some(({ from }) => isAnchored[from]);
      isAnchored[node] = Number(hasAnchor || this.isPending(node));
      if (!this.isPending(node) || activity.actualStart !== undefined) continue;
      const earliest = Math.max(
        this.statusDate,
        hasAnchor && this.rules.leadsBeforeStart ? -Infinity : this.clock.start,
      );
      activity.startFloor = Math.max(activity.startFloor, activity.calendar.nextStart(earliest));
    }
  }

  private describe(node: number): Activity {
    const { kind, owner, duration, release, deadline } = this.network;
    const { clock } = this;
    const activity = new Activity();
    const task = this.plan.tasks[owner[node]];
    if (release[node] > 0) activity.startFloor = clock.startAt(release[node]);
    if (deadline[node] < Infinity) activity.deadline = clock.finishAt(deadline[node]);
    if (kind[node] !== TASK) {
      if (task !== undefined) constrainSummary(activity, task, kind[node]);
      return activity;
    }
    activity.measure(task, duration[node], clock);
    if (task.actualStart !== undefined) recordProgress(activity, task, clock, this.statusDate);
    else if (task.manual !== undefined) activity.fixManually(task.manual);
    for (const constraint of task.constraints ?? []) if (!isOvertaken(constraint, task)) activity.constrain(constraint);
    if (this.rules.strictStatusDate) activity.postpone(this.statusDate);
    return activity;
  }

  /** The link in a slot of a node's predecessors, with its whole lag whatever the progress. */
  linkAt(to: number, slot: number): DatedLink {
    const { owner, predecessors } = this.network;
    const { node, type, lag, position } = predecessors;
    const link = {
      from: node[slot],
      to,
      type: type[slot],
      lag: lag[slot],
      calendar: ELAPSED_TIME,
      position: position[slot],
    };
    return link.lag === 0 ? link : this.inSeconds(link, owner[link.from], owner[to]);
  }

  /** Gives a link, which `successor` states, the seconds and the calendar of its lag. */
  private inSeconds(link: DatedLink, predecessor: number, successor: number): DatedLink {
    const [before, after] = [this.plan.tasks[predecessor], this.plan.tasks[successor]];
    const { lagUnit = 'working' } = (after.after as Link[])[link.position];
    const isElapsed = lagUnit.startsWith('elapsed');
    const day = isElapsed ? DAY : this.clock.secondsPerDay;
    if (lagUnit.endsWith('percent'))
      link.lag *= (this.network.duration[predecessor] * dayOfTask(before, this.clock)) / 100;
    else link.lag *= day;
    if (!isElapsed) link.calendar = this.lagCalendar(before, after);
    return link;
  }

  /** Once its predecessor's date is past, a maximum lag is a "no later than" date. */
  private addMaxLag(stated: BackLink): void {
    const { owner } = this.network;
    const link = this.inSeconds({ ...stated, calendar: ELAPSED_TIME }, owner[stated.to], owner[stated.from]);
    const [after, before] = [this.activities[link.from], this.activities[link.to]];
    const isOver = (link.type & FROM_START ? after.actualStart : after.actualFinish) !== undefined;
    if (isOver || this.taskAt(link.from)?.hammock || this.taskAt(link.to)?.hammock) return;
    const actual = link.type & TO_FINISH ? before.actualFinish : before.actualStart;
    const cap = link.type & FROM_START ? 'startCap' : 'finishCap';
    if (actual === undefined) this.maxLags.push(link);
    else after[cap] = Math.min(after[cap], link.calendar.startAt(link.calendar.workAt(actual) - link.lag));
  }

  lagCalendar(before: Task, after: Task): WorkingTime {
    const { lagCalendar } = this.rules;
    if (lagCalendar === 'elapsed') return ELAPSED_TIME;
    if (lagCalendar === 'plan') return this.clock.calendar;
    return calendarOfTask(lagCalendar === 'predecessor' ? before : after, this.clock);
  }

  /** Adds the link, or as much of it as progress has left. */
  private connect(link: DatedLink): void {
    const [before, after] = [this.activities[link.from], this.activities[link.to]];
    if (this.taskAt(link.from)?.hammock || this.taskAt(link.to)?.hammock) {
      this.hammockLinks.push(link);
      return;
    }
    const retainsLogic = this.rules.outOfSequence === 'retained-logic';
    const isToFinish = (link.type & TO_FINISH) !== 0;
    const isFirstStart = this.network.kind[link.to] === FIRST_START;
    if (after.actualStart !== undefined && !isFirstStart && !retainsLogic && !isToFinish) return;
    if (after.actualFinish !== undefined && !retainsLogic) return;

    const actual = link.type & FROM_START ? before.actualStart : before.actualFinish;
    if (actual !== undefined && isFirstStart) {
      after.actualStart = Math.min(after.actualStart ?? Infinity, actual);
      return;
    }
    if (actual !== undefined) {
      const isCapped = this.rules.strictStatusDate && this.statusDate > -Infinity && !(link.type & FROM_START);
      const floor = link.calendar.add(isCapped ? Math.min(actual, this.statusDate) : actual, link.lag);
      if (after.actualFinish === undefined && isToFinish) after.finishFloor = Math.max(after.finishFloor, floor);
      else if (after.actualFinish === undefined) after.startFloor = Math.max(after.startFloor, floor);
      if (!retainsLogic || this.statusDate === -Infinity || this.network.kind[link.from] === FIRST_START) return;
      // The part of the lag that has not run out counts from wherever the predecessor's remaining work is.
      const expired = Math.max(0, link.calendar.workBetween(actual, this.statusDate));
      if (link.lag > 0) link.lag = Math.max(0, link.lag - expired);
    }
    before.successors.push(link);
    after.predecessors.push(link);
  }
}

/** A summary's constraints reach its children through its gates; its own node is its finish. */
function constrainSummary(activity: Activity, { constraints = [], manual }: Task, kind: number): void {
  if (kind === START_GATE && manual !== undefined)
    activity.constrain({ type: 'start-no-earlier-than', date: manual.start });
  if (kind === SUMMARY && manual?.finish !== undefined)
    activity.constrain({ type: 'finish-no-earlier-than', date: manual.finish });
  for (const constraint of constraints) {
    if (kind === (NODE_OF_CONSTRAINT[constraint.type] ?? SUMMARY)) activity.constrain(constraint);
  }
}
