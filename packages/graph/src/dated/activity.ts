// A node of the network as the dated passes see it: all its dated fields reduced to a length and bounds on instants.
import type { PlanClock } from '../calendar/plan-clock';
import { DAY, hasTimeOfDay, parseDate, parseFinishDate } from '../calendar/wall-clock';
import { ELAPSED_TIME, type WorkingTime } from '../calendar/working-time';
import type { DateConstraint, ManualDates } from '../plan/dates';
import type { Task } from '../plan/plan';

/** A link with its lag in seconds of a calendar. */
export interface DatedLink {
  from: number;
  to: number;
  type: number;
  lag: number;
  calendar: WorkingTime;
  /** Its position in the successor's `after`, or -1 if it stands for an outline or an event. */
  position: number;
}

export class Activity {
  calendar = ELAPSED_TIME;
  /** The working seconds still to do. */
  length = 0;
  milestone: Task['milestone'] = undefined;
  /** The work still to do starts and finishes no earlier than these. */
  startFloor = -Infinity;
  finishFloor = -Infinity;
  /** Soft: they bound the late dates. */
  startCap = Infinity;
  finishCap = Infinity;
  /** The task's own `deadline`, which the optimisers must meet. */
  deadline = Infinity;
  /** Dates that hold whatever the links say. */
  fixed: { start: number; finish: number } | undefined = undefined;
  /** Those of a "must" constraint, which are the late dates too. */
  mandatory: Activity['fixed'] = undefined;
  /** For a FIRST_START node, that of the first child to start. */
  actualStart: number | undefined = undefined;
  actualFinish: number | undefined = undefined;
  /** The links that the passes follow. */
  readonly predecessors: DatedLink[] = [];
  readonly successors: DatedLink[] = [];

  /** Takes the working time and the length of a task that lasts `duration` days. */
  measure(task: Task, duration: number, clock: PlanClock): void {
    this.calendar = task.elapsed ? ELAPSED_TIME : clock.workingTimeOf(task);
    this.length = duration * dayOfTask(task, clock);
    this.milestone = task.milestone;
  }

  constrain({ type, date }: DateConstraint): void {
    const { calendar, length } = this;
    const instant = type.includes('start') ? startOn(calendar, date) : finishOn(calendar, date);
    // Work cannot start at the end of a shift or finish at its beginning; a milestone can.
    const start = length === 0 ? instant : calendar.nextStart(instant);
    const finish = length === 0 ? instant : calendar.lastFinish(instant);
    if (type === 'start-no-earlier-than') this.startFloor = Math.max(this.startFloor, start);
    else if (type === 'start-no-later-than') this.startCap = Math.min(this.startCap, start);
    else if (type === 'finish-no-earlier-than') this.finishFloor = Math.max(this.finishFloor, finish);
    else if (type === 'finish-no-later-than') this.finishCap = Math.min(this.finishCap, finish);
    else if (type === 'must-start-on') this.fixed = { start, finish: calendar.add(start, length) };
    else this.fixed = { start: calendar.add(finish, -length), finish };
    if (type.startsWith('must')) this.mandatory = this.fixed;
  }

  /** Work that a "must" constraint puts before this instant begins at it, and is that much late. */
  postpone(instant: number): void {
    const { calendar, length, mandatory, milestone } = this;
    if (mandatory === undefined || mandatory.start >= instant) return;
    const start = length > 0 || milestone === 'start' ? calendar.nextStart(instant) : instant;
    this.fixed = { start, finish: calendar.add(start, length) };
    this.finishCap = Math.min(this.finishCap, mandatory.finish);
    const due = calendar.lastFinish(mandatory.finish);
    if (milestone === 'finish') this.mandatory = { start: due, finish: due };
  }

  fixManually({ start, finish }: ManualDates): void {
    const from = startOn(this.calendar, start);
    const to = finish === undefined ? this.calendar.add(from, this.length) : finishOn(this.calendar, finish);
    this.fixed = { start: from, finish: Math.max(from, to) };
  }
}

/** The instant of a date on which something starts; for a whole day, its first working instant. */
export function startOn(calendar: WorkingTime, date: string): number {
  return hasTimeOfDay(date) ? parseDate(date) : calendar.nextStart(parseDate(date));
}

/** The instant of a date on which something finishes; for a whole day, its last working instant. */
export function finishOn(calendar: WorkingTime, date: string): number {
  return hasTimeOfDay(date) ? parseDate(date) : calendar.lastFinish(parseFinishDate(date));
}

/** The task's own calendar, without those of its resources. Lags count on it. */
export function calendarOfTask({ calendar }: Task, clock: PlanClock): WorkingTime {
  return calendar === undefined ? clock.calendar : clock.calendars.get(calendar);
}

/** The seconds in one unit of the task's duration. */
export function dayOfTask({ elapsed }: Task, clock: PlanClock): number {
  return elapsed ? DAY : clock.secondsPerDay;
}
