import { analyze } from '@netplan/graph';
import { Random } from '@netplan/graph/internal/core';
import { describe, expect, test } from 'vitest';
import { importPlan, readPlan } from '../src';
import { readDimacs } from '../src/dimacs';
import { fixture, refusal } from './support';

describe('PSPLIB', () => {
  const text = fixture('small.mm').toString();
  const plan = {
    resources: [
      { id: 'R1', capacity: 4 },
      { id: 'N1', capacity: 10, renewable: false },
    ],
    tasks: [
      { id: '1', duration: 0 },
      {
        id: '2',
        after: ['1'],
        modes: [
          { duration: 2, uses: { R1: 3, N1: 9 } },
          { duration: 4, uses: { R1: 1 } },
        ],
      },
      { id: '3', after: ['2'], duration: 0 },
    ],
  };

  test('with modes, and as MMLIB writes it', async () => {
    expect(await importPlan(text)).toEqual({ plan, format: 'psplib', warnings: [] });
    const mmlib = text.replace(/ {2,}/g, '\t').replace('RESOURCEAVAILABILITIES:', ' RESOURCE AVAILABILITIES ');
    expect(await readPlan(mmlib)).toEqual(plan);
  });

  test("with the project's release date", async () => {
    const project = 'PROJECT INFORMATION:\npronr. #jobs rel.date duedate tardcost MPM-Time\n1 2 5 20 0 9\n****\n';
    expect((await readPlan(project + text)).tasks[0].release).toBe(5);
  });

  test('with transfer times, from the row to the column', async () => {
    const matrix =
      'TRANSFERTIMES R 1:\njobnr. 1 2 3\n---\n1 0 5 0\n2 7 0 0\n3 0 0 0\n****\nbased on instance j301_1.sm\n';
    const [{ depot, travel }] = (await readPlan(text + matrix)).resources;
    expect([depot, travel.length]).toEqual(['1', 9]);
    expect(travel.filter(({ time }) => time > 0)).toEqual([
      { from: '1', to: '2', time: 5 },
      { from: '2', to: '1', time: 7 },
    ]);
  });

  test.each([
    ['1           3', '1           9', 'Line 7: There is no job 9.'],
    ['3    9', '3', 'Line 14: Expected 5 numbers, but found 4.'],
    ['4   10', '4   1o', 'Line 20: Expected a number, but found "1o".'],
  ])('%s changed to %s', async (right, wrong, message) => {
    expect((await refusal(() => readPlan(text.replace(right, wrong)))).message).toBe(message);
  });
});

describe('Patterson', () => {
  test('lines mean nothing', async () => {
    expect(await readPlan('2 1\n4\n3 2\n1 2 0\n0 0\n', { capacity: { R1: 2 } })).toEqual({
      resources: [{ id: 'R1', capacity: 2 }],
      tasks: [
        { id: '1', duration: 3, uses: { R1: 2 } },
        { id: '2', duration: 0, after: ['1'] },
      ],
    });
  });

  test.each([
    ['2 1\n4\n3 2 1', 'cut off'],
    ['1 0\n3 0 7', 'follows the last task'],
    ['3000000 0\n1', '2,000,000 tasks'],
  ])('%j is refused', async (text, words) => {
    expect((await refusal(() => readPlan(text))).message).toContain(words);
  });
});

describe('DIMACS', () => {
  const MAX = 'c a network\r\np max 3 2\r\nn 1 s\nn 3 t\n\na 1 2 9223372036854775807\ra\t2 3  1.5';

  test.each([MAX, Buffer.from(`\ufeff${MAX}`), Buffer.from(`\ufeff${MAX}`, 'utf16le')])('maximum flow %#', (input) => {
    expect(readDimacs(input)).toEqual({
      kind: 'max',
      nodeCount: 3,
      from: Int32Array.of(0, 1),
      to: Int32Array.of(1, 2),
      capacity: Float64Array.of(2 ** 63, 1.5),
      sources: Int32Array.of(0),
      sinks: Int32Array.of(2),
    });
  });

  test('minimum-cost flow', () => {
    expect(readDimacs('p min 2 1\nn 1 4\nn 2 -4\na 1 2 1 5 -3\n')).toMatchObject({
      supply: Float64Array.of(4, -4),
      lower: Float64Array.of(1),
      capacity: Float64Array.of(5),
      cost: Float64Array.of(-3),
    });
  });

  test.each([
    ['a 1 3 1', 'Line 4: There is no node 3'],
    ['a 1 2', 'Line 4: Expected a capacity'],
    ['a 1 2 -1', 'negative'],
    ['a 1 2 1 1', 'the end of the line'],
    ['a 1 2 1\na 1 2 1', 'Line 5: There are more arcs'],
    ['n 1 t', 'both a source and a sink'],
    ['', 'cut off'],
  ])('%j is refused', async (lines, words) => {
    expect((await refusal(() => readDimacs(`p max 2 1\nn 1 s\nn 2 t\n${lines}`))).message).toContain(words);
  });

  test('huge counts allocate nothing', async () => {
    expect((await refusal(() => readDimacs('p max 2 4000000000'))).message).toContain('too short');
    expect((await refusal(() => readDimacs('p min 4000000000 0'))).code).toBe('too-large');
  });
});

