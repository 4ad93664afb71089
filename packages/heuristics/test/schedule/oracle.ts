// A checker and an enumerator for small plans with whole times. They read the plan itself and share no code with src/.
const EPSILON = 1e-7;

const linksOf = (task) =>
  (task.after ?? []).map((link) => ({ type: 'FS', lag: 0, ...(typeof link === 'string' ? { task: link } : link) }));

export function leavesOf(plan, id) {
  const children = plan.tasks.filter((task) => task.parent === id);
  return children.length === 0 ? [id] : children.flatMap((child) => leavesOf(plan, child.id));
}

export const isLeaf = (plan, task) => !plan.tasks.some(({ parent }) => parent === task.id);

/** Each rule about times, with the leaves that it reads. */
function timeRules(plan, { softDeadlines = false, deadline = Infinity }) {
  const rules = [];
  for (const task of plan.tasks) {
    const due = Math.min(deadline, softDeadlines ? Infinity : (task.deadline ?? Infinity));
    for (const leaf of leavesOf(plan, task.id)) {
      const holds = (at) => at[leaf].start >= (task.release ?? 0) - EPSILON && at[leaf].finish <= due + EPSILON;
      rules.push({ name: `window of ${task.id}`, reads: [leaf], holds });
      for (const { task: before, type, lag } of linksOf(task)) {
        const sources = leavesOf(plan, before);
        const from = (at) =>
          type[0] === 'S'
            ? Math.min(...sources.map((id) => at[id].start))
            : Math.max(...sources.map((id) => at[id].finish));
        const holds = (at) => from(at) + lag <= at[leaf][type[1] === 'S' ? 'start' : 'finish'] + EPSILON;
        rules.push({ name: `link ${before} to ${task.id}`, reads: [leaf, ...sources], holds });
      }
    }
  }
  return rules;
}

function overloaded(plan, placed) {
  return (plan.resources ?? []).find(({ id, capacity, capacityChanges = [], renewable = true }) => {
    const load = (tasks) => tasks.reduce((sum, { uses }) => sum + (uses?.[id] ?? 0), 0);
    if (!renewable) return load(placed) > capacity + EPSILON;
    return [...placed.map(({ start }) => start), ...capacityChanges.map(({ time }) => time)].some((moment) => {
      const time = moment + EPSILON;
      const units = capacityChanges.findLast((change) => change.time <= time)?.capacity ?? capacity;
      return load(placed.filter(({ start, finish }) => start <= time && time < finish)) > units + EPSILON;
    });
  });
}

function costOnLine(task, length) {
  const points = [{ duration: task.duration, cost: task.cost ?? 0 }, ...(task.crash ?? [])];
  const next = points.findIndex(({ duration }) => duration <= length + EPSILON);
  if (Math.abs(points[next]?.duration - length) <= EPSILON) return points[next].cost;
  if (next < 1) return Number.NaN;
  const [slow, fast] = [points[next - 1], points[next]];
  return slow.cost + ((fast.cost - slow.cost) * (slow.duration - length)) / (slow.duration - fast.duration);
}

function waysOf(task, { objective }) {
  if (task.modes) return task.modes.map((mode) => ({ cost: task.cost ?? 0, uses: task.uses, ...mode }));
  const shortest = objective === 'cost' ? (task.crash?.at(-1).duration ?? task.duration) : task.duration;
  const lengths = Array.from({ length: task.duration - shortest + 1 }, (_, saved) => task.duration - saved);
  return lengths.map((duration) => ({ duration, cost: costOnLine(task, duration), uses: task.uses }));
}

function totalCost({ indirectCost = 0, dueDate }, cost, duration) {
  const { time = 0, penalty = 0, bonus = 0 } = dueDate ?? {};
  return cost + indirectCost * duration + penalty * Math.max(0, duration - time) - bonus * Math.max(0, time - duration);
}

