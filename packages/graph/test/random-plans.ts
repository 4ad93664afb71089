import { Random } from '../src/core/random';

/** Tasks t0, t1, … whose links point backwards, listed in a shuffled order. */
export function randomPlan(seed, { general = false, summaries = false } = {}) {
  const random = new Random(seed);
  const count = 1 + random.below(8);
  const density = 0.15 + 0.5 * random.fraction();
  const link = (task) =>
    general ? { task, type: ['FS', 'SS', 'FF', 'SF'][random.below(4)], lag: random.below(6) - 2 } : task;
  const linksTo = (ids) => ids.filter(() => random.fraction() < density).map(link);
  const tasks = [];
  const closed = [];
  const add = (depth, parent) => {
    const task = { id: `t${tasks.length}`, after: linksTo(closed), ...(parent && { parent }) };
    tasks.push(task);
    if (general && random.below(5) === 0) task.release = random.below(6);
    if (summaries && depth < 2 && random.below(4) === 0) {
      for (let left = 1 + random.below(3); left > 0; left--) add(depth + 1, task.id);
    } else task.duration = random.below(6);
    closed.push(task.id);
  };
  while (tasks.length < count) add(0);
  const keys = new Map(tasks.map((task) => [task, random.fraction()]));
  return { tasks: tasks.sort((a, b) => keys.get(a) - keys.get(b)) };
}

export const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

export function leavesOf(plan, id) {
  const children = plan.tasks.filter((task) => task.parent === id);
  return children.length === 0 ? [id] : children.flatMap((child) => leavesOf(plan, child.id));
}

/** Early starts straight from the definition: push tasks later until no link is broken. */
export function relaxStarts(plan, floors = {}) {
  const byId = new Map(plan.tasks.map((task) => [task.id, task]));
  const start = new Map(plan.tasks.filter((task) => 'duration' in task).map(({ id }) => [id, floors[id] ?? 0]));
  const finish = (id) => start.get(id) + byId.get(id).duration;
  for (let changed = true; changed; ) {
    changed = false;
    for (const task of plan.tasks) {
      for (const leaf of leavesOf(plan, task.id)) {
        const bounds = (task.after ?? []).map((link) => {
          const { task: id, type = 'FS', lag = 0 } = typeof link === 'string' ? { task: link } : link;
          const leaves = leavesOf(plan, id);
          const base =
            type[0] === 'S' ? Math.min(...leaves.map((each) => start.get(each))) : Math.max(...leaves.map(finish));
          return base + lag - (type[1] === 'F' ? byId.get(leaf).duration : 0);
        });
        const wanted = Math.max(task.release ?? 0, ...bounds);
        if (wanted <= start.get(leaf)) continue;
        start.set(leaf, wanted);
        changed = true;
      }
    }
  }
  return { start, end: Math.max(0, ...[...start.keys()].map(finish)) };
}
