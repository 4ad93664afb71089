// The time-cost trade-off with the resources left out, or replaced by one order of the tasks, which `crash` solves
// exactly. Modes and crash lines are replaced by their lower convex hull, which is never dearer.
import { type CrashResult, crash } from '@netplan/crashing';
import type { CrashPoint, FlowArc, Link, Plan, Task } from '@netplan/graph';
import { type Network, TASK } from '@netplan/graph/internal/network';
import type { Problem } from '../model/problem';
import { modesByNode } from './problem';

/** The points are longest first, and cheapest first among equally long ones. */
function lowerHull(points: CrashPoint[]): CrashPoint[] {
  const slope = (longer: CrashPoint, shorter: CrashPoint): number =>
    (shorter.cost - longer.cost) / (longer.duration - shorter.duration);
  const hull: CrashPoint[] = [];
  for (const point of points) {
    if (point.duration === hull.at(-1)?.duration) continue;
    while (hull.length > 1) {
      const [before, last] = hull.slice(-2);
      if (slope(before, last) < slope(last, point)) break;
      hull.pop();
    }
    hull.push(point);
  }
  return hull;
}

export class Relaxation {
  private readonly tasks: Task[];

  /** Of the network with levels, and its problem. */
  constructor(
    private readonly network: Network,
    problem: Problem,
    private readonly deadline: number | undefined,
  ) {
    const { modeDuration, modeCost, firstMode } = problem;
    const longestFirst = modesByNode(problem, (a, b) => modeDuration[b] - modeDuration[a] || modeCost[a] - modeCost[b]);
    this.tasks = network.plan.tasks.map(({ id, after, parent, from, to, release, ...task }, node) => {
      const isHard = task.deadline === network.deadline[node];
      const linked = { id, after, parent, from, to, release, deadline: isHard ? task.deadline : undefined };
      if (network.kind[node] !== TASK) return { ...linked, cost: task.cost };
      const pointOf = (mode: number): CrashPoint => ({
        duration: task.modes?.[mode - firstMode[node]].duration ?? network.duration[node],
        cost: modeCost[mode],
      });
      const [normal, ...shorter] = lowerHull(longestFirst[node].map(pointOf));
      return { ...linked, ...normal, crash: shorter.length > 0 ? shorter : undefined };
    });
  }

  /** The best that can be done without resources in a project that lasts at least `leastDuration`. */
  unlimited(leastDuration: number): CrashResult {
    let id = 'end';
    while (this.network.indexOf(id) >= 0) id += '+';
    return this.solve([...this.tasks, { id, duration: 0, release: leastDuration }]);
  }

  /** The best that can be done if units pass from task to task along this flow. */
  along(flow: FlowArc[]): CrashResult {
    const { network, tasks } = this;
    const givers = tasks.map(() => new Set<string | Link>());
    for (const { from, to } of flow) if (from !== null && to !== null) givers[network.indexOf(to)].add(from);
    return this.solve(tasks.map((task, index) => ({ ...task, after: [...(task.after ?? []), ...givers[index]] })));
  }

  private solve(tasks: Task[]): CrashResult {
    const { indirectCost, dueDate } = this.network.plan;
    const plan: Plan = { tasks, indirectCost, dueDate };
    return crash(plan, { deadline: this.deadline, curve: false });
  }
}
