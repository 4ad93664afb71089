// Here rather than in @netplan/io, because it takes the optimisers too.
import { applyCrash, crash } from '@netplan/crashing';
import { analyze } from '@netplan/graph';
import { applySchedule, schedule } from '@netplan/heuristics';
import { exportPlan, readPlan } from '@netplan/io';
import { describe, expect, it } from 'vitest';
import { mspdi, randomTasks, xer } from './project-files';

const FILES = { mspdi, xer };
const FORMS = [
  ['mspdi', 'delays'],
  ['mspdi', 'constraints'],
  ['mspdi', 'links'],
  ['xer', 'constraints'],
  ['xer', 'links'],
];
const ON_ONE_CRANE = [24, 16, 8].map((hours) => ({ hours, uses: [0] }));

const textOf = (bytes) => new TextDecoder().decode(bytes);
const earlyDates = (plan) => analyze(plan).tasks.map(({ dates }) => [dates.earlyStart, dates.earlyFinish]);
const datesOf = ({ tasks }) => tasks.map(({ dates }) => [dates.start, dates.finish]);
const withoutLevelling = ({ flow, tasks, ...plan }) => ({
  ...plan,
  tasks: tasks.map(({ levelledStart, levellingDelay, ...task }) => task),
});
/** The marks mean nothing to the planner's tool. */
const asTheToolReads = (text) => readPlan(text.replaceAll('netplan levelling', 'other'));
const fieldsOf = (text, name) => [...text.matchAll(new RegExp(`<${name}>([^<]*)<`, 'g'))].map(([, value]) => value);

function columnOf(text, table, column) {
  const [, head, ...rows] = `\n${text}`
    .split('\n%T\t')
    .find((part) => part.startsWith(`${table}\n`))
    .split(/\n%[FRE]/);
  const at = head.split('\t').indexOf(column);
  return rows.filter((row) => row.trim() !== '').map((row) => row.split('\t')[at]);
}

async function level(source, format, levelledAs, reading = {}) {
  const plan = await readPlan(source, reading);
  const result = await schedule(plan, { rule: 'rank-weight' });
  const levelled = applySchedule(plan, result);
  const { bytes, warnings } = await exportPlan(levelled, { format, source, levelledAs });
  return { plan, result, levelled, bytes, text: textOf(bytes), warnings };
}

