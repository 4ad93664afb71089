// With a script in the place of Java. `pnpm conformance mpxj` runs the real one.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { main } from '../src/main';
import { mspdi, xer } from './project-files';

const folder = mkdtempSync(join(tmpdir(), 'netplan-mpxj-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name, content, mode) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { mode });
  return path;
}

async function netplan(...args) {
  const [out, errors] = [[], []];
  const terminal = {
    print: async (text) => out.push(text) > 0,
    printError: (text) => errors.push(text),
    onInterrupt: () => () => {},
    columns: 80,
  };
  const status = await main(args, terminal);
  return { status, out: out.join(''), errors: errors.join('') };
}

const TASKS = [16, 8].map((hours) => ({ hours, uses: [0] }));
const home = dirname(dirname(file('mpxj/lib/mpxj.jar', 'org/mpxj/sample/MpxjConvert.class')));
const mpp = file('my plan; $(1).mpp', Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0, 0));

function javaThatWrites(content) {
  const script = `require('node:fs').writeFileSync(process.argv.at(-1), ${JSON.stringify(content)});`;
  const failure = "console.log('Conversion Error: java.io.IOException: No header'); process.exit(1);";
  file('java/bin/java', `#!${process.execPath}\n${content === undefined ? failure : script}`, 0o755);
  vi.stubEnv('JAVA_HOME', join(folder, 'java'));
}

beforeEach(() => void vi.stubEnv('MPXJ_HOME', ''));
afterEach(() => vi.unstubAllEnvs());

it.each([
  [mpp, 'binary MS Project file', 'Save As'],
  [file('p6.xml', '<?xml version="1.0"?>\n<APIBusinessObjects/>'), 'P6 XML', 'as XER'],
  [file('house.xml', '<project name="" webLink="">'), 'GanttProject', 'as MS Project XML'],
])('names the format of %s and both ways out', async (path, ...words) => {
  const { status, errors } = await netplan('analyze', path);
  expect(status).toBe(2);
  for (const word of [...words, 'MPXJ_HOME']) expect(errors).toContain(word);
});

describe.skipIf(process.platform === 'win32')('with MPXJ', () => {
  it('converts a file, says so, levels all its resources and saves into the conversion', async () => {
    javaThatWrites(mspdi(TASKS).replaceAll('</MaxUnits>', '$&<CanLevel>0</CanLevel>'));
    vi.stubEnv('MPXJ_HOME', home);
    const out = join(folder, 'levelled.xml');
    const { errors, out: json } = await netplan('schedule', mpp, '--rule', 'rank-weight', '--json', '--out', out);
    expect(errors).toContain('converted to MS Project XML with MPXJ');
    expect(JSON.parse(json).duration).toBe(3);
    expect(readFileSync(out, 'utf8')).toMatch(/<LevelingDelay>28800<.*<Baseline>/s);
  });

  it('warns that only one project of P6 XML is converted', async () => {
    javaThatWrites(xer(TASKS));
    const path = file('two.xml', '<APIBusinessObjects><Project></Project><Project></Project></APIBusinessObjects>');
    expect((await netplan('analyze', path, '--mpxj', home)).errors).toMatch(
      /to XER with MPXJ\n.*one of the file's 2 projects/,
    );
  });

  it('puts back the links of nested GanttProject tasks', async () => {
    javaThatWrites(mspdi(TASKS));
    const tasks = '<task id="1"><task id="99" name="a>b"><depend id="100" type="1" difference="2"/></task></task>';
    const path = file('a.gan', `<project webLink="">${tasks}</project>`);
    expect(JSON.parse((await netplan('analyze', path, '--mpxj', home, '--json')).out).tasks[1].earlyStart).toBe(2);
  });

  it('says what is missing or wrong', async () => {
    javaThatWrites(undefined);
    expect((await netplan('analyze', mpp, '--mpxj', home)).errors).toContain('MPXJ cannot read the file: "No header"');
    expect((await netplan('analyze', mpp, '--mpxj', folder)).errors).toContain('MPXJ is not in');
    vi.stubEnv('JAVA_HOME', folder);
    expect((await netplan('analyze', mpp, '--mpxj', home)).errors).toContain('MPXJ needs Java');
  });
});

it('refuses before the search what cannot be saved', async () => {
  const [xml, p6] = [file('a.xml', mspdi(TASKS)), file('a.xer', xer(TASKS))];
  for (const [words, ...args] of [
    ['only by editing', xml, '--out', join(folder, 'b.xer')],
    ['Give another name', p6, '--out', p6],
    ['--levelled-as must go with', xml, '--out', join(folder, 'b.csv'), '--levelled-as', 'links'],
    ['Give --out too', xml, '--levelled-as', 'links'],
  ]) {
    expect(await netplan('schedule', ...args)).toEqual({ status: 2, out: '', errors: expect.stringContaining(words) });
  }
});
