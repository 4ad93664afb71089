import type { Resource } from '@netplan/graph';
import { formatDate, type PlanClock, parseDate } from '@netplan/graph/internal/calendar';
import { NetplanError, quote } from '@netplan/graph/internal/core';
import { dayOfTask } from '@netplan/graph/internal/dated';
import { ID_FIELDS } from './codes';
import { dateTime, type Markup, timeSpan } from './markup';
import type { Translation } from './translate';

const [BEGINNING, END] = ['1984-01-01T00:00:00', '2149-12-31T23:59:00'];

function availability({ id, capacity, capacityChanges = [] }: Resource, clock: PlanClock): Markup | undefined {
  if (capacityChanges.length === 0) return undefined;
  const changes = capacityChanges.map(({ time }) => clock.startAt(time));
  if (!changes.every((instant) => instant < parseDate(END))) {
    const message = `Resource ${quote(id)} changes its capacity after ${END.slice(0, 10)}, the last day in MS Project.`;
    throw new NetplanError({ code: 'unsupported', message, ids: [id], field: 'capacityChanges' });
  }
  const dates = [BEGINNING, ...changes.map((instant) => dateTime(formatDate(instant))), END];
  const units = [capacity, ...capacityChanges.map((change) => change.capacity)];
  return {
    AvailabilityPeriod: units.map((amount, step) => ({
      AvailableFrom: dates[step],
      AvailableTo: dates[step + 1],
      AvailableUnits: amount,
    })),
  };
}

/** Resources are numbered from 1. */
export function resourcesMarkup(resources: Resource[], clock: PlanClock): Markup[] {
  return resources.map((resource, index) => ({
    UID: index + 1,
    ID: index + 1,
    Name: resource.name ?? resource.id,
    Type: 1,
    IsNull: false,
    MaxUnits: resource.capacity,
    ExtendedAttribute: { FieldID: ID_FIELDS.resource, Value: resource.id },
    AvailabilityPeriods: availability(resource, clock),
  }));
}

export function assignmentsMarkup(
  { dated, shown }: Translation,
  resources: Resource[],
  uids: Map<string, number>,
): Markup[] {
  const resourceUids = new Map(resources.map(({ id }, index) => [id, index + 1]));
  let count = 0;
  return dated.plan.tasks.flatMap((task, index) => {
    const length = (task.duration ?? 0) * dayOfTask(task, dated.clock);
    const left = dated.activities[index].length;
    return Object.entries(task.uses ?? {})
      .filter(([id, units]) => units > 0 && resourceUids.has(id))
      .map(([id, units]) => ({
        UID: ++count,
        TaskUID: uids.get(task.id),
        ResourceUID: resourceUids.get(id),
        // MS Project takes the progress of a task with resources from its assignments.
        ActualFinish: dateTime(task.actualFinish),
        ActualStart: dateTime(task.actualStart),
        ActualWork: task.actualStart && timeSpan(units * Math.max(0, length - left)),
        Finish: dateTime(formatDate(shown.finish[index])),
        RemainingWork: timeSpan(units * left),
        Start: dateTime(formatDate(shown.start[index])),
        Units: units,
        Work: timeSpan(units * length),
      }));
  });
}
