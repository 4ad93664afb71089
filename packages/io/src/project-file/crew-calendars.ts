import type { Calendar, Plan } from '@netplan/graph';
import { calendarOf, combinePeriods, type PlanClock, type WorkingTime } from '@netplan/graph/internal/calendar';
import { compact } from '../input/shortest';
import type { Notices } from './notices';
import type { UniqueIds } from './unique-ids';

/** The ids of the calendars that the plan and its tasks follow, and of their bases. */
export function calendarsInUse({ calendar, calendars = [], tasks }: Plan): Set<string | undefined> {
  const baseOf = new Map(calendars.map(({ id, base }) => [id, base]));
  const used = new Set([calendar, ...tasks.map((task) => task.calendar)]);
  for (const id of used) used.add(id === undefined ? id : baseOf.get(id));
  return used;
}

/** A plan has one calendar for a task, so a task that follows its resources' calendars gets one made from them. */
export class CrewCalendars {
  private readonly combined = new Map<string, Calendar>();

  constructor(
    private readonly clock: PlanClock,
    private readonly planCalendar: string | undefined,
    private readonly ids: UniqueIds,
    private readonly notices: Notices,
  ) {}

  /** Whether any two of these calendars differ in their working time. */
  private differ(calendars: string[]): boolean {
    return new Set(calendars.map((id) => this.timeOf(id))).size > 1;
  }

  /** The time in which any of a task's `crew` works, within `own` if that is given; undefined if there is none. */
  choose(task: string, crew: string[], own?: string): string | undefined {
    if (crew.length === 0) return undefined;
    if (this.differ(crew))
      this.notices.add('Resources with different calendars: work goes on while any is there, on', task);
    const chosen = this.combine(crew, own);
    const time = this.timeOf(chosen);
    if (time.nextStart(this.clock.start) < Infinity)
      return time === this.clock.calendar ? (this.planCalendar ?? chosen) : chosen;
    this.notices.add("Resources' calendars that leave no working time were set aside, on", task);
    return undefined;
  }

  private combine(crew: string[], own?: string): string {
    const distinct = [...new Map(crew.map((id) => [this.timeOf(id), id])).values()].sort();
    const all = own === undefined ? distinct : [own, ...distinct];
    if (!this.differ(all)) return all[0];
    const key = JSON.stringify([own, distinct]);
    if (!this.combined.has(key)) {
      const anyone = distinct.map((id) => this.timeOf(id).periods).reduce((a, b) => combinePeriods(a, b, 'either'));
      const periods = own === undefined ? anyone : combinePeriods(anyone, this.timeOf(own).periods, 'both');
      const name = distinct.join(' or ') + (own === undefined ? '' : ` within ${own}`);
      const calendar = compact(calendarOf(this.ids.take(name), periods));
      this.combined.set(key, calendar);
      this.clock.calendars.add(calendar);
    }
    return (this.combined.get(key) as Calendar).id;
  }

  /** Those of the file's calendars that the plan needs, and the ones made here. */
  inUse(plan: Plan): Calendar[] {
    const used = calendarsInUse(plan);
    return [...(plan.calendars ?? []), ...this.combined.values()].filter(({ id }) => used.has(id));
  }

  timeOf(id: string): WorkingTime {
    return this.clock.calendars.get(id);
  }
}
