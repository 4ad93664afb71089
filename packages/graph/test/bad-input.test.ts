import { DirectedGraph } from 'graphology';
import { describe, expect, it } from 'vitest';
import * as graph from '../src';

const { analyze, datesAt, drivingPath, frontAt, fromGraphology, fronts, NetplanError, toGraphology } = graph;
const START = '2027-03-01';
const one = (fields = {}) => ({ start: START, tasks: [{ id: 'a', duration: 2, ...fields }] });
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));

const ON_A_PLAN = {
  analyze: (plan) => analyze(plan, { fronts: true }),
  drivingPath: (plan) => plan?.tasks?.length === 0 || drivingPath(plan, 'a'),
  datesAt: (plan) => datesAt(plan, [0]),
  fronts,
  frontAt: (plan) => frontAt(plan, 0),
  orderFronts: graph.orderFronts,
  orderEvents: graph.orderEvents,
  toArrows: graph.toArrows,
  toNodes: graph.toNodes,
  toGraphology: (plan) => toGraphology(plan, { tasksOn: 'edges' }).export(),
};
const JUNK = [undefined, null, NaN, Infinity, -1e300, 1n, Symbol('junk'), '', 'junk', [], [null], Object.create(null)];

/** The answer as JSON, or the code of the refusal. */
function outcomeOf(call) {
  try {
    return JSON.stringify(call());
  } catch (error) {
    if (error instanceof NetplanError) return error.code;
    throw error;
  }
}

describe.each(Object.entries(ON_A_PLAN))('%s', (_, call) => {
  it.each([
    ['no tasks', { start: START, tasks: [] }],
    ['one task', one()],
    ['a milestone', one({ duration: 0 })],
  ])('answers for %s', (_, plan) => {
    expect(JSON.stringify(call(plan))).not.toContain('null');
  });

  it.each([
    ...JUNK.map((junk) => [junk]),
    ...[NaN, Infinity, -1, 1e13, '2', null].map((duration) => [one({ duration })]),
    [one({ afetr: [] })],
    [{ start: START, tasks: [...one().tasks, ...one().tasks] }],
    [{ ...one(), start: 'soon' }],
    [{ ...one(), calendar: 'absent' }],
    [{ ...one(), calendar: 'loop', calendars: [{ id: 'loop', base: 'loop' }] }],
  ])('refuses bad plan %#', (plan) => {
    expect(() => call(plan)).toThrow(NetplanError);
  });
});

it('answers junk in any field of a plan with a sound result or with its own error', () => {
  const whole = () => ({
    start: START,
    statusDate: '2027-03-02',
    hoursPerDay: 8,
    dateRules: { lagCalendar: 'plan' },
    calendars: [
      { id: 'base', workdays: ['mon'], holidays: [START], exceptions: [{ from: START, shifts: ['22:00-06:00'] }] },
      { id: 'own', base: 'base', week: { sat: ['08:00-12:00'] } },
    ],
    resources: [
      {
        id: 'r',
        capacity: 2,
        travel: [{ from: 'x', to: 'y', time: 1 }],
        capacityChanges: many(2, (time) => ({ time, capacity: 3 })),
      },
    ],
    tasks: [
      { id: 's', constraints: [{ type: 'start-no-later-than', date: START }], release: 1 },
      { id: 'a', parent: 's', duration: 3, uses: { r: 1 }, crash: [{ duration: 1, cost: 2 }], from: '1', to: '2' },
      { id: 'b', after: ['a', { task: 's', type: 'SS', lag: 1, lagUnit: 'elapsed' }], modes: [{ duration: 1 }] },
      { id: 'c', work: { resource: 'r', amount: 4, speed: [1, 2] }, uses: { r: 0 }, actualStart: START },
      { id: 'd', duration: 1, calendar: 'own', manual: { start: START }, deadline: 9, levelledStart: 1 },
    ],
    flow: [{ resource: 'r', from: null, to: 'a', units: 1 }],
  });
  const slots = (holder) =>
    Object.entries(holder).flatMap(([key, part]) => [[holder, key], ...(part instanceof Object ? slots(part) : [])]);
  expect(graph.validatePlan(whole())).toEqual([]);
  for (const slot of slots(whole()).keys()) {
    for (const junk of [...JUNK, 0, 1e12, '__proto__']) {
      const plan = whole();
      const [holder, key] = slots(plan)[slot];
      holder[key] = junk;
      expect(outcomeOf(() => analyze(plan))).not.toContain('null');
    }
  }
});

