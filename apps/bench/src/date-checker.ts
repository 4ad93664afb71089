// Checks the dates of a schedule against its plan. It shares no code with the product: it reads only the plan and the
// dates as text, and counts working time by walking the calendar day by day. It covers what MS Project and Primavera
// files hold, less night shifts that run past midnight and the calendars of resources.
import type { Calendar, Link, Plan, Task, TaskTimes, Weekday } from '@netplan/graph';

const DAY = 1440;
const NAMES: Weekday[] = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'];
const OFFICE = ['08:00-12:00', '13:00-17:00'];
/** Dates are given to the minute, so each end of a span may be half a minute off. */
const SLACK = 1.001;

/** Minutes since 1970. */
const minuteOf = (date: string): number => Date.parse(date.includes('T') ? `${date}Z` : date) / 60_000;

interface Placed {
  task: Task;
  start: number;
  /** Where the work still to do begins. */
  resume: number;
  finish: number;
}

class Diary {
  private readonly days = new Map<string, number[][]>();

  constructor(private readonly plan: Plan) {}

  /** Working minutes; negative if `to` is before `from`. */
  work(calendar: string | undefined, from: number, to: number): number {
    if (to < from) return -this.work(calendar, to, from);
    let sum = 0;
    for (let day = Math.floor(from / DAY); day * DAY < to; day++) {
      for (const [opens, closes] of this.shifts(calendar ?? this.plan.calendar, day)) {
        sum += Math.max(0, Math.min(to, day * DAY + (closes || DAY)) - Math.max(from, day * DAY + opens));
      }
    }
    return sum;
  }

  private shifts(id: string | undefined, day: number): number[][] {
    const key = `${day} ${id}`;
    const toMinutes = (time: string): number => Number(time.split(':')[0]) * 60 + Number(time.split(':')[1]);
    const shifts = this.days.get(key) ?? this.lookUp(id, day).map((shift) => shift.split('-').map(toMinutes));
    this.days.set(key, shifts);
    return shifts;
  }

  private lookUp(id: string | undefined, day: number): string[] {
    const moment = new Date(day * DAY * 60_000);
    const [date, weekday] = [moment.toISOString().slice(0, 10), NAMES[moment.getUTCDay()]];
    const find = (wanted?: string): Calendar | undefined => this.plan.calendars?.find((one) => one.id === wanted);
    const chain: Calendar[] = [];
    for (let calendar = find(id); calendar !== undefined; calendar = find(calendar.base)) chain.push(calendar);
    for (const { holidays, exceptions } of chain) {
      if (holidays?.includes(date)) return [];
      const found = exceptions?.findLast(
        ({ from, to = from, weekdays = NAMES }) => from <= date && date <= to && weekdays.includes(weekday),
      );
      if (found !== undefined) return found.shifts ?? [];
    }
    const own = chain.find(({ week }) => week?.[weekday] !== undefined)?.week?.[weekday];
    return own ?? (weekday === 'sat' || weekday === 'sun' ? [] : OFFICE);
  }
}

function* taskFaults(plan: Plan, diary: Diary, { task, start, resume, finish }: Placed): Generator<string> {
  const { id, duration, actualStart, actualFinish } = task;
  if (actualStart !== undefined && Math.abs(start - minuteOf(actualStart)) > SLACK) yield `${id} lost its actual start`;
  if (actualFinish !== undefined && Math.abs(finish - minuteOf(actualFinish)) > SLACK)
    yield `${id} lost its actual finish`;
  if (duration === undefined || actualFinish !== undefined || task.hammock || task.manual) return;
  const wanted = (task.remainingDuration ?? duration) * (task.elapsed ? DAY : (plan.hoursPerDay ?? 8) * 60);
  const worked = task.elapsed ? finish - resume : diary.work(task.calendar, resume, finish);
  if (Math.abs(worked - wanted) > SLACK) yield `${id} has ${worked} working minutes, not ${wanted}`;
  if (task.constraints?.some(({ type }) => type.startsWith('must'))) return;
  if (plan.statusDate !== undefined && resume < minuteOf(plan.statusDate)) yield `${id} works before the status date`;
  for (const { type, date } of task.constraints ?? []) {
    const isEarly =
      type === 'start-no-earlier-than'
        ? !actualStart && start < minuteOf(date)
        : type === 'finish-no-earlier-than' &&
          diary.work(task.calendar, finish, minuteOf(date)) > SLACK &&
          !task.elapsed;
    if (isEarly) yield `${id} breaks its ${type} constraint`;
  }
}

