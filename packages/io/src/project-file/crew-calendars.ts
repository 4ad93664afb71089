import type { Calendar, Plan } from '@netplan/graph';
import { calendarOf, combinePeriods, type PlanClock, type WorkingTime } from '@netplan/graph/calendar';
import { compact } from './plan-parts';
import type { UniqueIds } from './unique-ids';

/** A plan has one calendar for a task, so a task that follows its resources' calendars gets one made from them. */
export class CrewCalendars {
  private readonly combined = new Map<string, Calendar>();

  constructor(
    private readonly clock: PlanClock,
    private readonly ids: UniqueIds,
  ) {}

  /** Whether any two of these calendars differ in their working time. */
  differ(calendars: string[]): boolean {
    return new Set(calendars.map((id) => this.timeOf(id))).size > 1;
  }

  /** The time in which any of `crew` works, within `own` if that is given. Undefined stands for the plan's calendar. */
  choose(crew: string[], own?: string): string | undefined {
    const distinct = [...new Map(crew.map((id) => [this.timeOf(id), id])).values()].sort();
    const all = own === undefined ? distinct : [own, ...distinct];
    if (!this.differ(all)) return this.timeOf(all[0]) === this.clock.calendar ? undefined : all[0];
    const key = JSON.stringify([own, distinct]);
    if (!this.combined.has(key)) {
      const anyone = distinct.map((id) => this.timeOf(id).periods).reduce((a, b) => combinePeriods(a, b, 'either'));
      const periods = own === undefined ? anyone : combinePeriods(anyone, this.timeOf(own).periods, 'both');
      const name = distinct.join(' or ') + (own === undefined ? '' : ` within ${own}`);
      const calendar = compact(calendarOf(this.ids.take(name), periods));
      this.combined.set(key, calendar);
      this.clock.calendars.add(calendar);
    }
    return this.combined.get(key)?.id;
  }

  /** Those of the file's calendars that the plan needs, and the ones made here. */
  inUse({ calendar, calendars = [], tasks }: Plan): Calendar[] {
    const baseOf = new Map(calendars.map(({ id, base }) => [id, base]));
    const used = new Set([calendar, ...tasks.map((task) => task.calendar)]);
    for (const id of used) used.add(id === undefined ? id : baseOf.get(id));
    return [...calendars, ...this.combined.values()].filter(({ id }) => used.has(id));
  }

  timeOf(id: string): WorkingTime {
    return this.clock.calendars.get(id);
  }
}
