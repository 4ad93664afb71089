// Only what a planner enters is read; the dates that MS Project computed are not.
import type { Calendar, Plan } from '@netplan/graph';
import { PlanClock } from '@netplan/graph/internal/calendar';
import { checkImportOptions, type ImportedPlan, type ImportOptions } from '../import';
import { setCapacities } from '../input/capacity';
import { decodeText, type FileContent } from '../input/decode';
import { checkPlan, unreadable } from '../input/faults';
import { compact } from '../input/shortest';
import { CrewCalendars } from '../project-file/crew-calendars';
import { Notices } from '../project-file/notices';
import { checkImportedPlan, levelledAsInFile } from '../project-file/plan-parts';
import { withoutSlips } from '../project-file/slips';
import { UniqueIds } from '../project-file/unique-ids';
import { projectRules } from './codes';
import { type Element, readProjectElement } from './elements';
import { readCalendars } from './read-calendars';
import { readOutline, type TaskRow } from './read-outline';
import { Assignments } from './read-resources';
import { lagRule, noteConflicts, noteLevellingRules } from './read-rules';
import { readTask } from './read-tasks';

function startOf(project: Element, rows: Iterable<TaskRow>, notices: Notices): string {
  const stated = project.date('StartDate');
  if (stated !== undefined) return stated;
  const [first] = [...rows].flatMap(({ element }) => element.date('Start') ?? []).sort();
  if (first === undefined) throw unreadable('The project has no StartDate, and no task has a Start.');
  notices.add(`The project has no start date, and was given that of its first task, ${first}`);
  return first;
}

function calendarOf(
  project: Element,
  calendars: Map<string | undefined, Calendar>,
  notices: Notices,
): string | undefined {
  const stated = calendars.get(project.text('CalendarUID')?.trim());
  if (stated !== undefined) return stated.id;
  const [first] = calendars.values();
  if (first === undefined)
    notices.add('The file has no calendar; Monday to Friday, 08:00-12:00 and 13:00-17:00 was used');
  else notices.add('The project names no calendar, and was given the first in the file', first.id);
  return first?.id;
}

function readProject(project: Element, notices: Notices): Plan {
  const rows = readOutline(project, notices);
  if (rows.size === 0) throw unreadable('The file has no tasks.', undefined, 'no-tasks');
  const calendarIds = new UniqueIds();
  const calendars = readCalendars(project.all('Calendar'), calendarIds);
  const settings = compact({
    name: project.text('Title') ?? project.text('Name'),
    start: startOf(project, rows.values(), notices),
    finishBy: project.flag('ScheduleFromStart') === false ? project.date('FinishDate') : undefined,
    dateRules: projectRules(project.flag('SplitsInProgressTasks') ?? true),
    calendar: calendarOf(project, calendars, notices),
    hoursPerDay: (project.number('MinutesPerDay') ?? 0) / 60 || undefined,
    calendars: [...calendars.values()],
  });
  checkPlan({ ...settings, tasks: [] });
  if (project.flag('MultipleCriticalPaths') || project.number('CriticalSlackLimit')) {
    notices.add('The project has its own definition of critical; here it means a total float of zero or less');
  }

  const clock = new PlanClock(settings);
  const crewCalendars = new CrewCalendars(clock, settings.calendar, calendarIds, notices);
  const assignments = new Assignments(project, notices);
  const context = { rows, calendars, planCalendar: settings.calendar, crewCalendars, assignments, clock, notices };
  const tasks = Array.from(rows.values(), (row) => withoutSlips(readTask(row, context), notices));
  const dateRules = { ...settings.dateRules, ...lagRule([...rows.values()], tasks, context) };
  const inUse = crewCalendars.inUse({ ...settings, tasks });
  const levelling = levelledAsInFile(assignments.resources(clock), notices);
  if (tasks.some(({ uses }) => uses !== undefined)) noteLevellingRules(project, context);
  const plan = compact({ ...settings, dateRules, calendars: inUse, ...levelling, tasks });
  checkImportedPlan(plan, new Map(Array.from(rows.values(), ({ id, element }) => [id, element.line])));
  noteConflicts([...rows.values()], plan, notices);
  return plan;
}

/** Reads MS Project XML (MSPDI). A task's id is its row number, and its `sourceId` its UID. */
export function importMspdi(input: FileContent, options: ImportOptions = {}): ImportedPlan {
  checkImportOptions('importMspdi', options);
  const { text, warnings } = decodeText(input, options.encoding);
  const notices = new Notices();
  const plan = readProject(readProjectElement(text), notices);
  setCapacities(plan, options.capacity);
  return { plan, format: 'mspdi', warnings: [...warnings, ...notices.list()] };
}
