import { Random } from '@netplan/graph/internal/core';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/universal';
import { exportPlan, FILE_LIMITS, importPlan, previewTable, readPlan, writePlan } from '../src';
import { exportCsv } from '../src/csv';
import { FULL_PLAN, refusal } from './support';

const TRICKY = [
  ...[
    'A',
    'a',
    'B',
    'AB',
    '1',
    '01',
    '1.0',
    '2',
    '1, 2',
    '1-2',
    '1SS',
    '0',
    '-',
    'none',
    'Total',
    'Start',
    ' A',
    'a\nb',
  ],
  ...[
    '=1+1',
    "'=1",
    '@x',
    '"',
    '__proto__',
    'constructor',
    'Resource',
    'Capacity',
    'ID',
    'x[2]',
    'e\u0301',
    '_x0041_',
    '\ud800',
    '```',
  ],
  ...['Indirect cost', '2027-01-01', '(days)', 'd', 'Setting', 'Value', '2 cats', 'a;b', 'a|b', '#N/A'],
];
const text = fc.oneof(
  { arbitrary: fc.constantFrom(...TRICKY), weight: 3 },
  fc.string({ minLength: 1, unit: 'binary', maxLength: 4 }),
  fc.string({ minLength: 1 }),
);
const amount = fc.oneof(fc.integer({ min: 1, max: 2000 }), fc.constantFrom(1.125, 0.1 + 0.2, 1e-7, 123.456, 1e12));
const some = (fields, requiredKeys = []) => fc.record(fields, { requiredKeys, noNullPrototype: true });

function taskOf(id, earlier, resources) {
  const predecessor = fc.constantFrom(...earlier, id).filter((task) => task !== id);
  const link = fc.oneof(
    predecessor,
    some({ task: predecessor, type: fc.constantFrom('SS', 'FF', 'SF'), lag: fc.oneof(amount, fc.constant(-2.5)) }, [
      'task',
      'type',
    ]),
  );
  const uses =
    resources.length &&
    fc.array(fc.tuple(fc.constantFrom(...resources), amount), { minLength: 1, maxLength: 2 }).map(Object.fromEntries);
  const common = {
    id: fc.constant(id),
    name: fc.oneof(text, fc.constant('')),
    site: text,
    cost: amount,
    release: amount,
    deadline: amount,
    priority: fc.integer(),
    ...(earlier.length > 0 && { after: fc.array(link, { minLength: 1, maxLength: 3 }) }),
    ...(uses && { uses }),
  };
  const crash = fc.constantFrom(
    [{ duration: 0, cost: 1500 }],
    [
      { duration: 2, cost: 1 },
      { duration: 1, cost: 3 },
    ],
  );
  return fc.oneof(
    some({ ...common, duration: fc.oneof(amount, fc.constant(0)) }, ['id', 'duration']),
    some({ ...common, duration: fc.constant(3), crash }, ['id', 'duration']),
    some({ ...common, modes: fc.array(some({ duration: amount }, ['duration']), { minLength: 1, maxLength: 2 }) }, [
      'id',
      'modes',
    ]),
  );
}

const plans = fc
  .tuple(fc.uniqueArray(text, { minLength: 1, maxLength: 6 }), fc.uniqueArray(text, { maxLength: 3 }))
  .chain(([ids, resources]) => {
    const resource = (id) =>
      some({ id: fc.constant(id), name: text, capacity: amount, renewable: fc.boolean() }, ['id', 'capacity']);
    const tasks = fc.tuple(...ids.map((id, index) => taskOf(id, ids.slice(0, index), resources)));
    const listed = resources.length > 0 ? { resources: fc.tuple(...resources.map(resource)) } : {};
    return some({ name: text, indirectCost: amount, meta: text, tasks, ...listed }, ['tasks', ...Object.keys(listed)]);
  });

const roundTrip = async (plan, format) => readPlan((await exportPlan(plan, { format })).bytes);

