// The model once more, slowly and plainly, sharing no code with the packages. Units are tracked one by one.
const EPSILON = 1e-7;
const sum = (items, measure) => items.reduce((total, item) => total + measure(item), 0);

/** `from` and `to` are tasks, or null for the depots. */
export function trip(resource, from, to) {
  const here = from === null ? resource.depot : (from.site ?? from.id);
  const there = to === null ? resource.endDepot : (to.site ?? to.id);
  if (here === undefined || there === undefined || here === there || from === to) return 0;
  const move = resource.travel?.find((listed) => listed.from === here && listed.to === there);
  if (move !== undefined) return move.time ?? 0;
  return resource.moves === 'listed' ? Infinity : (resource.defaultTravel ?? 0);
}

function speedWith({ speed = 1, minUnits = 1 }, units) {
  if (units < minUnits) return 0;
  return Array.isArray(speed) ? (speed[units - 1] ?? speed.at(-1)) : speed * units;
}

/** When work begun at `start` is done; `arrivals` has a time for each unit. */
function finishOf(work, arrivals, start, rule) {
  const present = (time) => arrivals.filter((arrival) => arrival <= time + EPSILON).length;
  let left = work.amount;
  for (let now = start; left > 0; ) {
    const next = rule === 'growing' ? Math.min(...arrivals.filter((arrival) => arrival > now + EPSILON)) : Infinity;
    const speed = speedWith(work, present(now));
    if (now + left / speed <= next) return now + left / speed;
    left -= speed * (next - now);
    now = next;
  }
  return start;
}

const linksOf = (task) =>
  (task.after ?? []).map((link) => ({ type: 'FS', lag: 0, ...(link.task ? link : { task: link }) }));

function workTimes(work, arrivals, ready, rule) {
  const sorted = arrivals.toSorted((a, b) => a - b);
  const starts = { fixed: [sorted.at(-1) ?? 0], growing: [sorted[(work.minUnits ?? 1) - 1]], 'best-start': sorted }[
    rule
  ];
  if (work.amount === 0 && rule !== 'fixed') return { start: ready, finish: ready };
  return starts
    .map((time) => Math.max(ready, time))
    .map((start) => ({ start, finish: finishOf(work, arrivals, start, rule) }))
    .reduce((best, other) => (other.finish < best.finish - EPSILON ? other : best));
}

function subsets(items) {
  return items.reduce((all, item) => all.flatMap((subset) => [subset, [...subset, item]]), [[]]);
}

function crewChoices(plan, task, units) {
  const isInstant = (task.work?.amount ?? task.duration) === 0;
  let choices = [[]];
  for (const resource of plan.resources.filter(({ renewable }) => renewable !== false)) {
    const { minUnits = 1, maxUnits = Infinity } = task.work ?? {};
    const fits = (size) =>
      task.work?.resource === resource.id
        ? size <= maxUnits && (isInstant || size >= minUnits)
        : size === (task.uses?.[resource.id] ?? 0) || (task.duration === 0 && size === 0);
    const able = units.filter((unit) => unit.resource === resource && trip(resource, unit.at, task.self) < Infinity);
    const crews = subsets(able).filter((crew) => fits(crew.length));
    choices = choices.flatMap((others) => crews.map((crew) => [...others, ...crew]));
  }
  return choices;
}

/** The least duration over all orders, modes and crews, or Infinity. Links into a work task must be to its start. */
export function optimum(plan, rule) {
  const seen = new Set();
  let best = Infinity;
  const visit = (times, units, spent) => {
    const end = Math.max(0, ...Object.values(times).map(({ finish }) => finish));
    const places = units.map(({ resource, at, free }) => `${resource.id} ${at?.id} ${free}`).sort();
    const state = `${plan.tasks.map(({ id }) => [times[id]?.start, times[id]?.finish])} ${places} ${spent}`;
    if (end >= best || spent > (plan.resources.find(({ id }) => id === 'cash')?.capacity ?? 0) || seen.has(state))
      return;
    seen.add(state);
    const open = plan.tasks.filter(({ id }) => times[id] === undefined);
    if (open.length === 0 && units.every(({ resource, at }) => trip(resource, at, null) < Infinity)) best = end;
    for (const self of open.filter((task) => linksOf(task).every((link) => times[link.task]))) {
      for (const task of (self.modes ?? [{}]).map((mode) => ({ ...self, ...mode, self }))) {
        for (const crew of crewChoices(plan, task, units)) {
          const arrival = ({ resource, at, free }) => free + trip(resource, at, self);
          const workers = crew.filter(({ resource }) => resource.id === task.work?.resource);
          const linked = linksOf(task).map(
            ({ task: id, type, lag }) =>
              times[id][type[0] === 'S' ? 'start' : 'finish'] + lag - (type[1] === 'F' ? task.duration : 0),
          );
          const ready = Math.max(
            task.release ?? 0,
            ...linked,
            ...crew.filter((unit) => !workers.includes(unit)).map(arrival),
          );
          const own = task.work
            ? workTimes(task.work, workers.map(arrival), ready, rule)
            : { start: ready, finish: ready + task.duration };
          if (own.finish > task.deadline + EPSILON) continue;
          const free = (unit) => Math.max(own.finish, ...(workers.includes(unit) ? workers.map(arrival) : []));
          const moved = units.map((unit) => (crew.includes(unit) ? { ...unit, at: self, free: free(unit) } : unit));
          visit({ ...times, [task.id]: own }, moved, spent + (task.uses?.cash ?? 0));
        }
      }
    }
  };
  const renewables = plan.resources.filter(({ renewable }) => renewable !== false);
  visit(
    {},
    renewables.flatMap((resource) =>
      Array.from({ length: resource.capacity }, () => ({ resource, at: null, free: 0 })),
    ),
    0,
  );
  return best;
}

