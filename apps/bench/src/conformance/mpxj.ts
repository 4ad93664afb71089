// What we write is read by MPXJ, an independent reader, and what only MPXJ reads opens through it. Needs Java, and
// MPXJ 13 in MPXJ_HOME.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, extname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { analyze, type Plan } from '@netplan/graph';
import { applySchedule, schedule } from '@netplan/heuristics';
import { type ExportOptions, exportPlan, readPlan } from '@netplan/io';
import { dataFiles, ROOT, runTool, SHARED } from '../harness';

const data = (name: string): string => join(SHARED, 'data', name);

const EDITED = [
  'mspdi/viewer-3point-plan.xml',
  'mspdi/mpxj-sample.xml',
  'xer/jaggelas.xer',
  'xer/harbour-pointe.xer',
].map(data);
const WRITTEN = [
  ...['house', 'footbridge'].map((name) => join(ROOT, `examples/${name}.json`)),
  ...['xer/harbour-pointe.xer', 'mspdi/viewer-marketing-workplan.xml', 'mspdi/mpxj-links-2019.xml'].map(data),
];

/** The file as MPXJ writes it again, in the same format, after reading it; undefined if it cannot. */
function throughMpxj(bytes: Uint8Array, extension: string, home: string): Buffer | undefined {
  const folder = mkdtempSync(join(tmpdir(), 'netplan-'));
  try {
    const [from, to] = ['from', 'to'].map((name) => join(folder, name + extension));
    writeFileSync(from, bytes);
    const { status } = spawnSync('java', ['-cp', join(home, 'lib/*'), 'net.sf.mpxj.sample.MpxjConvert', from, to]);
    return status === 0 ? readFileSync(to) : undefined;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** What must come through, by task. The dates stand for the durations, lags, calendars and levelling. */
function contentOf(plan: Plan, extension: string): Map<string, unknown> {
  const { tasks } = analyze(plan);
  return new Map(
    plan.tasks.map(({ id, name, parent, after = [], uses = {}, constraints }, index) => {
      const links = after.map((link) =>
        typeof link === 'string' ? `${link} FS` : `${link.task} ${link.type ?? 'FS'}`,
      );
      // MPXJ's XER has no remaining lags of assignments, on which the peak units depend.
      const units = Object.entries(uses).map(([key, amount]) =>
        extension === '.xer' ? key : `${key} ${amount.toFixed(2)}`,
      );
      const { earlyStart, earlyFinish } = tasks[index].dates ?? {};
      return [id, { name, parent, constraints, links: links.sort(), units: units.sort(), earlyStart, earlyFinish }];
    }),
  );
}

/** For each element with children, each pair of them in its order, as `Task Name Type`. */
function childOrders(xml: string): Set<string> {
  const pairs = new Set<string>();
  const open = [{ name: '', children: new Set<string>() }];
  for (const [, closes, name, isEmpty] of xml.matchAll(/<(\/?)(\w+)[^>]*?(\/?)>/g)) {
    const around = open[open.length - 1];
    if (closes) open.pop();
    else {
      if (!around.children.has(name)) for (const other of around.children) pairs.add(`${around.name} ${other} ${name}`);
      around.children.add(name);
      if (!isEmpty) open.push({ name, children: new Set() });
    }
  }
  return pairs;
}

async function* roundTrip(
  file: string,
  isEdited: boolean,
  levelledAs: ExportOptions['levelledAs'],
  home: string,
): AsyncGenerator<string> {
  const source = readFileSync(file);
  const plan = await readPlan(source);
  const result = await schedule(plan, { schedules: 50 });
  const extension = isEdited ? extname(file) : '.xml';
  const subject = `${basename(file)}, ${isEdited ? 'edited' : 'written anew'} with ${levelledAs}`;
  if (result.reason !== undefined) return yield `${subject}: ${result.reason}`;
  const options = { filename: extension, levelledAs, ...(isEdited && { source }) };
  const { bytes } = await exportPlan(applySchedule(plan, result), options);
  const theirs = throughMpxj(bytes, extension, home);
  if (theirs === undefined) return yield `${subject}: MPXJ does not open it`;
  const [wanted, found] = [contentOf(await readPlan(bytes), extension), contentOf(await readPlan(theirs), extension)];
  const changed = [...new Set([...wanted.keys(), ...found.keys()])].filter(
    (id) => !isDeepStrictEqual(wanted.get(id), found.get(id)),
  );
  if (changed.length > 0) {
    const example = JSON.stringify([changed[0], wanted.get(changed[0]), found.get(changed[0])]);
    yield `${subject}: MPXJ reads ${changed.length} tasks differently, such as ${example}`;
  }
  if (extension !== '.xml') return;
  // MPXJ writes elements in the order of Microsoft's schema. Project's own files depart from it here and there.
  const order = childOrders(theirs.toString());
  const inherited = childOrders(isEdited ? source.toString() : '');
  for (const pair of childOrders(Buffer.from(bytes).toString())) {
    const [around, first, second] = pair.split(' ');
    if (order.has(`${around} ${second} ${first}`) && !inherited.has(pair) && !/Manual\w/.test(isEdited ? pair : ''))
      yield `${subject}: in ${around}, ${first} must follow ${second}`;
  }
}

function failuresOf(run: () => void): string[] {
  try {
    run();
    return [];
  } catch (error) {
    return ((error as { stdout?: string }).stdout || String(error)).trim().split('\n');
  }
}

export default async function checkWithMpxj(): Promise<string[]> {
  const home = process.env.MPXJ_HOME;
  if (!home) {
    const reason = 'MPXJ_HOME is not set. docs/saving.md tells how to install MPXJ.';
    if (!process.env.CI) console.log(`The checks with MPXJ are skipped: ${reason}`);
    return process.env.CI ? [reason] : [];
  }
  const failures = failuresOf(() => runTool('write-back.mjs', EDITED));
  const trips = [
    ...EDITED.map((file) => roundTrip(file, true, 'links', home)),
    ...WRITTEN.map((file, index) =>
      roundTrip(file, false, (['delays', 'links', 'constraints'] as const)[index % 3], home),
    ),
  ];
  for (const trip of trips) for await (const failure of trip) failures.push(failure);
  const command = [
    join(ROOT, 'packages/cli/bundle/netplan.js'),
    'analyze',
    '--brief',
    ...dataFiles('other-formats', /./),
  ];
  return [
    ...failures,
    ...failuresOf(() => execFileSync(process.execPath, command, { stdio: ['ignore', 'ignore', 'pipe'] })),
  ];
}
