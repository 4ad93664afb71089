// Constraints "later ≥ earlier + gap" in which the gap is working time on a calendar (Kreter, Schutt and Stuckey, 2017).
// Each is a monotone map of one bound to another, in both directions. A reason is the weakest bound with the same work.
import type { Calendar } from '../../model/calendar';
import type { Difference } from './differences';
import type { Trail } from './trail';

export interface CalendarDifference extends Difference {
  calendar: Calendar;
  /** What to add to each view to get the time that is meant. */
  earlierOffset: number;
  laterOffset: number;
  /** Whether `later` must be past a break that follows the gap, as a start must. */
  skipsBreak: boolean;
}

export class CalendarDifferences {
  /** Per view: the constraints that its bound moves forward and backward. */
  private readonly forward: CalendarDifference[][] = [];
  private readonly backward: CalendarDifference[][] = [];

  constructor(
    private readonly trail: Trail,
    differences: CalendarDifference[],
  ) {
    const { atoms } = trail;
    for (let view = 0; view < atoms.viewCount; view++) [this.forward[view], this.backward[view]] = [[], []];
    for (const difference of differences) {
      const condition = difference.condition === atoms.truth ? [] : [atoms.viewOf(difference.condition)];
      for (const view of [difference.earlier, ...condition]) this.forward[view].push(difference);
      for (const view of [difference.later ^ 1, ...condition]) this.backward[view].push(difference);
    }
  }

  /** Passes on the current bound of a view. Returns false on a conflict. */
  propagate(view: number): boolean {
    for (const difference of this.forward[view]) if (!this.pushLater(difference)) return false;
    for (const difference of this.backward[view]) if (!this.pushEarlier(difference)) return false;
    return true;
  }

  private pushLater(difference: CalendarDifference): boolean {
    const { calendar, earlier, later, gap, earlierOffset, laterOffset, skipsBreak, condition } = difference;
    const { trail } = this;
    trail.work += 8;
    const work = calendar.workAt(trail.min(earlier) + earlierOffset);
    const time = (skipsBreak ? calendar.startAt(work + gap) : calendar.finishAt(work + gap)) - laterOffset;
    if (time <= trail.min(later) || !trail.holds(condition)) return true;
    const premise = trail.atoms.atLeast(earlier, Math.max(0, calendar.finishAt(work) - earlierOffset));
    return this.conclude(trail.atoms.atLeast(later, Math.min(time, trail.atoms.range + 1)), premise, condition);
  }

  private pushEarlier(difference: CalendarDifference): boolean {
    const { calendar, earlier, later, gap, earlierOffset, laterOffset, skipsBreak, condition } = difference;
    const { trail } = this;
    trail.work += 8;
    const latest = trail.max(later) + laterOffset;
    const work = skipsBreak ? calendar.workAt(latest + 1) - 1 : calendar.workAt(latest);
    const time = calendar.startAt(work - gap) - earlierOffset;
    if (time >= trail.max(earlier) || !trail.holds(condition)) return true;
    const weakest = (skipsBreak ? calendar.startAt(work + 1) - 1 : calendar.startAt(work)) - laterOffset;
    const premise = trail.atoms.atMost(later, Math.min(weakest, trail.atoms.range));
    return this.conclude(trail.atoms.atMost(earlier, Math.max(-1, time)), premise, condition);
  }

  private conclude(atom: number, premise: number, condition: number): boolean {
    const { premises, atoms } = this.trail;
    const mark = premises.size;
    premises.push(premise);
    if (condition !== atoms.truth) premises.push(condition);
    return this.trail.conclude(atom, mark);
  }
}
