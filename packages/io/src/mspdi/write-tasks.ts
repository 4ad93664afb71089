import type { Link, Task } from '@netplan/graph';
import { DAY, formatDate, type PlanClock } from '@netplan/graph/internal/calendar';
import { tidy } from '@netplan/graph/internal/core';
import { type Activity, dayOfTask } from '@netplan/graph/internal/dated';
import { groupBy } from '../project-file/plan-parts';
import {
  AS_LATE_AS_POSSIBLE,
  CENTS,
  CONSTRAINTS,
  ID_FIELDS,
  LINK_TYPES,
  NORMAL_PRIORITY,
  TICK,
  UNIT_FORMATS,
} from './codes';
import { splitLinks } from './further-links';
import { dateTime, type Markup, timeSpan } from './markup';
import type { Translation } from './translate';

const LARGEST_UID = 2 ** 31 - 1;
const FIXED_UNITS = 0;

const codeOf = (codes: Record<number, string | undefined>, name: string | undefined): number =>
  Number(Object.entries(codes).find(([, value]) => value === name)?.[0]);

/** Rounded down, so that no link or delay comes out longer than it is. */
const ticks = (seconds: number): number => Math.floor(seconds / TICK + 1e-4);

/** By id. A task keeps a `sourceId` that can be a UID. */
export function chooseUids(tasks: Task[]): Map<string, number> {
  const uids = new Map<string, number>();
  const taken = new Set<number>();
  for (const { id, sourceId = '' } of tasks) {
    const uid = Number(sourceId);
    if (!/^[1-9]\d*$/.test(sourceId) || uid > LARGEST_UID || taken.has(uid)) continue;
    uids.set(id, uid);
    taken.add(uid);
  }
  let next = 1;
  for (const { id } of tasks) {
    while (taken.has(next)) next++;
    if (!uids.has(id)) uids.set(id, next++);
  }
  return uids;
}

/** Each summary followed by its children, as [position in the plan, outline level]. */
function outlineOrder(tasks: Task[]): [number, number][] {
  const children = groupBy([...tasks.keys()].reverse(), (index) => tasks[index].parent);
  const rows: [number, number][] = [];
  const waiting = (children.get(undefined) ?? []).map((index): [number, number] => [index, 1]);
  for (let row = waiting.pop(); row !== undefined; row = waiting.pop()) {
    rows.push(row);
    for (const child of children.get(tasks[row[0]].id) ?? []) waiting.push([child, row[1] + 1]);
  }
  return rows;
}

function linkMarkup(link: Link, uids: Map<string, number>, clock: PlanClock): Markup {
  const { type = 'FS', lagUnit = 'working' } = link;
  const lag = link.lag ?? 0;
  const day = lagUnit === 'elapsed' ? DAY : clock.secondsPerDay;
  return {
    PredecessorUID: uids.get(link.task),
    Type: codeOf(LINK_TYPES, type),
    CrossProject: false,
    LinkLag: lagUnit.endsWith('percent') ? lag : ticks(lag * day),
    LagFormat: UNIT_FORMATS[lagUnit],
  };
}

/** The highest means "do not level", so only a task that was read with it gets it. */
export function priorityOf({ priority = 0 }: Task): number {
  const highest = priority === NORMAL_PRIORITY ? priority : NORMAL_PRIORITY - 1;
  return NORMAL_PRIORITY + Math.max(-NORMAL_PRIORITY, Math.min(highest, Math.round(priority)));
}

/** Where the work done on a task in progress ends, if it went on without a break; never after the rest resumes. */
function stopOf({ calendar, actualStart = 0, startFloor, length: left }: Activity, length: number): number {
  return Math.min(startFloor, calendar.add(actualStart, Math.max(0, length - left)));
}

function progressMarkup(task: Task, length: number, day: number): Markup {
  const left = task.actualFinish === undefined ? (task.remainingDuration ?? length / day) * day : 0;
  const done = Math.max(0, length - left);
  const isStarted = task.actualStart !== undefined;
  const share = length > 0 ? Math.min(99, Math.round((100 * done) / length)) : 0;
  return {
    PercentComplete: task.actualFinish === undefined ? share : 100,
    ActualStart: dateTime(task.actualStart),
    ActualFinish: dateTime(task.actualFinish),
    ActualDuration: isStarted ? timeSpan(done) : undefined,
    RemainingDuration: timeSpan(left),
  };
}

export function tasksMarkup(
  { dated, shown }: Translation,
  uids: Map<string, number>,
  calendarUids: Map<string | undefined, number>,
): Markup[] {
  const { plan, clock } = dated;
  return outlineOrder(plan.tasks).map(([index, level], row) => {
    const task = plan.tasks[index];
    const isSummary = dated.taskAt(index) === undefined;
    const day = dayOfTask(task, clock);
    const length = isSummary
      ? clock.calendar.workBetween(shown.start[index], shown.finish[index])
      : (task.duration ?? 0) * day;
    const constraint = task.constraints?.find(({ type }) => type !== 'finish-no-later-than');
    const [start, finish] = [
      dateTime(task.manual?.start ?? formatDate(shown.start[index])),
      dateTime(task.manual?.finish ?? formatDate(shown.finish[index])),
    ];
    const { links, fields } = splitLinks((task.after as Link[]).map((link) => linkMarkup(link, uids, clock)));
    return {
      UID: uids.get(task.id),
      ID: row + 1,
      Name: task.name ?? task.id,
      Active: true,
      Manual: task.manual !== undefined,
      Type: FIXED_UNITS,
      IsNull: false,
      OutlineLevel: level,
      Priority: priorityOf(task),
      Start: start,
      Finish: finish,
      Duration: timeSpan(length),
      ManualStart: task.manual && start,
      ManualFinish: task.manual && finish,
      ManualDuration: task.manual && timeSpan(length),
      DurationFormat: UNIT_FORMATS[task.elapsed ? 'elapsed' : 'working'],
      Stop: task.resume && dateTime(formatDate(stopOf(dated.activities[index], length))),
      Resume: dateTime(task.resume),
      Milestone: !isSummary && length === 0,
      Summary: isSummary,
      FixedCost: task.cost && tidy(task.cost * CENTS),
      ...(!isSummary && progressMarkup(task, length, day)),
      ConstraintType: task.asLateAsPossible ? AS_LATE_AS_POSSIBLE : codeOf(CONSTRAINTS, constraint?.type),
      CalendarUID: task.calendar === undefined ? -1 : calendarUids.get(task.calendar),
      ConstraintDate: dateTime(constraint?.date),
      Deadline: dateTime(task.constraints?.find(({ type }) => type === 'finish-no-later-than')?.date),
      LevelingDelay: ticks((task.levellingDelay ?? 0) * DAY),
      LevelingDelayFormat: UNIT_FORMATS.elapsed,
      IgnoreResourceCalendar: task.calendar !== undefined,
      PredecessorLink: links,
      ExtendedAttribute: [...fields, { FieldID: ID_FIELDS.task, Value: task.id }],
    };
  });
}