function isBroken(plan: Plan, diary: Diary, link: Link, before: Placed, after: Placed): boolean {
  const { type = 'FS', lag = 0, lagUnit = 'working' } = link;
  const { lagCalendar = 'successor', outOfSequence } = plan.dateRules ?? {};
  const isFixed = after.task.manual ?? after.task.constraints?.find((constraint) => constraint.type.startsWith('must'));
  const isExcused =
    after.task.actualFinish ?? isFixed ?? (outOfSequence === 'progress-override' ? after.task.actualStart : undefined);
  if (isExcused || lag === null || before.task.hammock || after.task.hammock) return false;
  const from = type[0] === 'S' ? before.start : before.finish;
  const to = type[1] === 'S' ? after.resume : after.finish;
  const isElapsed = lagUnit.startsWith('elapsed');
  const day = (lagUnit.endsWith('percent') ? before.task.elapsed : isElapsed) ? DAY : (plan.hoursPerDay ?? 8) * 60;
  const minutes = (lagUnit.endsWith('percent') ? (lag * (before.task.duration ?? 0)) / 100 : lag) * day;
  const calendar = {
    successor: after.task.calendar,
    predecessor: before.task.calendar,
    plan: undefined,
    elapsed: undefined,
  }[lagCalendar];
  const gap = lag === 0 || isElapsed || lagCalendar === 'elapsed' ? to - from : diary.work(calendar, from, to);
  return gap < minutes - SLACK;
}

/** The part of a task in which it holds a resource. */
function holding(plan: Plan, diary: Diary, placed: Placed, resource: string): Placed {
  const { task, resume, finish } = placed;
  const { from, to } = (task.actualStart ? undefined : task.usesDuring?.[resource]) ?? {};
  const after = (days: number): number => {
    let [low, high] = [resume, finish];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (diary.work(task.calendar, resume, middle) >= days * (plan.hoursPerDay ?? 8) * 60 - 0.5) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  return { ...placed, resume: from ? after(from) : resume, finish: to === undefined ? finish : after(to) };
}

function* loadFaults(plan: Plan, diary: Diary, placed: Placed[]): Generator<string> {
  const origin = minuteOf(plan.start as string);
  for (const { id, capacity, capacityChanges = [], renewable = true } of plan.resources ?? []) {
    const users = placed
      .filter(
        ({ task, resume, finish }) =>
          renewable && task.uses?.[id] && !task.actualFinish && !task.hammock && finish > resume,
      )
      .map((user) => holding(plan, diary, user, id));
    for (const { task, resume: moment } of users) {
      const load = users.reduce(
        (sum, other) => sum + (other.resume <= moment && moment < other.finish ? (other.task.uses?.[id] ?? 0) : 0),
        0,
      );
      const time =
        capacityChanges.length === 0 ? 0 : diary.work(undefined, origin, moment) / 60 / (plan.hoursPerDay ?? 8);
      const limit = capacityChanges.findLast((change) => change.time <= time + 1e-6)?.capacity ?? capacity;
      if (load > limit + 1e-6) yield `${id} is overloaded when ${task.id} starts: ${load} of ${limit}`;
    }
  }
}

/** What is wrong with the dates of a result whose tasks are in plan order. */
export function dateFaults(plan: Plan, tasks: Pick<TaskTimes, 'dates'>[]): string[] {
  const diary = new Diary(plan);
  const placed = plan.tasks.map((task, index): Placed => {
    const { start, finish, resume = start } = tasks[index].dates as NonNullable<TaskTimes['dates']>;
    return { task, start: minuteOf(start), resume: minuteOf(resume), finish: minuteOf(finish) };
  });
  const byId = new Map<string | undefined, Placed>(placed.map((one) => [one.task.id, one]));
  const faults = [...loadFaults(plan, diary, placed)];
  for (const after of placed.filter(({ task }) => task.duration !== undefined)) {
    faults.push(...taskFaults(plan, diary, after));
    // A link into a summary binds every task inside it, though its lag counts on the summary's calendar.
    for (let owner = byId.get(after.task.id); owner !== undefined; owner = byId.get(owner.task.parent)) {
      const bound = { ...after, task: { ...after.task, calendar: owner.task.calendar } };
      for (const entry of owner.task.after ?? []) {
        const link = typeof entry === 'string' ? { task: entry } : entry;
        if (isBroken(plan, diary, link, byId.get(link.task) as Placed, bound))
          faults.push(`the link from ${link.task} to ${after.task.id} is broken`);
      }
    }
  }
  return faults;
}
