import type { Plan } from '@netplan/graph';
import { MINUTE } from '@netplan/graph/internal/calendar';
import { projectSpan } from '@netplan/graph/internal/dated';
import type { ExportedPlan } from '../export';
import { checkPlan } from '../input/faults';
import { Notices } from '../project-file/notices';
import { UniqueIds } from '../project-file/unique-ids';
import { ID_FIELDS, LINKS_FIELD } from './codes';
import { noteLosses } from './losses';
import { dateTime, type Markup, writeChildren } from './markup';
import { type Translation, translate } from './translate';
import { calendarMarkup } from './write-calendars';
import { assignmentsMarkup, resourcesMarkup } from './write-resources';
import { chooseUids, tasksMarkup } from './write-tasks';

/** A Monday, for a plan that has no start. The same plan always gives the same file. */
const DEFAULT_START = '2030-01-07';

function projectMarkup(translation: Translation, statusDate: string | undefined): Markup {
  const { dated, shown } = translation;
  const { plan, clock, rules } = dated;
  const calendarIds = [...new Set([plan.calendar, ...plan.tasks.flatMap(({ calendar }) => calendar ?? [])])];
  const calendarUids = new Map(calendarIds.map((id, index) => [id, index + 1]));
  const names = new UniqueIds();
  const uids = chooseUids(plan.tasks);
  const resources = (plan.resources ?? []).filter(({ renewable }) => renewable !== false);
  return {
    SaveVersion: 14,
    Title: plan.name,
    ScheduleFromStart: true,
    StartDate: dateTime(plan.start),
    FinishDate: dateTime(projectSpan(dated, shown).dates.finish),
    CalendarUID: 1,
    MinutesPerDay: clock.secondsPerDay / MINUTE,
    MinutesPerWeek: (5 * clock.secondsPerDay) / MINUTE,
    DaysPerMonth: 20,
    SplitsInProgressTasks: rules.outOfSequence === 'retained-logic',
    StatusDate: dateTime(statusDate),
    ProjectExternallyEdited: false,
    ExtendedAttributes: {
      ExtendedAttribute: [
        { FieldID: LINKS_FIELD.task, FieldName: 'Text29', Alias: LINKS_FIELD.alias },
        { FieldID: ID_FIELDS.task, FieldName: 'Text30', Alias: ID_FIELDS.alias },
        { FieldID: ID_FIELDS.resource, FieldName: 'Text30', Alias: ID_FIELDS.alias },
      ],
    },
    Calendars: {
      Calendar: calendarIds.map((id, index) =>
        calendarMarkup(index + 1, names.take(id ?? 'Standard'), clock.calendars.get(id)),
      ),
    },
    Tasks: { Task: tasksMarkup(translation, uids, calendarUids) },
    Resources: { Resource: resourcesMarkup(resources, clock) },
    Assignments: { Assignment: assignmentsMarkup(translation, resources, uids) },
  };
}

/** Writes MS Project XML (MSPDI) from which the plan's early dates follow again. Levelling is saved as delays. */
export function exportMspdi(plan: Plan): ExportedPlan {
  checkPlan(plan);
  const notices = new Notices();
  if (plan.start === undefined) {
    notices.add(
      `The plan has no start date, so it was given ${DEFAULT_START} and each unit of its time was written as one day, even if it stood for an hour or a week`,
    );
  }
  noteLosses(plan, notices);
  const translation = translate({ ...plan, start: plan.start ?? DEFAULT_START }, notices);
  const lines = [
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>',
    '<Project xmlns="http://schemas.microsoft.com/project">',
  ];
  writeChildren(projectMarkup(translation, plan.statusDate), '\t', lines);
  lines.push('</Project>', '');
  return { bytes: new TextEncoder().encode(lines.join('\n')), warnings: notices.list() };
}
