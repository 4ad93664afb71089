import { validatePlan } from '@netplan/graph';
import Ajv from 'ajv';
import { describe, expect, test } from 'vitest';
import schema from '../plan.schema.json';
import { exportJson, importJson } from '../src/json';
import { fixture, refusal, SAVED_PLANS } from './support';

describe('plan JSON', () => {
  test('may have comments and last commas', () => {
    const text = '// a plan [\n{ "name": "a // b, ]", /* "x": 1 */ "tasks": [{ "id": "a", "duration": 1, },], }';
    expect(importJson(text).plan).toEqual({ name: 'a // b, ]', tasks: [{ id: 'a', duration: 1 }] });
  });

  test.each([
    ['{ "id": "a" "duration": 1 }', 'expected a comma'],
    ["{ 'id': 1 }", 'double quotes'],
    ['{ "id": "a", "duration": NaN }', '"NaN"'],
    ['{ "id": "a", "duration": 1, "duration": 2 }', 'twice'],
    ['{ "id": "a", "duration": "1" }', 'must be a number'],
    ['{ "duration": 1 }', 'id is missing'],
  ])('%s is refused with its line', async (task, words) => {
    const error = await refusal(() => importJson(`{\r\n"tasks": [{ "id": "z", "duration": 1 },\n${task}\n]}`));
    expect(error).toMatchObject({ row: 3, message: expect.stringContaining(words) });
  });

  test('has a limit on nesting', async () => {
    expect((await refusal(() => importJson('['.repeat(1e6)))).code).toBe('too-large');
  });

  test('cannot hold a BigInt', async () => {
    expect((await refusal(() => exportJson({ tasks: [], meta: 1n }))).message).toContain('meta');
  });
});

describe('the schema', () => {
  const fits = new Ajv().compile(schema);

  function* slots(value) {
    for (const key of typeof value === 'object' && value !== null ? Object.keys(value) : []) {
      yield [value, key];
      yield* slots(value[key]);
    }
  }

  test.each(SAVED_PLANS)('agrees with validation on every field of %s, whatever is put in it', (file) => {
    const plan = JSON.parse(`${fixture(file)}`);
    expect([fits(plan), validatePlan(plan)]).toEqual([true, []]);
    for (const [holder, key] of [...slots(plan)]) {
      const original = holder[key];
      for (const value of [
        null,
        true,
        -1,
        0,
        0.5,
        1e13,
        1e16,
        '',
        'x',
        '2027-05-05T09:00',
        [],
        {},
        { x: 1 },
        undefined,
      ]) {
        holder[key] = value;
        const copy = JSON.parse(JSON.stringify(plan));
        const faults = validatePlan(copy);
        // Rules that relate fields to each other are beyond a schema.
        const isMisshapen = faults.some(({ message }) =>
          / is missing\.|not a known field| must be .*, not [^:]*$|must be a date/.test(message),
        );
        if (faults.length === 0 || isMisshapen) expect([key, value, fits(copy)]).toEqual([key, value, !isMisshapen]);
      }
      holder[key] = original;
    }
  });
});

describe('a likely slip is warned of', () => {
  const warningsOf = (fields) =>
    importJson(JSON.stringify({ tasks: [{ id: 'a', duration: 1, site: 'north' }], ...fields })).warnings.join();
  const moving = (to, depot = 'yard') => ({
    resources: [{ id: 'crane', capacity: 1, depot, travel: [{ from: 'yard', to, time: 5 }] }],
  });

  test('a calendar that has no effect', () => {
    const [calendars, start] = [[{ id: 'site' }], '2027-03-01'];
    expect(warningsOf({ calendars, calendar: 'site' })).toMatch('has no start');
    expect(warningsOf({ calendars, start })).toMatch('"calendar": "site"');
    expect(warningsOf({ calendars, start, calendar: 'site' })).toBe('');
  });

  test('a misspelt site', () => {
    expect(warningsOf(moving('nroth'))).toMatch('Did you mean "north"?');
    expect(warningsOf(moving('north', 'Yard'))).toMatch('Did you mean "Yard"?');
    expect(warningsOf(moving('north')) + warningsOf(moving('harbour'))).toBe('');
  });
});

describe('limits', () => {
  // None of these is valid JSON, so only a count made before parsing can give the refusal.
  test.each([
    ['tasks', `{ /* " */ "name": "\\"[", "tasks": // [\n [${'{},'.repeat(2_000_001)}`],
    ['links', `{"tasks":[{"after":[${','.repeat(20_000_001)}`],
  ])('too many %s are refused before the text is parsed', async (things, text) => {
    const { code, message } = await refusal(() => importJson(text));
    expect([code, message]).toEqual(['too-large', expect.stringContaining(`000 ${things}`)]);
  });

  test('other long lists are not taken for tasks', async () => {
    const { message } = await refusal(() => importJson(`{"tasks":[],"meta":[!${'{},'.repeat(2_000_001)}`));
    expect(message).toMatch('not valid JSON');
  });
});
