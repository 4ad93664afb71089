// Where MS Project's rules depend on the tasks of the file.
import type { DateConstraint, DateRules, Plan, Task } from '@netplan/graph';
import { parseDate } from '@netplan/graph/internal/calendar';
import { breachOf, DatedNetwork, forwardPass } from '@netplan/graph/internal/dated';
import type { Notices } from '../project-file/notices';
import { CONSTRAINTS, TICK } from './codes';
import type { Element } from './elements';
import { isProjectSummary, type TaskRow } from './read-outline';
import { isNeverLevelled, type ProjectContext } from './read-tasks';

const hasWorkingLag = ({ after = [] }: Task): boolean =>
  after.some((link) => typeof link !== 'string' && link.lag && !link.lagUnit?.startsWith('elapsed'));

/**
 * A lag counts on its successor's task calendar or else on the project's, never on a resource's. A plan has one rule
 * for all its lags, so it gets the one that is right for more tasks. `tasks` are in the order of `rows`.
 */
export function lagRule(rows: TaskRow[], tasks: Task[], context: ProjectContext): Pick<DateRules, 'lagCalendar'> {
  const { calendars, clock, notices } = context;
  const timeOf = (id: string | undefined): unknown => (id === undefined ? clock.calendar : clock.calendars.get(id));
  const wrong = { successor: [] as string[], plan: [] as string[] };
  tasks.forEach((task, index) => {
    if (!hasWorkingLag(task)) return;
    const right = timeOf(calendars.get(rows[index].element.text('CalendarUID')?.trim())?.id);
    if (right !== timeOf(task.calendar)) wrong.successor.push(task.id);
    if (right !== clock.calendar) wrong.plan.push(task.id);
  });
  const rule = wrong.plan.length < wrong.successor.length ? 'plan' : 'successor';
  const whose = rule === 'plan' ? "the project's calendar" : "the resources' calendars";
  for (const id of wrong[rule]) notices.add(`Lags count on ${whose}, unlike in MS Project, before`, id);
  return rule === 'plan' ? { lagCalendar: rule } : {};
}

/** Names the settings that make MS Project level otherwise than `schedule` does. */
export function noteLevellingRules(project: Element, { rows, notices }: ProjectContext): void {
  if (project.flag('ScheduleFromStart') === false)
    notices.add('The project is scheduled from its finish, but levelling here moves tasks later, not earlier');
  if (project.all('Task').some((task) => isNeverLevelled(task) && !task.flag('IsNull') && isProjectSummary(task)))
    notices.add('The project has priority 1000, "do not level"; here only that of a task counts');
  for (const { element, id, isSummary } of rows.values()) {
    if (isSummary && isNeverLevelled(element))
      notices.add('Priority 1000, "do not level", does not pass to the tasks under the summaries', id);
  }
}

/** The constraint that a planner set on a task that is still free to move; a deadline is not one. */
function bindingConstraint({ element, isSummary }: TaskRow, task: Task): DateConstraint | undefined {
  const type = element.choice('ConstraintType', CONSTRAINTS);
  if (isSummary || type?.includes('earlier') || (task.manual ?? task.actualStart) !== undefined) return undefined;
  return element.date('ConstraintDate') === undefined ? undefined : task.constraints?.find((own) => own.type === type);
}

/**
 * Names the tasks whose dates in MS Project depend on whether it is set to let constraints beat links. The file's
 * HonorConstraints does not settle that: nearly every file has 0, although the setting is on by default.
 */
export function noteConflicts(rows: TaskRow[], plan: Plan, notices: Notices): void {
  const constraints = plan.tasks.map((task, index) => bindingConstraint(rows[index], task));
  if (constraints.every((constraint) => constraint === undefined)) return;
  const early = forwardPass(new DatedNetwork(plan));
  const setting = 'which MS Project does only if it is';
  constraints.forEach((constraint, task) => {
    if (constraint === undefined) return;
    const { predecessors, calendar } = early.dated.activities[task];
    const { id } = plan.tasks[task];
    const instant = (constraint.type.includes('start') ? early.start : early.finish)[task];
    if (constraint.type.startsWith('must')) {
      if (!predecessors.some((link) => breachOf(early, link) > 0)) return;
      notices.add(`"Must" constraints beat links, ${setting} set to honour constraint dates, on`, id);
    } else if (predecessors.length > 0 && calendar.workBetween(parseDate(constraint.date), instant) >= TICK) {
      notices.add(`Links beat "no later than" constraints, ${setting} not set to honour constraint dates, on`, id);
    }
  });
}