describe('ProGen/max', () => {
  const file = (arcs) =>
    `2\t1\t0\t0\r\n0\t1\t2\t1\t2\t[0]\t[0]\r\n${arcs}\r\n3\t1\t0\r\n0 1 0 0\r\n1 1 4 2\r\n2 1 3 1\r\n3 1 0 0\r\n5\r\n`;

  test('a negative lag is a maximum lag the other way', async () => {
    const { plan, format } = await importPlan(file('1 1 2 2 3 [2] [4]\r\n2 1 2 1 3 [-6] [3]'));
    expect([format, plan.resources]).toEqual(['progen-max', [{ id: 'R1', capacity: 5 }]]);
    expect(plan.tasks[2]).toEqual({
      id: '2',
      duration: 3,
      uses: { R1: 1 },
      after: [
        { task: '0', type: 'SS' },
        { task: '1', type: 'SS', lag: 2 },
        { task: '1', type: 'SS', lag: null, maxLag: 6 },
      ],
    });
  });

  test('the early starts are the longest paths through the arcs, whatever cycles they form', async () => {
    const random = new Random(1);
    const outcomes = new Set();
    for (let round = 0; round < 300; round++) {
      const tasks = [0, 1, 2, 3, 4];
      const arcs = tasks.map(() => tasks.filter(() => random.fraction() < 0.25).map((to) => [to, random.below(5) - 2]));
      const rows = arcs.map((own, id) => [
        id,
        1,
        own.length,
        ...own.map(([to]) => to),
        ...own.map(([, lag]) => `[${lag}]`),
      ]);
      const text = [[3, 0, 0, 0], ...rows, ...tasks.map((id) => [id, 1, 1])].map((row) => row.join(' ')).join('\n');
      const starts = tasks.map(() => 0);
      for (let pass = 0; pass < 20; pass++)
        for (const from of tasks)
          for (const [to, lag] of arcs[from]) starts[to] = Math.max(starts[to], starts[from] + lag);
      const found = await readPlan(text, { format: 'progen-max' })
        .then((plan) => analyze(plan).tasks.map(({ earlyStart }) => earlyStart))
        .catch(({ code }) => code);
      expect(found, text).toEqual(
        arcs.some((own, from) => own.some(([to, lag]) => starts[to] < starts[from] + lag)) ? 'cycle' : starts,
      );
      outcomes.add(typeof found);
    }
    expect(outcomes.size).toBe(2);
  });

  test.each([
    ['1 2 0\n2 1 0', 'Line 3: Expected 1, as task 1 can have only one mode'],
    ['1 1 1 4 [0]\n2 1 0', 'Line 3: Expected a successor of task 1, from 0 to 3'],
    ['1 1 0', 'Line 4: Expected task 2'],
  ])('%j is refused', async (arcs, words) => {
    expect((await refusal(() => readPlan(file(arcs)))).message).toContain(words);
  });
});

describe('MPLIB', () => {
  const text = ' 2\n 2\n 4 5\n\n 2 0\n 1 1\n\n 3 1 2 2 1:2 2:1\n 1 0 0 0\n\n 1 7\n 0 1\n\n 2 0 5 0\n';

  test('projects become one plan', async () => {
    const { plan, format } = await importPlan(text);
    expect([format, plan.resources.map(({ capacity }) => capacity)]).toEqual(['mplib', [4, 5]]);
    expect(plan.tasks).toEqual([
      { id: '1:1', duration: 3, uses: { R1: 1, R2: 2 } },
      { id: '1:2', duration: 1, after: ['1:1'] },
      { id: '2:1', duration: 2, uses: { R2: 5 }, release: 7, after: ['1:1'] },
    ]);
  });

  test('an unknown successor is refused', async () => {
    expect((await refusal(() => readPlan(text.replace('2:1', '2:2')))).message).toMatch('1:1 has the successor 2:2');
  });
});
