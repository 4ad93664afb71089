import { Random } from '@netplan/graph/internal/core';

/** A seeded plan with whole times, in which each feature turns up now and then. */
export function randomPlan(seed, size, { money = false, summaries = true } = {}) {
  const random = new Random(seed);
  const between = (min, max) => min + random.below(max - min + 1);
  const chance = (share) => random.fraction() < share;
  const has = Object.fromEntries(
    ['links', 'releases', 'deadlines', 'modes', 'budget', 'changes', 'fractions', 'summary'].map((name) => [
      name,
      chance(0.3),
    ]),
  );
  const unit = has.fractions ? 0.1 : 1;

  const resources = ['a', 'b'].map((id) => ({ id, capacity: between(3, 4) * unit }));
  if (has.changes) {
    const time = between(1, 4);
    resources[0].capacityChanges = [
      { time, capacity: between(0, 2) * unit },
      { time: time + between(1, 3), capacity: between(2, 5) * unit },
    ];
  }
  if (has.budget) resources.push({ id: 'cash', capacity: between(size, 2 * size) * unit, renewable: false });
  const way = () => ({
    duration: chance(0.1) ? 0 : between(1, 4),
    uses: Object.fromEntries(resources.map(({ id }) => [id, between(0, 3) * unit])),
    ...(money && { cost: between(0, 9) }),
  });

  const tasks = [];
  const linkTo = (id) =>
    has.links ? { task: id, type: ['FS', 'SS', 'FF', 'SF'][between(0, 3)], lag: between(-2, 2) } : id;
  const addTask = (fields, candidates) => {
    const after = candidates.filter(() => chance(Math.min(0.35, 1.5 / candidates.length))).map(({ id }) => linkTo(id));
    const task = { id: `t${tasks.length}`, ...fields, after, priority: between(0, 2) };
    if (has.releases && chance(0.3)) task.release = between(1, 4);
    if (has.deadlines && chance(0.3)) task.deadline = between(3, 2.5 * size);
    tasks.push(task);
    return task;
  };
  const addLeaf = (candidates, parent) => {
    const task = addTask({ ...(has.modes && chance(0.6) ? { modes: [way(), way()] } : way()), parent }, candidates);
    if (money && task.duration > 1 && chance(0.7)) {
      task.crash = [{ duration: between(1, task.duration - 1), cost: task.cost + between(1, 9) }];
      if (task.crash[0].duration > 1) task.crash.push({ duration: 1, cost: task.crash[0].cost + between(0, 6) });
    }
  };

  addLeaf([]);
  const grouped = summaries && has.summary ? 2 : 0;
  if (grouped > 0) {
    const summary = addTask({}, [tasks[0]]);
    addLeaf([tasks[0]], summary.id);
    addLeaf([tasks[0], tasks[2]], summary.id);
  }
  for (let count = 1 + grouped; count < size; count++) addLeaf([...tasks]);
  const dueDate =
    money && chance(0.3) ? { time: between(3, 9), penalty: between(0, 4), bonus: between(0, 3) } : undefined;
  return { resources, tasks, ...(money && { indirectCost: between(0, 5), dueDate }) };
}

/** The same plan with every time multiplied. */
export function stretched(plan, factor) {
  const TIMES = ['duration', 'lag', 'release', 'deadline', 'time'];
  return JSON.parse(JSON.stringify(plan), (key, value) => (TIMES.includes(key) ? value * factor : value));
}

/** A plan with scarce resources and few links, which no proof settles quickly. */
export function crowdedPlan(size) {
  const random = new Random(size);
  const resources = ['a', 'b', 'c', 'd'].map((id) => ({ id, capacity: 17 }));
  const tasks = Array.from({ length: size }, (_, index) => ({
    id: `t${index}`,
    duration: 1 + random.below(10),
    after: index < 10 ? [] : [`t${random.below(index)}`],
    uses: Object.fromEntries(resources.map(({ id }) => [id, 1 + random.below(10)])),
  }));
  return { resources, tasks };
}