it.each([
  ['the id of drivingPath', (junk) => drivingPath(one(), junk)],
  ['the time of frontAt', (junk) => frontAt(one(), junk === -1e300 ? NaN : junk)],
  ['a time of datesAt', (junk) => datesAt(one(), [junk])],
  ['an option of analyze', (junk) => analyze(one(), { fronts: junk ?? null })],
  ['a schedule', (junk) => fronts(one(), { schedule: junk ?? null })],
  ['an entry of a schedule', (junk) => fronts(one(), { schedule: { tasks: [junk] } })],
  ['a finish in a schedule', (finish) => fronts(one(), { schedule: { tasks: [{ id: 'a', start: 0, finish }] } })],
  ['a graph', fromGraphology],
  ['the graph of assign', analyze.assign],
])('refuses junk as %s', (_, call) => {
  for (const junk of JUNK) expect(() => call(junk)).toThrow(NetplanError);
});

it.each([
  [[{ start: 0, finish: 2 }], "tasks[0].id must be a task's id"],
  [[{ id: 'b', start: 0, finish: 2 }], 'the unknown task "b"'],
  [many(2, () => ({ id: 'a', start: 0, finish: 2 })), 'lists "a" twice'],
])('says what is wrong with the schedule %j', (tasks, message) => {
  expect(() => fronts(one(), { schedule: { tasks } })).toThrow(message);
});

it('refuses getters for links when no edge is a link', () => {
  expect(() => fromGraphology(new DirectedGraph(), { tasksOn: 'edges', getLag: 'wait' })).toThrow('no edge is a link');
});

describe('limits', () => {
  const withCalendars = (calendars) => ({ ...one(), calendar: calendars[0].id, calendars });
  const chain = (bases) =>
    many(bases + 1, (depth) => ({ id: `${depth}`, base: depth < bases ? `${depth + 1}` : undefined }));
  const shifts = (count) => [{ id: 'busy', shifts: many(count, () => '08:00-09:00') }];

  it.each([
    ['tasks', { tasks: new Array(2_000_001) }, 'more than 2000000 tasks'],
    ['shifts', withCalendars(shifts(49)), 'the limit is 48'],
    ['bases', withCalendars(chain(33)), 'over 32 bases'],
    ['holidays', withCalendars([{ id: 'idle', holidays: new Array(500_001).fill(START) }]), 'over 500000 holidays'],
    ['money', one({ cost: 2e15 }), 'to 1e15'],
    ['years', one({ duration: 3e6 }), 'years 1000 to 9999'],
  ])('refuses too many %s', (_, plan, message) => {
    expect(() => analyze(plan)).toThrow(message);
  });

  it('takes a plan that is just within them', () => {
    expect(analyze(withCalendars(shifts(48))).duration).toBe(2);
    expect(analyze(withCalendars(chain(32))).duration).toBe(2);
  });

  it('stops listing faults', () => {
    expect(graph.validatePlan({ tasks: many(2000, (id) => ({ id: `${id}` })) })).toHaveLength(1000);
  });
});

it.each([
  ['a promise', Promise.resolve({ tasks: [] }), 'Await it'],
  ['a graph', toGraphology({ tasks: [] }), 'fromGraphology'],
  ['predecessors', { tasks: [{ id: 'a', duration: 1, predecessors: [] }] }, 'Did you mean "after"?'],
  ['a date for a deadline', { tasks: [{ id: 'a', duration: 1, deadline: '2027-03-05' }] }, 'goes in constraints'],
])('the error for %s says what to do', (_, plan, advice) => {
  expect(() => analyze(plan)).toThrow(advice);
});
