import { readFileSync } from 'node:fs';
import { NetplanError } from '../src';

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

/** The error of a call that must refuse its input. */
export async function refusal(call) {
  try {
    await call();
  } catch (error) {
    if (error instanceof NetplanError) return error;
    throw error;
  }
  throw new Error('The input was accepted.');
}

/** A plan with every field that there is. */
export const FULL_PLAN = {
  $schema: './plan.schema.json',
  version: 1,
  name: 'Bridge',
  start: '2027-04-29',
  calendar: 'site',
  calendars: [
    { id: 'base', name: 'Base', workdays: ['mon', 'tue', 'wed'], shifts: ['08:00-16:00'], holidays: ['2027-05-03'] },
    {
      id: 'site',
      base: 'base',
      week: Object.fromEntries(['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'].map((day) => [day, ['07:00-15:00']])),
      exceptions: [{ name: 'Fair', from: '2027-06-01', to: '2027-06-09', weekdays: ['mon'], shifts: ['08:00-12:00'] }],
    },
  ],
  hoursPerDay: 8,
  statusDate: '2027-05-05',
  finishBy: '2027-12-01',
  dateRules: {
    lagCalendar: 'plan',
    outOfSequence: 'retained-logic',
    totalFloat: 'finish',
    asLateAsPossible: 'free-float',
    leadsBeforeStart: true,
  },
  indirectCost: 400.125,
  dueDate: { time: 30, penalty: 5, bonus: 2 },
  resources: [
    { id: 'cash', name: 'Cash', capacity: 90, renewable: false, meta: { account: 7 } },
    { id: 'masons', capacity: 6, capacityChanges: [{ time: 9, capacity: 4 }] },
    {
      id: 'crane',
      capacity: 2,
      depot: 'yard',
      endDepot: 'yard',
      travel: [{ from: 'yard', to: 'north', time: 1 }],
      defaultTravel: 0,
      moves: 'any',
    },
  ],
  tasks: [
    { id: 'shell', cost: 50 },
    {
      id: 'dig',
      name: 'Dig',
      sourceId: '17',
      duration: 6,
      site: 'north',
      uses: { crane: 1, cash: 2.5 },
      cost: 1000,
      crash: [{ duration: 4, cost: 1600 }],
      release: 1,
      priority: 3,
      actualStart: '2027-04-30T08:00',
      remainingDuration: 2,
      resume: '2027-05-06',
      meta: ['mine'],
    },
    {
      id: 'pour',
      after: [{ task: 'dig', type: 'SS', lag: 50, lagUnit: 'percent' }],
      modes: [{ name: 'slow', duration: 5, cost: 10, uses: { crane: 1 } }],
      calendar: 'base',
      levelledStart: 9,
      constraints: [{ type: 'start-no-earlier-than', date: '2027-05-10' }],
    },
    {
      id: 'walls',
      parent: 'shell',
      after: ['pour'],
      deadline: 30,
      work: { resource: 'masons', amount: 36, minUnits: 1, maxUnits: 4, speed: [1, 2, 2.8] },
    },
    { id: 'cure', duration: 2, elapsed: true, asLateAsPossible: true, levellingDelay: 1 },
    { id: 'visit', duration: 1, manual: { start: '2027-05-11', finish: '2027-05-11' } },
    { id: 'permit', duration: 0, milestone: 'finish', actualStart: '2027-04-29', actualFinish: '2027-04-29' },
    { id: 'guard', duration: 1, hammock: true },
    { id: '0-1', from: '0', to: '1', duration: 0, dummy: true },
  ],
  flow: [{ resource: 'crane', from: null, to: 'dig', units: 1 }],
  meta: { owner: 'planning' },
};