describe('a plan that is written reads back the same', () => {
  test.each([
    ['json', 40],
    ['csv', 120],
    ['tsv', 40],
    ['xlsx', 20],
  ])('from %s', async (format, numRuns) => {
    expect(await roundTrip(FULL_PLAN, format)).toEqual(FULL_PLAN);
    const property = fc.asyncProperty(plans, async (plan) => void expect(await roundTrip(plan, format)).toEqual(plan));
    await fc.assert(property, { seed: 1, numRuns });
  });

  test('with semicolons and decimal commas', async () => {
    const property = fc.asyncProperty(plans, async (plan) => {
      expect(await readPlan(exportCsv(plan, { separator: ';' }).bytes)).toEqual(plan);
    });
    await fc.assert(property, { seed: 2, numRuns: 40 });
  });

  test('with values too long for a cell', async () => {
    const long = 'é '.repeat(20_000);
    const plan = {
      meta: long,
      resources: [{ id: 'r', capacity: 1, meta: long }],
      tasks: [{ id: 'a', name: long, duration: 1 }],
    };
    for (const format of ['csv', 'xlsx']) expect(await roundTrip(plan, format)).toEqual(plan);
  });

  test.each([31_999, 32_000, 32_001, 64_000])(
    'with %i characters of JSON and a column added after it',
    async (length) => {
      const plan = { tasks: [{ id: 'a', duration: 1, meta: 'x'.repeat(length - '{"meta":""}'.length) }] };
      const [header, row, ...rest] = new TextDecoder().decode(await writePlan(plan, { format: 'csv' })).split('\r\n');
      const padding = ','.repeat(row.split(',').length - header.split(',').length);
      const edited = [`${header}${padding},Checked by`, `${row},site office`, ...rest].join('\r\n');
      expect(await readPlan(edited, { format: 'csv' })).toEqual(plan);
    },
  );
});

describe('what is written', () => {
  const plan = {
    resources: [{ id: 'Mason', capacity: 4 }],
    tasks: [
      { id: '1', name: '=HYPERLINK("x")', duration: 3, uses: { Mason: 2 } },
      { id: '2', name: 'Fill', duration: 2, after: [{ task: '1', lag: -1 }] },
    ],
  };

  test('is a table that a planner can read, in which no text is a formula', async () => {
    expect(new TextDecoder().decode(await writePlan(plan, { filename: 'a.CSV' })).split('\r\n')).toEqual([
      'ID,Name,Duration,Predecessors,Start,Finish,Total float,Resources',
      `1,"'=HYPERLINK(""x"")",3,,0,3,0,Mason[2]`,
      '2,Fill,2,1FS-1,2,4,0,',
      '',
      'Resource,Capacity',
      'Mason,4',
      '',
    ]);
    const parts = unzipSync(await writePlan(plan, { format: 'xlsx' }));
    expect(strFromU8(parts['xl/worksheets/sheet1.xml'])).not.toContain('<f>');
  });

  test.each(['csv', 'xlsx'])('has dates in %s when the plan has a start', async (format) => {
    const { rows } = await previewTable(await writePlan({ ...plan, start: '2027-04-29' }, { format }));
    expect(rows[1].slice(4, 6).map((date) => date.replace('T', ' '))).toEqual(['2027-04-29 08:00', '2027-05-03 17:00']);
  });

  test('loses nothing unless someone hears of it', async () => {
    const withModes = { start: '2027-04-29', tasks: [{ id: 'a', modes: [{ duration: 2 }, { duration: 1, cost: 5 }] }] };
    expect((await refusal(() => writePlan(withModes, { format: 'mspdi' }))).message).toMatch(/modes.*onWarning/);
    const heard = [];
    await writePlan(withModes, { format: 'mspdi', onWarning: (warning) => heard.push(warning) });
    expect(heard).toContainEqual(expect.stringContaining('modes'));
  });

  test('needs a valid plan and a known extension', async () => {
    expect((await refusal(() => writePlan({ tasks: [{ id: 'a' }] }, { format: 'csv' }))).code).toBe('missing-field');
    expect((await refusal(() => writePlan(plan, { filename: 'a.pdf' }))).message).toContain('.xlsx');
  });
});

