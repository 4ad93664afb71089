// Random dated plans, and a scheduler for them that walks the clock hour by hour.
import { Random } from '@netplan/graph/internal/core';

const MONDAY = Date.UTC(2027, 2, 1);
const HOLIDAY = 8;
export const dateOf = (hour) => new Date(MONDAY + hour * 3.6e6).toISOString().slice(0, 16);
const hourOf = (date) => (Date.parse(`${date}Z`) - MONDAY) / 3.6e6;

function isWorked(calendar, hour) {
  const [day, time] = [Math.floor(hour / 24), hour % 24];
  return calendar === 'daily' ? time >= 6 && time < 18 : day % 7 < 5 && day !== HOLIDAY && time >= 8 && time < 16;
}

function after(calendar, from, days) {
  let hour = from;
  for (let left = days * 8; left > 0; hour++) left -= Number(isWorked(calendar, hour));
  for (let left = -days * 8; left > 0 && hour > 0; ) left -= Number(isWorked(calendar, --hour));
  return hour;
}

export function randomDatedPlan(seed, severalCalendars) {
  const random = new Random(seed);
  const pick = (...choices) => choices[random.below(choices.length)];
  const tasks = Array.from({ length: 3 + random.below(3) }, (_, index) => ({
    id: `${index}`,
    duration: pick(0.5, 1, 2, 3),
    uses: { crew: pick(1, 1, 2) },
    calendar: severalCalendars ? pick('site', 'daily') : 'site',
    after:
      index > 0 && random.below(2) ? [{ task: `${random.below(index)}`, type: pick('FS', 'SS'), lag: pick(0, 1) }] : [],
    constraints: random.below(4) ? [] : [{ type: 'start-no-earlier-than', date: dateOf(24 * random.below(9) + 10) }],
  }));
  if (random.below(3) === 0)
    tasks.push({
      id: 'visit',
      duration: 1,
      calendar: 'site',
      uses: { crew: 1 },
      after: [],
      manual: { start: dateOf(56) },
    });
  const calendars = [
    { id: 'site', shifts: ['08:00-16:00'], holidays: [dateOf(24 * HOLIDAY).slice(0, 10)] },
    { id: 'daily', shifts: ['06:00-18:00'], workdays: ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] },
  ];
  return { start: dateOf(8), calendar: 'site', calendars, resources: [{ id: 'crew', capacity: 2 }], tasks };
}

/** The same with links of every type and unit, leads, finish constraints, and a task in progress. */
export function randomIntricatePlan(seed, severalCalendars) {
  const plan = randomDatedPlan(seed, severalCalendars);
  const random = new Random(seed + 1e6);
  const pick = (...choices) => choices[random.below(choices.length)];
  const lags = [
    { lag: 0 },
    { lag: 0.5 },
    { lag: -1 },
    { lag: 50, lagUnit: 'percent' },
    { lag: -25, lagUnit: 'percent' },
  ];
  if (severalCalendars) lags.push({ lag: 1.5, lagUnit: 'elapsed' }, { lag: 100, lagUnit: 'elapsed-percent' });
  for (const task of plan.tasks) {
    task.after = task.after.map((link) => ({ ...link, type: pick('FS', 'SS', 'FF', 'SF'), ...pick(...lags) }));
    for (const constraint of task.constraints ?? [])
      constraint.type = pick('start-no-earlier-than', 'finish-no-earlier-than', 'finish-no-later-than');
  }
  if (random.below(2)) return plan;
  const running = { actualStart: dateOf(8), remainingDuration: pick(0.5, 1), calendar: 'site', uses: { crew: 1 } };
  return {
    ...plan,
    statusDate: dateOf(32),
    tasks: [...plan.tasks, { id: 'begun', duration: 3, after: [], ...running }],
  };
}

const daysLeft = (task) => task.remainingDuration ?? task.duration;
const workedHours = (calendar, from, to) => {
  let count = 0;
  for (let hour = from; hour < to; hour++) count += Number(isWorked(calendar, hour));
  return count;
};

function allowedBy({ type, lag, lagUnit = 'working' }, before, calendar) {
  const from = type[0] === 'S' ? before.start : before.finish;
  if (lagUnit === 'elapsed') return from + lag * 24;
  const days = lagUnit.endsWith('percent') ? (before.task.duration * lag) / 100 : lag;
  return lagUnit === 'elapsed-percent' ? from + days * 8 : after(calendar, from, days);
}

function isAllowed(plan, { task, start, finish }, placed) {
  const keepsLinks = task.after.every((link) => {
    const before = placed.find((other) => other.task.id === link.task);
    return (link.type[1] === 'S' ? start : finish) >= allowedBy(link, before, task.calendar);
  });
  const keepsDates = (task.constraints ?? []).every(
    ({ type, date }) =>
      type.includes('later') ||
      workedHours(task.calendar, type.startsWith('start') ? start : finish, hourOf(date)) === 0,
  );
  if (!keepsLinks || !keepsDates || start < hourOf(plan.statusDate ?? plan.start)) return false;
  const loadAt = (hour) =>
    placed.reduce(
      (sum, other) => sum + (other.start <= hour && hour < other.finish ? other.task.uses.crew : 0),
      task.uses.crew,
    );
  const moments = [start, ...placed.map((other) => other.start).filter((hour) => hour > start && hour < finish)];
  return isWorked(task.calendar, start) && moments.every((hour) => loadAt(hour) <= 2);
}

export function isValid(plan, result) {
  const placed = plan.tasks.map((task, index) => {
    const { start, resume = start, finish } = result.tasks[index].dates;
    return { task, start: hourOf(resume), finish: hourOf(finish) };
  });
  return placed.every(
    ({ task, start, finish }, index) =>
      workedHours(task.calendar, start, finish) === daysLeft(task) * 8 &&
      start === hourOf(task.manual?.start ?? dateOf(start)) &&
      isAllowed(plan, placed[index], placed.toSpliced(index, 1)),
  );
}

/** In days of the plan, over every order of the tasks. */
export function shortestDuration(plan) {
  const put = (task, start) => ({ task, start, finish: after(task.calendar, start, daysLeft(task)) });
  const bestEnd = (placed) => {
    const isPlaced = (id) => placed.some(({ task }) => task.id === id);
    const open = plan.tasks.filter((task) => !isPlaced(task.id) && task.after.every((link) => isPlaced(link.task)));
    if (open.length === 0) return Math.max(...placed.map(({ finish }) => finish));
    const ends = open.map((task) => {
      let start = 0;
      while (!isWorked(task.calendar, start) || !isAllowed(plan, put(task, start), placed)) start++;
      return bestEnd([...placed, put(task, start)]);
    });
    return Math.min(...ends);
  };
  const settled = plan.tasks.filter(({ manual, actualStart }) => manual ?? actualStart);
  const end = bestEnd(settled.map((task) => put(task, hourOf(task.manual?.start ?? plan.statusDate))));
  return workedHours('site', 0, end) / 8;
}
