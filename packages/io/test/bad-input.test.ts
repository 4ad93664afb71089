import { expect, test } from 'vitest';
import * as io from '../src';
import * as csv from '../src/csv';
import * as dimacs from '../src/dimacs';
import * as json from '../src/json';
import * as mplib from '../src/mplib';
import * as mspdi from '../src/mspdi';
import * as patterson from '../src/patterson';
import * as progenMax from '../src/progen-max';
import * as psplib from '../src/psplib';
import * as xer from '../src/xer';
import * as xlsx from '../src/xlsx';
import { refusal } from './support';

const { NetplanError, COLUMN_ROLES, FILE_LIMITS, ...functions } = io;
const PUBLIC = {
  ...functions,
  ...csv,
  ...dimacs,
  ...json,
  ...mspdi,
  ...mplib,
  ...patterson,
  ...progenMax,
  ...psplib,
  ...xer,
  ...xlsx,
};
const TABLE = 'ID,Duration\na,1';
const withTask = (fields) => ({ tasks: [{ id: '__proto__', duration: 1, ...fields }] });
const VALUES = [
  ...[undefined, null, NaN, -1, 1e308, 1n, '', 'x', Symbol('x'), [], [null], [{ task: 'a', lag: NaN }], new Map()],
  ...[{}, { a: NaN }, { tasks: [] }, { tasks: [null] }, { resources: [null] }, new Uint8Array(0)],
  ...[{ duration: 0 }, { duration: 1e12 }, { duration: Infinity }, { release: 1e12 }, { duraton: 1 }].map(withTask),
  { ...withTask(), resources: [{ id: 'r', capacity: 1, capacityChanges: [{ time: 1e12, capacity: 2 }] }] },
];

test.each(Object.keys(PUBLIC))('%s gives sense or our own error, whatever it is given', async (name) => {
  for (const value of VALUES) {
    const options = ['columns', 'capacity', 'sheet', 'encoding'].map((option) => ({ [option]: value }));
    const calls = [[value], [value, 'a'], [{ tasks: [] }, value], [TABLE, value], [TABLE, { columns: { id: value } }]];
    for (const parameters of [...calls, ...options.map((option) => [TABLE, option])]) {
      let result: unknown;
      try {
        result = await PUBLIC[name](...parameters);
      } catch (error) {
        if (!(error instanceof NetplanError)) throw error;
      }
      const written = result?.bytes ?? result;
      const text = written instanceof Uint8Array ? new TextDecoder().decode(written) : JSON.stringify(written ?? '');
      if (name !== 'exportXlsx') expect(text).not.toMatch(/NaN|Infinity|undefined|null/);
    }
  }
});

test.each(['json', 'csv'])(
  'a meta that %s would change is reported, and one that would not open refused',
  async (format) => {
    for (const meta of [NaN, { due: new Date(0) }, [new Map()], [undefined]]) {
      const { warnings } = await io.exportPlan(withTask({ meta }), { format });
      expect(warnings).toEqual([expect.stringContaining('meta of "__proto__"')]);
    }
    const nested = (levels) => withTask({ meta: JSON.parse('['.repeat(levels) + ']'.repeat(levels)) });
    expect(await io.readPlan(await io.writePlan(nested(97), { format }))).toEqual(nested(97));
    expect((await refusal(() => io.writePlan(nested(98), { format }))).message).toContain('levels');
  },
);