function flowFaults(plan, placed, flow) {
  const at = Object.fromEntries(placed.map((task) => [task.id, task]));
  const early = flow.filter(({ from, to }) => from !== null && to !== null && at[from].finish > at[to].start + EPSILON);
  const sum = (resource, end, id) =>
    flow.reduce((total, arc) => total + (arc.resource === resource && arc[end] === id ? arc.units : 0), 0);
  const unserved = (plan.resources ?? []).flatMap(({ id, renewable = true }) =>
    placed.filter((task) => {
      const wanted = renewable && task.finish > task.start ? (task.uses?.[id] ?? 0) : 0;
      return ['from', 'to'].some((end) => Math.abs(sum(id, end, task.id) - wanted) > EPSILON);
    }),
  );
  return [...early.map(({ to }) => `units reach ${to} late`), ...unserved.map(({ id }) => `wrong units at ${id}`)];
}

/** What is wrong with a result that has a schedule. */
export function faultsOf(plan, result, options = {}) {
  const faults = [];
  const placed = plan.tasks.flatMap((task, index) => {
    if (!isLeaf(plan, task)) return [];
    const { start, finish, mode } = result.tasks[index];
    const way = { ...task, ...task.modes?.[mode] };
    if (options.objective !== 'cost' || task.modes) way.crash = [];
    return [{ ...way, start, finish, cost: costOnLine(way, finish - start) }];
  });
  const at = Object.fromEntries(placed.map((task) => [task.id, task]));
  for (const { name, holds } of timeRules(plan, options)) if (!holds(at)) faults.push(name);
  for (const { id, cost } of placed) if (Number.isNaN(cost)) faults.push(`length of ${id}`);
  if (overloaded(plan, placed)) faults.push(`load of ${overloaded(plan, placed).id}`);
  const duration = Math.max(0, ...placed.map(({ finish }) => finish));
  const cost = placed.reduce((sum, task) => sum + task.cost, 0);
  if (Math.abs(duration - result.duration) > EPSILON) faults.push('duration');
  if (Math.abs(cost - (result.cost ?? 0)) > EPSILON) faults.push('cost');
  if (Math.abs(totalCost(plan, cost, duration) - (result.totalCost ?? 0)) > EPSILON) faults.push('total cost');
  return [...faults, ...flowFaults(plan, placed, result.flow)];
}

/** No left-justified schedule ends later. */
function horizonOf({ tasks, resources = [] }) {
  const changes = resources.flatMap(({ capacityChanges = [] }) => capacityChanges.map(({ time }) => time));
  const lengths = tasks.map((task) =>
    Math.max(task.duration ?? 0, ...(task.modes ?? []).map(({ duration }) => duration)),
  );
  const lags = tasks.flatMap(linksOf).map(({ lag }) => Math.max(0, lag));
  return [...lengths, ...lags].reduce(
    (a, b) => a + b,
    Math.max(0, ...changes, ...tasks.map(({ release = 0 }) => release)),
  );
}

/** The best value of the objective over every mode, crash level and whole start; Infinity if there is no schedule. */
export function optimumOf(plan, options = {}) {
  const leaves = plan.tasks.filter((task) => isLeaf(plan, task));
  const depthOf = (id) => leaves.findIndex((task) => task.id === id);
  const rules = timeRules(plan, options);
  const rulesAt = leaves.map((_, depth) => rules.filter(({ reads }) => Math.max(...reads.map(depthOf)) === depth));
  const horizon = horizonOf(plan);
  const objective = (cost, duration) => {
    if (options.objective !== 'cost') return duration;
    return options.deadline === undefined ? totalCost(plan, cost, duration) : cost;
  };
  const at = {};
  let best = Infinity;
  const place = (placed, cost, duration) => {
    const task = leaves[placed.length];
    if (task === undefined) best = objective(cost, duration);
    for (const way of task ? waysOf(task, options) : []) {
      for (let start = 0, finish = way.duration; finish <= horizon; start++, finish++) {
        const end = Math.max(duration, finish);
        if (objective(cost + way.cost, end) >= best) break;
        at[task.id] = { start, finish, uses: way.uses };
        const next = [...placed, at[task.id]];
        if (rulesAt[placed.length].every(({ holds }) => holds(at)) && !overloaded(plan, next))
          place(next, cost + way.cost, end);
      }
    }
  };
  place([], 0, 0);
  return best;
}
