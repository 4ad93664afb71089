// Where MS Project's rules depend on the tasks of the file.
import type { DateRules, Plan, Task } from '@netplan/graph';
import { breachOf, DatedNetwork, forwardPass } from '@netplan/graph/internal/dated';
import type { Notices } from '../project-file/notices';
import type { TaskRow } from './read-outline';
import type { ProjectContext } from './read-tasks';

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

/** Names the tasks whose dates in MS Project depend on whether it is set to let constraints beat links. */
export function noteConflicts(plan: Plan, notices: Notices): void {
  const rigid = plan.tasks.flatMap(({ constraints = [], manual, actualStart }, task) =>
    (manual ?? actualStart) === undefined && constraints.some(({ type }) => type.startsWith('must')) ? task : [],
  );
  if (rigid.length === 0) return;
  const early = forwardPass(new DatedNetwork(plan));
  for (const task of rigid) {
    if (early.dated.activities[task].predecessors.some((link) => breachOf(early, link) > 0))
      notices.add('"Must" constraints were kept although the links need more time, on', plan.tasks[task].id);
  }
}