describe.each(FORMS)('%s levelled as %s', (format, form) => {
  it("gives the levelled dates by the tool's rules, and the planner's own plan when it is read again", async () => {
    let changed = 0;
    for (let seed = 0; seed < 120; seed++) {
      const source = FILES[format](randomTasks(seed));
      const { plan, result, levelled, bytes, text, warnings } = await level(source, format, form);
      const again = await readPlan(bytes);
      expect(warnings.join(), `seed ${seed}`).not.toMatch(/other dates|does not hold/);
      expect(earlyDates(await asTheToolReads(text)), `seed ${seed}`).toEqual(datesOf(result));
      expect(earlyDates(again), `seed ${seed}`).toEqual(datesOf(result));
      expect(withoutLevelling(again), `seed ${seed}`).toEqual(plan);
      expect(textOf((await exportPlan(again, { format, source: bytes })).bytes)).toBe(text);
      const twice = await exportPlan(levelled, { format, source: bytes, levelledAs: form });
      expect(textOf(twice.bytes), `seed ${seed}`).toBe(text);
      if (text !== source) changed++;
    }
    expect(changed).toBeGreaterThan(60);
  });

  it.each([
    ['Windows-1252 with CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1')],
    ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`)],
    ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ])('keeps %s', async (_, encode) => {
    const source = FILES[format](
      ON_ONE_CRANE.map((task, index) => ({ ...task, links: index === 2 ? [[0, 'FS', 0]] : [] })),
    );
    const plain = await level(source, format, form);
    const { bytes, result } = await level(encode(source), format, form);
    const withoutCodes = (saved) =>
      Buffer.from(saved)
        .toString('latin1')
        .replace(/\0?%\0?\w\0?\w/g, '');
    expect(withoutCodes(bytes)).toBe(withoutCodes(encode(plain.text)));
    expect(earlyDates(await readPlan(bytes))).toEqual(datesOf(result));
  });
});

describe.each(['mspdi', 'xer'])('links in %s', (format) => {
  it('keep the capacities when durations change, and none of them is spare', async () => {
    for (let seed = 0; seed < 60; seed++) {
      const tasks = randomTasks(seed, true);
      const { plan, result, text, warnings } = await level(FILES[format](tasks), format, 'links');
      const linked = await asTheToolReads(text);
      const floats = (saved) => analyze(saved).tasks.map(({ totalFloat }) => totalFloat);
      expect([warnings, earlyDates(linked)]).toEqual([[], datesOf(result)]);
      expect(floats(await readPlan(text))).toEqual(floats(linked));
      const changed = linked.tasks.map((task, index) => ({ ...task, duration: 1 + ((seed + 7 * index) % 5) }));
      expect(analyze({ ...linked, tasks: changed }).overloads, `seed ${seed}`).toEqual([]);

      const before = new Map(linked.tasks.map(({ id, after = [] }) => [id, after]));
      const ancestors = (id) => before.get(id).flatMap((other) => [other, ...ancestors(other)]);
      linked.tasks.forEach(({ after = [] }, index) => {
        for (const added of after.slice(plan.tasks[index].after?.length))
          expect(after.flatMap(ancestors)).not.toContain(added);
      });
    }
  });

  it('go on in a further field when their marks are too long for one', async () => {
    const tasks = Array.from({ length: 41 }, () => ({ hours: 8, uses: [0] }));
    const source = FILES[format](tasks);
    const plan = await readPlan(source);
    const last = plan.tasks[40].id;
    const flow = plan.tasks.slice(0, 40).map(({ id }) => ({ resource: 'Crane', from: id, to: last, units: 0.025 }));
    const levelled = {
      ...plan,
      flow,
      tasks: plan.tasks.map((task) => ({ ...task, levelledStart: +(task.id === last) })),
    };
    const text = textOf((await exportPlan(levelled, { format, source, levelledAs: 'links' })).bytes);
    expect(text).toContain('netplan levelling 2');
    expect(Math.max(...text.match(/after [^<\t\n]*/g).map(({ length }) => length))).toBeLessThanOrEqual(255);
    expect((await asTheToolReads(text)).tasks[40].after).toHaveLength(40);
    expect(withoutLevelling(await readPlan(text))).toEqual(plan);
  });

  it('have a lead where a use is shorter than its task', async () => {
    const short = { mspdi: { Work: 'PT8H0M0S' }, xer: { remain_qty: 8 } }[format];
    const whole = { mspdi: { Work: 'PT24H0M0S' }, xer: { remain_qty: 24 } }[format];
    const source = FILES[format](
      [
        { hours: 24, uses: [0] },
        { hours: 24, uses: [0] },
      ],
      {
        task: () => ({ Type: 1 }),
        assignment: (index) => (index === 0 ? short : whole),
      },
    );
    const plan = await readPlan(source);
    const tasks = plan.tasks.map((task, index) => ({ ...task, levelledStart: index }));
    const flow = [{ resource: 'Crane', from: tasks[0].id, to: tasks[1].id, units: 1 }];
    const { bytes, warnings } = await exportPlan({ ...plan, tasks, flow }, { format, source, levelledAs: 'links' });
    expect([(await asTheToolReads(textOf(bytes))).tasks[1].after, warnings]).toEqual([
      [{ task: tasks[0].id, lag: -2 }],
      [],
    ]);
    expect((await readPlan(bytes)).flow).toEqual(flow);
  });

  it('give way to a date where they would close a cycle, with a warning', async () => {
    const source = FILES[format]([
      { hours: 8, uses: [0] },
      { hours: 8, links: [[0, 'SS', 0]] },
      { hours: 16, uses: [0], links: [[1, 'SS', -40]] },
    ]);
    const plan = await readPlan(source);
    const tasks = plan.tasks.map((task, index) => ({ ...task, levelledStart: [5, 5, 0][index] }));
    const flow = [{ resource: 'Crane', from: tasks[2].id, to: tasks[0].id, units: 1 }];
    const { bytes, warnings } = await exportPlan({ ...plan, tasks, flow }, { format, source, levelledAs: 'links' });
    expect(warnings).toEqual([expect.stringContaining('closes a cycle'), expect.stringContaining('no link can hold')]);
    expect(earlyDates(await asTheToolReads(textOf(bytes)))).toEqual(earlyDates({ ...plan, tasks }));
  });
});

describe('editing MS Project XML', () => {
  const first = { Start: '2027-03-01T08:00:00', Finish: '2027-03-02T17:00:00' };

  it("moves a task's assignments and remaining work with it, and touches nothing else", async () => {
    const TimephasedData = [1, 4].map((Type) => ({ Type, ...first, Value: 'PT16H0M0S' }));
    const source = mspdi(
      [16, 16].map((hours) => ({ hours, uses: [0] })),
      {
        task: () => first,
        assignment: () => ({ ...first, TimephasedData }),
      },
    );
    const { text } = await level(source, 'mspdi');
    const delay =
      '<LevelingDelay>28800</LevelingDelay>\n      <LevelingDelayFormat>8</LevelingDelayFormat>\n      <Notes>';
    const restored = text
      .replace(delay, '<Notes>')
      .replaceAll('03-03T08', '03-01T08')
      .replaceAll('03-04T17', '03-02T17');
    expect(restored).toBe(source);
    expect(
      fieldsOf(text, 'Start')
        .map((date) => date.slice(5, 10))
        .join(' '),
    ).toBe('03-01 01-05 03-03 01-05 03-01 03-01 03-01 03-03 03-03 03-01');
  });

  it('follows a namespace prefix, and leaves the text fields that are in use', async () => {
    const ExtendedAttributes = { ExtendedAttribute: { FieldID: 188744014, Alias: 'Owner' } };
    const task = () => ({ ExtendedAttribute: { FieldID: 188744013, Value: 'mine' } });
    const source = mspdi(ON_ONE_CRANE, { ExtendedAttributes, task }).replace(/<(\/?)(?=\w)/g, '<$1p:');
    const { text, result } = await level(source, 'mspdi', 'links');
    expect(text).not.toMatch(/<\/?(?!p:)\w/);
    expect(fieldsOf(text, 'p:FieldID').filter((id) => id === '188744012')).toHaveLength(3);
    expect(earlyDates(await asTheToolReads(text))).toEqual(datesOf(result));
  });

  it('takes a constraint that the planner has changed since as their own', async () => {
    const { text } = await level(mspdi(ON_ONE_CRANE), 'mspdi', 'constraints');
    const { tasks } = await readPlan(text.replace('<ConstraintDate>2027-03-04', '<ConstraintDate>2027-03-11'));
    expect(tasks.map(({ constraints }) => constraints?.[0].date)).toEqual([undefined, '2027-03-11T08:00', undefined]);
  });

  it('saves a source that is text as UTF-8, whatever it declared', async () => {
    const source = `<?xml version="1.0" encoding="windows-1252"?>${mspdi(ON_ONE_CRANE)}`;
    const { levelled } = await level(source, 'mspdi');
    const options = { format: 'mspdi', source, encoding: 'windows-1252', levelledAs: 'links' };
    const { bytes, warnings } = await exportPlan(levelled, options);
    expect([textOf(bytes), warnings]).toEqual([expect.stringMatching(/"UTF-8".*Tâche/s), []]);
  });

  it('levels a new file as links too', async () => {
    const { levelled, result } = await level(mspdi(ON_ONE_CRANE), 'mspdi');
    const text = textOf((await exportPlan(levelled, { format: 'mspdi', levelledAs: 'links' })).bytes);
    expect([fieldsOf(text, 'PredecessorUID'), fieldsOf(text, 'LevelingDelay')]).toEqual([
      ['100', '101'],
      ['0', '0', '0'],
    ]);
    expect(earlyDates(await readPlan(text))).toEqual(datesOf(result));
  });
});

describe('editing XER', () => {
  it('puts the levelled start beside a "start on" date, which goes on as "on or before"', async () => {
    const source = xer([
      { hours: 40, uses: [0] },
      { hours: 8, uses: [0], constraint: 'startOn' },
    ]);
    const plan = await readPlan(source);
    const tasks = plan.tasks.map((task, index) => ({ ...task, levelledStart: 5 * index }));
    const text = textOf((await exportPlan({ ...plan, tasks }, { format: 'xer', source })).bytes);
    expect(
      ['cstr_type', 'cstr_date', 'cstr_type2', 'cstr_date2'].map((name) => columnOf(text, 'TASK', name)[1]),
    ).toEqual(['CS_MSOB', '2027-03-03 08:00', 'CS_MSOA', '2027-03-08 08:00']);
  });

  it('levels each project of a file by itself', async () => {
    const row = (task_id) => ({ task_id, proj_id: 2, clndr_id: 5, task_code: `S${task_id}`, remain_drtn_hr_cnt: 8 });
    const source = xer(ON_ONE_CRANE, {
      PROJECT: [{ proj_id: 2, proj_short_name: 'Shed', clndr_id: 5, plan_start_date: '2027-04-01 08:00' }],
      TASK: [row(1), row(2)],
      TASKRSRC: [1, 2].map((task_id) => ({ task_id, rsrc_id: 1, remain_qty_per_hr: 1 })),
    });
    const bridge = await level(source, 'xer');
    expect(await readPlan(bridge.bytes, { project: 'Shed' })).toEqual(await readPlan(source, { project: 'Shed' }));
    const shed = await level(bridge.bytes, 'xer', 'links', { project: 'Shed' });
    expect(earlyDates(await readPlan(shed.bytes, { project: 'Shed' }))).toEqual(datesOf(shed.result));
    expect(await readPlan(shed.bytes)).toEqual(await readPlan(bridge.bytes));
    expect(shed.text.match(/netplan levelling/g)).toHaveLength(1);
  });

  it('stores the dates and floats, and says that P6 has no delays', async () => {
    const task = () => ({ early_start_date: '', total_float_hr_cnt: '' });
    const { text, warnings } = await level(xer(ON_ONE_CRANE, { task }), 'xer', 'delays');
    expect(columnOf(text, 'TASK', 'early_start_date')).toEqual(['01', '04', '08'].map((day) => `2027-03-${day} 08:00`));
    expect(columnOf(text, 'TASK', 'total_float_hr_cnt')).toEqual(['24', '8', '0']);
    expect(warnings).toEqual(['P6 has no levelling delays, so constraints were used.']);
  });
});

describe('saving a crashed plan', () => {
  const chain = [
    { hours: 32, uses: [0] },
    { hours: 8, links: [[0, 'FS', 0]] },
  ];
  async function crashed(source, format) {
    const plan = await readPlan(source);
    plan.tasks[0].crash = [{ duration: 1, cost: 700 }];
    const result = crash(plan, { deadline: 2 });
    const { bytes, warnings } = await exportPlan(applyCrash(plan, result), { format, source });
    const again = await readPlan(bytes);
    expect([again.tasks[0].duration, again.tasks[0].cost, warnings]).toEqual([1, 700, []]);
    expect(earlyDates(again)).toEqual(datesOf(result));
    return textOf(bytes);
  }

  it('shortens the work in MS Project XML, and adds the rest of the cost as fixed cost', async () => {
    const text = await crashed(mspdi(chain, { assignment: () => ({ Cost: 40_000, Work: 'PT32H0M0S' }) }), 'mspdi');
    expect(['Work', 'Cost', 'FixedCost'].flatMap((name) => fieldsOf(text, name))).toEqual([
      'PT8H0M0S',
      '10000',
      '60000',
    ]);
  });

  it.each([
    ['mspdi', { Work: 'PT4H0M0S' }],
    ['xer', { remain_qty: 4 }],
  ])('leaves a short assignment in %s as it is', async (format, fields) => {
    const source = FILES[format](chain, { task: () => ({ Type: 1 }), assignment: () => fields });
    expect((await readPlan(await crashed(source, format))).tasks[0].usesDuring).toEqual({ Crane: { to: 0.5 } });
  });

  it("adds it in XER as an expense, in the file's own decimal mark", async () => {
    const text = await crashed(xer(chain, { assignment: () => ({ remain_qty: 32, target_cost: '402,00' }) }), 'xer');
    expect([columnOf(text, 'TASKRSRC', 'remain_qty'), columnOf(text, 'PROJCOST', 'target_cost')]).toEqual([
      ['8'],
      ['599,5'],
    ]);
  });
});

describe.each(['mspdi', 'xer'])('other changes to a plan read from %s', (format) => {
  const source = FILES[format]([{ hours: 8, uses: [0, 1] }, { hours: 8 }]);

  it('save a new capacity', async () => {
    const plan = await readPlan(source, { capacity: { Équipe: 4.5 } });
    const { bytes, warnings } = await exportPlan(plan, { format, source });
    expect([await readPlan(bytes), warnings]).toEqual([plan, []]);
  });

  it('leave the levelling of the file as it is', async () => {
    const { bytes, text } = await level(FILES[format](ON_ONE_CRANE), format, 'links');
    const saved = await exportPlan(await readPlan(bytes, { capacity: { Crane: 77 } }), { format, source: bytes });
    expect(textOf(saved.bytes).replace('77', '1')).toBe(text);
  });

  it('are named if they are not saved', async () => {
    const plan = await readPlan(source);
    Object.assign(plan.tasks[1], { name: 'New', after: [plan.tasks[0].id] });
    expect((await exportPlan({ ...plan, indirectCost: 5 }, { format, source })).warnings).toEqual(
      ['indirectCost', '"name"', '"after"', 'other dates'].map((words) => expect.stringContaining(words)),
    );
  });

  it('are refused if they add or remove a task', async () => {
    const plan = await readPlan(source);
    for (const tasks of [plan.tasks.slice(1), [...plan.tasks, { id: 'new', duration: 1 }]]) {
      await expect(exportPlan({ ...plan, tasks }, { format, source })).rejects.toMatchObject({ field: 'source' });
    }
  });
});
