// Small plans that draw on all features at once. Every day has 24 working hours, so all times are whole days.
import { Random } from '@netplan/graph/internal/core';

const WEEK = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];
export const WORKDAYS = { five: WEEK.slice(0, 5), six: WEEK.slice(0, 6), part: ['mon', 'wed', 'thu', 'sat'] };
/** Day 0 is a Thursday, so that a weekend comes soon. */
export const dateOf = (day) => new Date(Date.UTC(2027, 2, 4 + day)).toISOString().slice(0, 16);
export const dayOf = (date) => (Date.parse(`${date}Z`) - Date.UTC(2027, 2, 4)) / 86_400_000;
export const weekdayOf = (day) => WEEK[(((day + 3) % 7) + 7) % 7];

function drawTask(random, index, isDated, isForCost) {
  const chance = (count) => random.below(count) === 0;
  const way = () => ({
    duration: chance(12) ? 0 : 1 + random.below(3),
    cost: 10 * random.below(5),
    uses: { crew: random.below(chance(10) ? 5 : 3), crane: random.below(2), cash: random.below(2) },
  });
  const task = { id: `t${index}`, after: [], priority: random.below(2) * random.below(3) };
  if (chance(4)) task.modes = [way(), way()];
  else Object.assign(task, way());
  if (isForCost && task.duration > 1 && chance(2))
    task.crash = [{ duration: 1, cost: task.cost + 10 * random.below(6) }];
  if (chance(6)) task.usesDuring = { crew: [{ from: 1 }, { to: 1 }, { from: 1, to: 2 }][random.below(3)] };
  if (chance(6)) task.release = random.below(4);
  if (chance(8)) task.deadline = 3 + random.below(6);
  if (chance(10)) task.level = false;
  if (isDated && chance(3))
    Object.assign(task, chance(3) ? { elapsed: true } : { calendar: chance(2) ? 'six' : 'part' });
  for (let other = 0; other < index; other++) {
    if (!chance(3)) continue;
    const type = chance(2) ? 'FS' : ['SS', 'FF', 'SF'][random.below(3)];
    const lag = chance(2) ? 0 : random.below(5) - 3;
    const maximum = type[1] === 'S' && chance(4) && { maxLag: lag + random.below(3), ...(chance(4) && { lag: null }) };
    task.after.push({ task: `t${other}`, type, lag, ...maximum });
  }
  return task;
}

/** Returns the plan and the options of `schedule`. */
export function drawPlan(seed) {
  const random = new Random(seed);
  const chance = (count) => random.below(count) === 0;
  const [isDated, isForCost] = [!chance(3), chance(4)];
  const tasks = Array.from({ length: 3 + random.below(2) }, (_, index) => drawTask(random, index, isDated, isForCost));
  const resources = [
    { id: 'crew', capacity: 2 + random.below(2) },
    { id: 'crane', capacity: 1 },
    { id: 'cash', capacity: 3, renewable: false },
  ];
  const plan = { resources, tasks, indirectCost: 10 * random.below(4), overloads: chance(2) ? 'keep' : 'refuse' };
  if (chance(3))
    resources[0].capacityChanges = [
      { time: 1 + random.below(2), capacity: random.below(3) },
      { time: 4, capacity: 3 },
    ];
  if (chance(10)) resources[1].level = false;
  else if (chance(5) && tasks.every(({ level }) => level !== false)) {
    Object.assign(resources[1], { defaultTravel: 1 + random.below(2), depot: 't0' });
    plan.overloads = 'refuse';
  }
  if (chance(8) && tasks[2].duration > 0 && !tasks[2].crash && plan.overloads === 'refuse') {
    resources.push({ id: 'mason', capacity: 1 });
    Object.assign(tasks[2], { work: { resource: 'mason', amount: tasks[2].duration }, duration: undefined });
  }
  if (chance(6)) {
    for (const task of tasks.slice(0, 2)) task.parent = 'phase';
    tasks.at(-1).after.push({ task: 'phase', type: chance(2) ? 'FS' : 'SS', lag: 0 });
    tasks.push({ id: 'phase' });
  }
  if (isDated) {
    const calendars = Object.entries(WORKDAYS).map(([id, workdays]) => ({ id, workdays, shifts: ['00:00-24:00'] }));
    Object.assign(plan, { start: dateOf(0), calendar: 'five', calendars });
    if (chance(6)) resources[1].calendar = 'part';
    const first = tasks[0];
    const isSimple = first.duration > 1 && !first.crash && first.release === undefined && !resources[1].depot;
    const hasRivals = tasks.some(
      ({ level, after = [] }) => level === false || after.some(({ maxLag }) => maxLag !== undefined),
    );
    if (isSimple && !hasRivals && chance(4))
      Object.assign(first, { actualStart: dateOf(0), remainingDuration: 1, resume: dateOf(0), usesDuring: undefined });
    else if (isSimple && chance(6)) first.constraints = [{ type: 'must-start-on', date: dateOf(4) }];
  }
  return {
    plan,
    options: { objective: isForCost ? 'cost' : 'duration', deadline: chance(8) ? 4 + random.below(5) : undefined },
  };
}
