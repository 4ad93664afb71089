// Tables in which one cell means nothing without another: typed link columns, matrices, units and scales.
import { describe, expect, test } from 'vitest';
import { formatLinks, importCsv } from '../src/csv';
import { refusal } from './support';

const table = (rows) => rows.replaceAll(' / ', '\n');
const read = (rows, options) => importCsv(table(rows), options);
const linksOf = (rows, options) =>
  read(rows, options)
    .plan.tasks.map(({ after }) => formatLinks(after))
    .join(' / ');

describe('links', () => {
  test.each([
    ['ID,Days,FS predecessors,SS predecessors,FF predecessors / A,3,,, / B,4,A,, / C,2,,B+1,A', 'B SS+1, A FF'],
    ['ID,Days,Predecessor (FS),Lag,Predecessor (SS),Lag / A,3,,,, / B,4,A,,, / C,2,A,1,B,2', 'A FS+1, B SS+2'],
    ['ID,Days,Predecessors,SS predecessors,SS lag / A,3,,, / B,4,A,, / C,2,A,B,2', 'A, B SS+2'],
    ['ID,Days,Finish-to-Start,Start-to-Start / A,3,, / B,4,A, / C,2,A,B', 'A, B SS'],
    ['ID,Days,FS,SS / A,3,, / B,4,A, / C,2,A,B', 'A, B SS'],
    ['ID,Days,Predecessors,, / ,,FS,SS,FF / A,3,,, / B,4,A,, / C,2,,B,A', 'B SS, A FF'],
    [
      'ID,Days,Pred 1,Type 1,Lag 1,Pred 2,Type 2,Lag 2 / A,3,,,,,, / B,4,A,FS,0,,, / C,2,A,FF,1,B,SS,2',
      'A FF+1, B SS+2',
    ],
    ['ID,Days,Pred 1,Pred 2,Lag 1,Lag 2 / A,3,,,, / B,4,A,,, / C,2,A,B,1,2', 'A FS+1, B FS+2'],
    ['ID,Days,FS successors,SS successors / A,3,B, / B,4,,C / C,2,,', 'B SS'],
    ['ID,Days,Predecessors (e.g. A SS) / A,3, / B,4,A / C,2,B', 'B'],
    ['ID,Days,Predecessors,TF,FF,FS / A,3,,0,0,0 / B,4,A,0,0,0 / C,2,B,1,1,1', 'B'],
    ['ID,Days,After / A,3, / B,4,Task A / C,2,after tasks A and B', 'A, B'],
    ['ID,Days,After / A,3, / B,4,A / C,2,B SS lag 2', 'B SS+2'],
    ['Task,Days,A,B,C / A,3,,, / B,4,x,, / C,2,✓,SS+1,', 'A, B SS+1'],
    ['Task,Days,A,B,C / A,3,1,1,0 / B,4,0,1,1 / C,2,0,0,1', 'B'],
  ])('%s', (rows, last) => expect(linksOf(rows)).toBe(` / A / ${last}`));

  test('the headers of a matrix are tasks, even where they look like days and events', () => {
    expect(linksOf('Task,Time,D,I,J / D,3,,, / I,4,x,, / J,2,,x,')).toBe(' / D / I');
  });

  test('a matrix with marks on both sides of its diagonal needs the mapping', () => {
    const rows = 'Task,Days,A,B,C / A,3,,,x / B,4,x,, / C,2,,,';
    expect([linksOf(rows), read(rows).warnings[0]]).toEqual([' /  / ', expect.stringContaining('both sides')]);
    expect(linksOf(rows, { columns: { predecessors: [3, 4, 5] } })).toBe('C / A / ');
    expect(linksOf(rows, { columns: { successors: [3, 4, 5] } })).toBe('B /  / A');
  });
});

test.each([
  ['Resource 1,Qty 1,Resource 2,Qty 2', 'Mason,2,Crane,3', { Mason: 2, Crane: 3 }],
  ['Resources,Qty', '"Mason, Crane","2, 3"', { Mason: 2, Crane: 3 }],
  ['Resources', '2 masons + 3 cranes', { masons: 2, cranes: 3 }],
  ['Resources', '"Crane, crane., Ｃｒａｎｅ"', { Crane: 3 }],
  ['Quantity,Unit,Crew', '500,m3,Gang', { Gang: 1 }],
])('resources under %s: %s', (headers, cells, uses) => {
  expect(read(`ID,Days,${headers} / A,1,${cells}`).plan.tasks[0].uses).toEqual(uses);
});

test.each([
  ['ID,Duration,Unit / A,2,weeks / B,3,days', [10, 3]],
  ['ID,Duration,Duration unit / A,2,hours / B,3,hours', [2, 3]],
  ['ID,Duration,Unit,Quantity / A,2,m,50 / B,3,t,9', [2, 3]],
  ['Task,Start,End / A,Mon 3/1/27,Fri 3/5/27 / B,Mon 3/8/27,Tue 3/9/27', [5, 2]],
  ['Task,Start,End / A,01-Mar-27 A,05-Mar-27 A / B,08-Mar-27*,"March 9th, 2027"', [5, 2]],
  ['Vorgang;Anfang;Ende / A;1. März 2027;5 de marzo de 2027 / B;4 окт. 2027;5 Okt 2027', [5, 2]],
  ['Task,Start,End / A,46447,46451 / B,46454,46455', [5, 2]],
])('durations of %s', (rows, durations) => {
  expect(read(rows).plan.tasks.map(({ duration }) => duration)).toEqual(durations);
});

test.each([
  ['Cost ($000),Crash time,Crash cost per day ($)', '12,5,500', { cost: 12_000, crash: [{ cost: 13_000 }] }],
  ['Cost ($000),Crash time,Crash cost', '12,5,15', { cost: 12, crash: [{ cost: 15 }] }],
  ['Labour cost,Material cost,Total cost', '12,5,17', { cost: 17 }],
])('costs under %s', (headers, cells, task) => {
  expect(read(`ID,Days,${headers} / A,7,${cells}`).plan.tasks[0]).toMatchObject(task);
});

describe('a start that a spreadsheet has saved in its own way', () => {
  const saved = (start, finish) => `ID,Duration,Finish / A,20,${finish} /  / Setting,Value / Start,${start}`;

  test.each([
    ['15.03.2027', '', '2027-03-15'],
    ['46461', '', '2027-03-15'],
    ['3/15/2027 1:30 PM', '', '2027-03-15T13:30'],
    ['3/1/2027', '3/26/2027 17:00', '2027-03-01'],
  ])('%s', (start, finish, date) => expect(read(saved(start, finish)).plan.start).toBe(date));

  test('is refused if nothing tells the day from the month', async () => {
    expect(await refusal(() => read(saved('3/1/2027', '')))).toMatchObject({ code: 'ambiguous-file', row: 5 });
  });
});

test.each([
  ['ID,Days,After,Constraint Date / A,1,,2027-04-01', '"Constraint Date"'],
  ['ID,Days,After,Priority / A,1,,High', '"Priority"'],
  ['Task,Start,Days / A,2027-03-01,5', 'every task starts at once'],
  ['ID,Days,Predecessors,Successors / A,7,,B SS+1 / B,1,A,', 'another type or lag'],
])('what is not read of %s is named', (rows, words) => {
  expect(read(rows).warnings).toContainEqual(expect.stringContaining(words));
});
