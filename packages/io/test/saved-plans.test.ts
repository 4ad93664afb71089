// A saved plan must open whole in every later release. So a file in fixtures/saved is never edited once it is
// released: a new field goes into the newest file until then, and into a new file afterwards.
import { analyze } from '@netplan/graph';
import { expect, test } from 'vitest';
import schema from '../plan.schema.json';
import { importPlan, readPlan, writePlan } from '../src';
import { FULL_PLAN, fixture, refusal, SAVED_PLANS } from './support';

const parsed = (file) => JSON.parse(`${fixture(file)}`);

test.each(SAVED_PLANS)('%s opens whole, and is saved whole again', async (file) => {
  const { plan, warnings } = await importPlan(fixture(file));
  expect([plan, warnings]).toStrictEqual([parsed(file), []]);
  expect(JSON.parse(new TextDecoder().decode(await writePlan(plan)))).toStrictEqual(parsed(file));
});

test.each(SAVED_PLANS.flatMap((file) => ['csv', 'xlsx'].map((format) => [file, format])))(
  '%s comes back whole from %s',
  async (file, format) => {
    expect(await readPlan(await writePlan(parsed(file), { format }), { format })).toEqual(parsed(file));
  },
);

/** The parts of the schema that describe objects, each with a value that it applies to. */
function* describedObjects(part, value) {
  if (part.$ref) yield* describedObjects(schema.definitions[part.$ref.split('/').at(-1)], value);
  for (const choice of part.anyOf ?? part.oneOf ?? part.allOf ?? []) yield* describedObjects(choice, value);
  if (part.items) for (const item of Array.isArray(value) ? value : []) yield* describedObjects(part.items, item);
  if (part.additionalProperties)
    for (const entry of Object.values(value ?? {})) yield* describedObjects(part.additionalProperties, entry);
  if (!part.properties || typeof value !== 'object') return;
  yield [part, value];
  for (const [name, field] of Object.entries(part.properties)) yield* describedObjects(field, value[name]);
}

test('the saved plans have every field of the schema between them', () => {
  const described = SAVED_PLANS.flatMap((file) => [...describedObjects(schema, parsed(file))]);
  const missing = described.flatMap(([part]) =>
    Object.keys(part.properties).filter((name) => !described.some(([other, value]) => other === part && name in value)),
  );
  expect(missing).toEqual([]);
  expect(new Set(described.map(([part]) => part)).size).toBe(JSON.stringify(schema).match(/"properties"/g).length);
});

test.each([
  ['"type": "SS"', 'FS SS FF SF'],
  ['"lagUnit": "percent"', 'working elapsed percent elapsed-percent'],
  ['"type": "start-no-earlier-than"', 'start-no-later-than finish-no-earlier-than finish-no-later-than'],
  ['"type": "start-no-earlier-than"', 'must-start-on must-finish-on'],
  ['"milestone": "finish"', 'start finish'],
  ['"moves": "any"', 'any listed'],
  ['"lagCalendar": "plan"', 'successor predecessor plan elapsed'],
  ['"outOfSequence": "retained-logic"', 'retained-logic progress-override'],
  ['"totalFloat": "finish"', 'smaller start finish'],
  ['"asLateAsPossible": "free-float"', 'total-float free-float'],
])('version 1 keeps the other values of %s', async (field, values) => {
  const text = JSON.stringify(FULL_PLAN, null, 1);
  expect(text).toContain(field);
  for (const value of values.split(' ')) {
    const changed = text.replace(field, field.replace(/"[^"]+"$/, `"${value}"`));
    expect(await readPlan(changed)).toStrictEqual(JSON.parse(changed));
  }
});

test('version 1 keeps its meaning, also where the plan does not state its version', async () => {
  const plan = await readPlan(JSON.stringify({ ...FULL_PLAN, version: undefined }));
  const dates = Object.fromEntries(analyze(plan).tasks.map(({ id, dates }) => [id, dates.earlyFinish]));
  // Two days are left of "dig" from 6 May. "pour" works five days from 10 May, on Mondays to Wednesdays.
  expect(dates).toMatchObject({ dig: '2027-05-07T15:00', pour: '2027-05-18T16:00', visit: '2027-05-11T15:00' });
});

test.each(['{ "tasks": { "a": 1 }, "portfolio": [], "version": 2 }', 'ID,Duration\na,1\n\nSetting,Value\nVersion,2'])(
  'a later version is refused as such, whatever else is new in it (%#)',
  async (text) => {
    const { code, message } = await refusal(() => readPlan(text));
    expect([code, message]).toEqual(['unsupported', expect.stringMatching(/^[^\n]*version 2.*Update netplan\.$/)]);
  },
);