describe('workbooks', () => {
  const workbook = async (sheets) => {
    const blob = await writeWorkbook(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBlob();
    return new Uint8Array(await blob.arrayBuffer());
  };
  const withSheet = async (change) => {
    const parts = unzipSync(
      await workbook({
        Plan: [
          ['ID', 'Days', 'After'],
          [1, 2, null],
          [2, 3, 1],
        ],
      }),
    );
    const name = 'xl/worksheets/sheet1.xml';
    return zipSync({ ...parts, [name]: strToU8(change(strFromU8(parts[name]))) });
  };

  test('the tasks are found among the sheets, and the capacities on another', async () => {
    const bytes = await workbook({
      Notes: [['Draft', 'March']],
      Plan: [[], [null, 'Task', 'Days', 'After', 'Crew'], [null, 'A', 1.125, null, 'Mason[2]']],
      Old: [
        ['Task', 'Days'],
        ['Z', 9],
      ],
      Ресурсы: [
        ['Название', 'Количество'],
        ['Mason', 4],
      ],
    });
    const { plan, sheet, warnings } = await importPlan(bytes);
    expect(plan).toEqual({
      resources: [{ id: 'Mason', capacity: 4 }],
      tasks: [{ id: 'A', duration: 1.125, uses: { Mason: 2 } }],
    });
    expect([sheet, warnings]).toEqual(['Plan', [expect.stringContaining('"Old"')]]);
    for (const choice of ['old', 3]) expect((await readPlan(bytes, { sheet: choice })).tasks[0].id).toBe('Z');
    expect((await refusal(() => readPlan(bytes, { sheet: 'Plans' }))).message).toContain('Did you mean "Plan"?');
  });

  test('a failed formula does not pass for a blank', async () => {
    const bytes = await withSheet((xml) => xml.replace(/<c r="C3".*?<\/c>/, '<c r="C3" t="e"><v>#REF!</v></c>'));
    expect(await refusal(() => readPlan(bytes))).toMatchObject({ code: 'unknown-id', row: 3, column: 'After' });
  });

  test('one cell far from the others is refused before the space between is filled', async () => {
    const far = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>';
    const bytes = await withSheet((xml) => xml.replace('</sheetData>', far));
    expect((await refusal(() => readPlan(bytes))).code).toBe('too-large');
  });

  test('a part that declares too many bytes is refused before it is unpacked', async () => {
    const random = new Random(1);
    const bytes = zipSync({ 'xl/workbook.xml': Uint8Array.from({ length: 400_000 }, () => random.below(256)) });
    const directory = Buffer.from(bytes).lastIndexOf('PK\x01\x02');
    new DataView(bytes.buffer).setUint32(directory + 24, FILE_LIMITS.unpackedBytes + 1, true);
    expect((await refusal(() => readPlan(bytes))).message).toContain('unpacked');
  });
});

test('a saved table reads the same with a column of notes at the right of each of its parts', async () => {
  const plan = {
    indirectCost: 5,
    resources: [{ id: 'crane', capacity: 2, depot: 'yard' }],
    tasks: [{ id: 'a', modes: [{ duration: 2 }, { duration: 1, uses: { crane: 1 } }] }],
  };
  const noted = (await writePlan(plan, { format: 'csv' }).then(strFromU8))
    .split(/\r?\n/)
    .map((line, index, lines) => line && `${line},${lines[index - 1] ? 'checked' : 'Notes'}`);
  expect(await readPlan(noted.join('\n'))).toEqual(await readPlan(await writePlan(plan, { format: 'csv' })));
});
