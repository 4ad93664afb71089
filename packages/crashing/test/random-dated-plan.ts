import { analyze } from '@netplan/graph';
import { Random } from '@netplan/graph/internal/core';

const CALENDARS = [
  { id: 'daily', workdays: ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] },
  {
    id: 'early',
    workdays: ['sun', 'mon', 'tue', 'wed', 'thu', 'sat'],
    shifts: ['06:00-14:00'],
    holidays: ['2027-03-09'],
  },
  { id: 'short', workdays: ['mon', 'wed', 'thu'], shifts: ['09:10-13:00', '14:00-19:20'] },
];

/** Five tasks with every dated feature. Unless `several`, all their work is on the plan's calendar. */
export function randomDatedPlan(seed, several) {
  const random = new Random(seed);
  const pick = (...choices) => choices[random.below(choices.length)];
  const oneIn = (count) => random.below(count) === 0;
  const date = () => `2027-03-${`${1 + random.below(12)}`.padStart(2, '0')}`;
  const hasSummary = oneIn(3);
  const link = (task) => {
    const stated = { task, type: pick('FS', 'FS', 'FS', 'SS', 'FF', 'SF'), lag: pick(0, 0, 1, 2, -1) };
    if (several && task !== 'S' && oneIn(6))
      return { ...stated, ...pick({ lagUnit: 'elapsed' }, { lagUnit: 'percent', lag: 50 }) };
    return task !== 'S' && oneIn(8) ? { ...stated, maxLag: stated.lag + random.below(4) } : stated;
  };
  const tasks = [0, 1, 2, 3, 4].map((index) => {
    const [duration, price] = [3 + random.below(2), 1 + random.below(9)];
    const task = { id: `${index}`, duration, cost: 5, crash: [{ duration: 2, cost: 5 + price * (duration - 2) }] };
    const earlier = () => (hasSummary && index > 2 ? pick('S', '0') : `${random.below(index)}`);
    if (index > 0) task.after = Array.from({ length: 1 + random.below(2) }, () => link(earlier()));
    if (hasSummary && (index === 1 || index === 2)) task.parent = 'S';
    if (several) Object.assign(task, oneIn(10) ? { elapsed: true } : { calendar: pick(undefined, 'daily', 'early') });
    if (oneIn(5)) Object.assign(task, { uses: { crew: 1 }, usesDuring: { crew: { from: 2.5, to: 3 } } });
    if (oneIn(8)) task.deadline = 5 + 2 * index;
    if (oneIn(12)) task.asLateAsPossible = true;
    if (oneIn(5))
      task.constraints = [
        { type: pick('start-no-earlier-than', 'finish-no-earlier-than', 'must-start-on'), date: date() },
      ];
    if (oneIn(12))
      Object.assign(task, { duration: 0, crash: [], milestone: pick('start', 'finish'), elapsed: undefined });
    return task;
  });
  const plan = {
    start: '2027-03-01',
    calendars: CALENDARS,
    dateRules: { lagCalendar: pick('successor', 'predecessor', 'plan') },
    indirectCost: random.below(8),
    resources: [{ id: 'crew', capacity: 1, calendar: several ? 'short' : undefined }],
    tasks: hasSummary ? [...tasks, { id: 'S', deadline: pick(undefined, undefined, 9) }] : tasks,
  };
  if (!oneIn(4) || tasks[0].duration === 0) return plan;
  Object.assign(tasks[0], { actualStart: '2027-03-01', actualFinish: pick(undefined, '2027-03-02') });
  return { ...plan, statusDate: '2027-03-03' };
}

/** The duration and the cost of every choice of whole days that keeps the deadlines, by `analyze`. */
export function everyChoice(plan) {
  const waysOf = ({ crash: [point] = [], ...task }) => {
    if (point === undefined || task.actualStart || task.constraints?.[0]?.type === 'must-start-on') return [task];
    const price = (point.cost - task.cost) / (task.duration - point.duration);
    const saved = Array.from({ length: task.duration - point.duration + 1 }, (_, days) => days);
    return saved.map((days) => ({ ...task, duration: task.duration - days, cost: task.cost + price * days }));
  };
  const choices = plan.tasks.reduce(
    (partial, task) => partial.flatMap((tasks) => waysOf(task).map((way) => [...tasks, way])),
    [[]],
  );
  return choices.flatMap((tasks) => {
    try {
      const { duration, tasks: times } = analyze({ ...plan, tasks });
      const isLate = ({ deadline, actualFinish }, index) => !actualFinish && times[index].earlyFinish > deadline + 1e-9;
      return tasks.some(isLate) ? [] : [{ duration, cost: tasks.reduce((sum, { cost = 0 }) => sum + cost, 0) }];
    } catch (error) {
      if (error.code !== 'cycle') throw error;
      return [];
    }
  });
}
