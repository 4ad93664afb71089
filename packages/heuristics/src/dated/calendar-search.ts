// Iterated local search on the order of the tasks, for plans on several calendars. Each round disturbs the order of the
// current schedule, makes a schedule of it, justifies that backwards and forwards, and keeps it if it is no worse.
import { Random } from '@netplan/graph/internal/core';
import type { Engine, Incumbent } from '../model/engine';
import type { Solver } from '../model/solver';
import { CalendarKernel, type DatedSolution } from './calendar-kernel';
import { DatedProblem, type DatedRequest } from './dated-problem';

/** After this many rounds without a gain, the next schedule is kept even if it is worse. */
const PATIENCE = 150;
const MOST_MOVED_TASKS = 4;

type Pass = 'disturbed' | 'backward' | 'justified';

class CalendarSearch implements Engine {
  private readonly kernel: CalendarKernel;
  /** The tasks whose order matters. */
  private readonly users: number[];
  private readonly current: { start: Float64Array; end: number; excess: number };
  private readonly key: Float64Array;
  private known: DatedSolution | undefined;
  private next: Pass = 'disturbed';
  private idleRounds = 0;

  constructor(
    private readonly problem: DatedProblem,
    private readonly incumbent: Incumbent<DatedSolution>,
    private readonly random: Random,
  ) {
    const { firstMode, firstUse } = problem.demands;
    const hasUses = (node: number): boolean => firstUse[firstMode[node] + 1] > firstUse[firstMode[node]];
    this.kernel = new CalendarKernel(problem);
    this.users = [...problem.dated.network.order].filter((node) => problem.isMovable(node) && hasUses(node));
    this.current = { start: problem.freedom.early.start.slice(), end: problem.freedom.early.end(), excess: Infinity };
    this.key = this.current.start.slice();
  }

  step(): boolean {
    const { kernel, key, incumbent } = this;
    incumbent.schedules++;
    if (this.next === 'backward') {
      kernel.backward(key);
      this.next = 'justified';
      return true;
    }
    if (this.next === 'disturbed') this.disturb();
    kernel.forward(key);
    this.judge();
    this.next = this.next === 'disturbed' ? 'backward' : 'disturbed';
    return this.users.length > 0;
  }

  /** Either moves a few tasks far, or many tasks a little. */
  private disturb(): void {
    const { current, key, random, users, incumbent } = this;
    if (incumbent.best !== this.known && incumbent.best !== undefined) {
      this.known = incumbent.best;
      current.start.set(this.known.start);
      current.end = this.kernel.timeline.copyFrom(this.known).end();
      current.excess = 0;
    }
    key.set(current.start);
    if (users.length === 0) return;
    const pick = (): number => users[random.below(users.length)];
    const [first, second] = [current.start[pick()], current.start[pick()]];
    if (random.below(2) === 0) {
      for (let left = 1 + random.below(MOST_MOVED_TASKS); left > 0; left--) this.move(pick(), current.start[pick()]);
      return;
    }
    const reach = Math.abs(first - second) * random.fraction() ** 3;
    for (const task of users) {
      if ((current.start[task] - first) * (current.start[task] - second) <= 0)
        key[task] += reach * (random.fraction() - 0.5);
    }
  }

  /** A task that moves ahead takes along what it waits for; the kernel sees to the other direction. */
  private move(task: number, instant: number): void {
    const { key, problem, random } = this;
    const target = instant + random.fraction() - 0.5;
    key[task] = target;
    for (const waiting = [task]; waiting.length > 0; ) {
      for (const { from } of problem.dated.activities[waiting.pop() as number].predecessors) {
        if (key[from] <= target) continue;
        key[from] = target;
        waiting.push(from);
      }
    }
  }

  private judge(): void {
    const { kernel, current, incumbent } = this;
    const loss = kernel.excess - current.excess || kernel.end - current.end;
    this.idleRounds = loss < 0 ? 0 : this.idleRounds + 0.5;
    if (loss > 0 && (this.idleRounds < PATIENCE || this.next === 'disturbed')) return;
    if (loss > 0) this.idleRounds = 0;
    current.start.set(kernel.timeline.start);
    current.end = kernel.end;
    current.excess = kernel.excess;
    const found = loss < 0 ? kernel.solution() : undefined;
    if (found !== undefined && incumbent.offer(found)) this.known = found;
  }
}

export const solveOnCalendars: Solver<DatedRequest, DatedSolution> = (request, incumbent, { seed }) => [
  { create: () => new CalendarSearch(new DatedProblem(request), incumbent, new Random(seed)), share: () => 1 },
];
