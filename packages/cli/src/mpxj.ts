// Opens the formats that we have no reader for by having MPXJ convert them. It runs without a shell, on a copy.
import { execFile } from 'node:child_process';
import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { NetplanError, quote } from '@netplan/graph/internal/core';
import { type ImportedPlan, type ImportOptions, importPlan, type ProjectFileOptions } from '@netplan/io';
import { readBytes } from './files';
import { mendGanttProject } from './gantt-project';
import type { Run } from './run';

/** MPXJ has had the first package name since version 14. */
const CONVERTERS = ['org.mpxj.sample.MpxjConvert', 'net.sf.mpxj.sample.MpxjConvert'];
const JAVA_OPTIONS = [
  '-Djava.awt.headless=true',
  '-Djavax.xml.accessExternalDTD=',
  '-Djavax.xml.accessExternalSchema=',
];
/** The bytes within which a file's root element begins. */
const HEAD = 8192;

interface Conversion {
  bytes: Uint8Array;
  format: 'mspdi' | 'xer';
  /** What the conversion is known to lose. */
  warnings: string[];
}

/** MPXJ's own download has mpxj.jar beside lib/, and its Python package has it inside. */
async function findConverter(home: string): Promise<string[]> {
  const folders = [resolve(home), resolve(home, 'lib')];
  for (const folder of folders) {
    const names = await readdir(folder).catch(() => []);
    for (const name of names.filter((each) => /^mpxj[\d.-]*\.jar$/.test(each))) {
      const jar = await readFile(join(folder, name));
      const main = CONVERTERS.find((converter) => jar.includes(`${converter.replaceAll('.', '/')}.class`));
      if (main !== undefined) return ['-cp', folders.map((each) => join(each, '*')).join(delimiter), main];
    }
  }
  const message = `MPXJ is not in ${quote(home)}. Set --mpxj or MPXJ_HOME to the folder that holds mpxj.jar or lib/mpxj.jar.`;
  throw new NetplanError({ code: 'missing-dependency', message });
}

async function runJava(args: string[]): Promise<void> {
  const { JAVA_HOME } = process.env;
  const java = JAVA_HOME ? join(JAVA_HOME, 'bin', 'java') : 'java';
  try {
    await promisify(execFile)(java, [...JAVA_OPTIONS, ...args], { maxBuffer: 2 ** 26 });
  } catch (error) {
    const { code, stdout = '', stderr = '' } = error as { code?: unknown; stdout?: string; stderr?: string };
    if (typeof code === 'string') {
      const message = `MPXJ needs Java, but ${quote(java)} cannot be run. Install Java, and put it on the PATH or set JAVA_HOME.`;
      throw new NetplanError({ code: 'missing-dependency', message });
    }
    const cause = /^Conversion Error: (?:[\w.]+: )*(.*)/m.exec(stdout)?.[1] ?? stderr.trim().split('\n')[0];
    throw new NetplanError({ code: 'unreadable-file', message: `MPXJ cannot read the file: ${quote(cause.trim())}.` });
  }
}

const occurrences = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** Mends what the conversion is known to get wrong, and names what stays lost. A character is a byte in both files. */
function mend(input: string, converted: string, format: Conversion['format']): Conversion {
  const warnings: string[] = [];
  let output = converted;
  if (/<project\s[^>]*webLink=/.test(input.slice(0, HEAD))) {
    output = mendGanttProject(output, input);
    const [links, kept] = [occurrences(input, /<depend\s/g), occurrences(output, /<PredecessorLink>/g)];
    if (kept < links) warnings.push(`The conversion kept only ${kept} of the file's ${links} links.`);
  }
  // MPXJ writes 0 where it has not read the setting, which would leave nothing to level.
  if (output.includes('<CanLevel>0<') && !output.includes('<CanLevel>1<')) {
    output = output.replaceAll('<CanLevel>0<', '<CanLevel>1<');
    warnings.push('MPXJ does not tell which resources may be levelled, so all are. --resources names fewer.');
  }
  const projects = format === 'xer' ? occurrences(input, /<Project>/g) : 0;
  if (projects > 1)
    warnings.push(`MPXJ converts only one of the file's ${projects} projects. Export them from P6 as XER to choose.`);
  return { bytes: Buffer.from(output, 'latin1'), format, warnings };
}

async function convertWithMpxj(bytes: Uint8Array, home: string): Promise<Conversion> {
  const converter = await findConverter(home);
  const input = Buffer.from(bytes).toString('latin1');
  // As XER, a plan from P6 keeps P6's scheduling rules.
  const isP6 = input.slice(0, HEAD).includes('<APIBusinessObjects');
  const folder = await mkdtemp(join(tmpdir(), 'netplan-'));
  try {
    const [from, to] = [join(folder, 'plan'), join(folder, isP6 ? 'converted.xer' : 'converted.xml')];
    await writeFile(from, bytes);
    await runJava([...converter, from, to]);
    return mend(input, await readFile(to, 'latin1'), isP6 ? 'xer' : 'mspdi');
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Reads a file, or else what MPXJ makes of it, if the format is another tool's and MPXJ is at hand. */
export async function importOrConvert(
  file: string,
  options: ImportOptions,
  mpxj: string | undefined,
  run: Run,
): Promise<ImportedPlan & { origin: ProjectFileOptions }> {
  const source = await readBytes(file, run.terminal);
  try {
    return { ...(await importPlan(source, options)), origin: { source, encoding: options.encoding } };
  } catch (error) {
    const isOtherFormat = error instanceof NetplanError && error.field === 'format' && options.format === undefined;
    if (!isOtherFormat || !mpxj) throw error;
  }
  const { bytes, format, warnings } = await convertWithMpxj(source, mpxj);
  run.tell(file, `converted to ${format === 'xer' ? 'XER' : 'MS Project XML'} with MPXJ`);
  run.warn(file, warnings);
  return { ...(await importPlan(bytes, { ...options, format, encoding: undefined })), origin: { source: bytes } };
}