function* resourceFaults(resource, tasks, flow, rule) {
  const arcs = flow.filter((arc) => arc.resource === resource.id);
  const taskOf = (id) => (id === null ? null : tasks.get(id));
  const travel = (arc) => trip(resource, taskOf(arc.from), taskOf(arc.to));
  const unitsOf = (list) => sum(list, ({ units }) => units);
  const into = (id) => arcs.filter(({ to }) => to === id);
  const leaves = new Map([[null, 0]]);
  const arrival = (arc) => leaves.get(arc.from) + travel(arc);
  for (let round = 0; round < tasks.size && leaves.size <= tasks.size; round++) {
    for (const { id, finish } of tasks.values()) {
      if (!leaves.has(id) && into(id).every(({ from }) => leaves.has(from)))
        leaves.set(id, Math.max(finish, ...into(id).map(arrival)));
    }
  }
  if (leaves.size <= tasks.size) yield `${resource.id} goes round in a circle`;
  if (arcs.some((arc) => !(arc.units > 0 && travel(arc) < Infinity))) yield `${resource.id} has a bad arc`;
  if (unitsOf(arcs.filter(({ from }) => from === null)) > resource.capacity + EPSILON) yield `too many ${resource.id}`;
  for (const { id, start, finish, work, uses, duration } of tasks.values()) {
    const units = unitsOf(into(id));
    const isCrew = work?.resource === resource.id;
    if (Math.abs(units - unitsOf(arcs.filter(({ from }) => from === id))) > EPSILON) yield `${id} leaks ${resource.id}`;
    if ((!isCrew || rule === 'fixed') && into(id).some((arc) => arrival(arc) > start + EPSILON))
      yield `${id} starts too soon`;
    if (!isCrew) {
      const isPassedBy = duration === 0 && units === 0;
      if (!isPassedBy && Math.abs(units - (uses?.[resource.id] ?? 0)) > EPSILON)
        yield `${id} has the wrong ${resource.id}`;
      continue;
    }
    const arrivals = into(id).flatMap((arc) => Array(arc.units).fill(arrival(arc)));
    if (units > work.maxUnits) yield `${id} has too large a crew`;
    if (!(Math.abs(finishOf(work, arrivals, start, rule) - finish) < 10 * EPSILON)) yield `${id} does not do its work`;
  }
}

/** What is wrong with a result, deadlines apart. */
export function faultsOf(plan, result, rule = 'growing') {
  const tasks = new Map(
    plan.tasks.map((task, index) => [
      task.id,
      { ...task, ...task.modes?.[result.tasks[index].mode], ...result.tasks[index] },
    ]),
  );
  const faults = [];
  for (const task of tasks.values()) {
    if (!(task.start >= (task.release ?? 0) - EPSILON)) faults.push(`${task.id} starts before its release`);
    if (Math.abs(task.finish - task.start - task.duration) > EPSILON) faults.push(`${task.id} has the wrong length`);
    for (const { task: id, type, lag } of linksOf(task)) {
      const [from, to] = [...type].map((letter) => (letter === 'S' ? 'start' : 'finish'));
      if (tasks.get(id)[from] + lag > task[to] + EPSILON) faults.push(`${task.id} breaks its link from ${id}`);
    }
  }
  if (Math.abs(result.duration - Math.max(0, ...result.tasks.map(({ finish }) => finish))) > EPSILON)
    faults.push('wrong duration');
  for (const resource of plan.resources) {
    if (resource.renewable !== false) faults.push(...resourceFaults(resource, tasks, result.flow, rule));
    else if (sum([...tasks.values()], ({ uses }) => uses?.[resource.id] ?? 0) > resource.capacity)
      faults.push('overspent');
  }
  return faults;
}
