import { expect, test } from 'vitest';
import { datesAt } from '../src';

const plan = {
  start: '2027-03-01',
  calendar: 'site',
  calendars: [{ id: 'site', holidays: ['2027-03-08'] }],
  tasks: [],
};

test('counts working days from the start, past weekends and holidays, in both directions', () => {
  expect(datesAt(plan, [0, 0.5, 5, -1])).toEqual([
    '2027-03-01T08:00',
    '2027-03-01T13:00',
    '2027-03-09T08:00',
    '2027-02-26T08:00',
  ]);
});

test('refuses a plan without a start, and times that have no date', () => {
  expect(() => datesAt({ tasks: [] }, [0])).toThrow('needs a plan with a start');
  expect(() => datesAt(plan, [Number.NaN])).toThrow('list of numbers');
  expect(() => datesAt(plan, [1e12])).toThrow('outside the years');
});
