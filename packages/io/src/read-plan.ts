import type { Plan } from '@netplan/graph';
import { detectFormat } from './detect-format';
import { checkImportOptions, type ImportedPlan, type ImportOptions, type PlanFormat } from './import';
import { checkContent, type FileContent } from './input/decode';
import { unreadable } from './input/faults';

type Reader = (input: FileContent, options: ImportOptions) => ImportedPlan | Promise<ImportedPlan>;

/** Loaded on demand, so that a page fetches only the parser it needs. */
const READERS: Partial<Record<PlanFormat, () => Promise<Reader>>> = {
  json: async () => (await import('./json')).readJson,
  csv: async () => (await import('./csv')).readCsv,
  mspdi: async () => (await import('./mspdi')).readMspdi,
  xer: async () => (await import('./xer')).readXer,
  psplib: async () => (await import('./psplib')).readPsplib,
  patterson: async () => (await import('./patterson')).readPatterson,
};

/** Reads a plan in any format, and tells how it was read. */
export async function importPlan(input: FileContent, options: ImportOptions = {}): Promise<ImportedPlan> {
  checkImportOptions('importPlan', options);
  const content = checkContent(input);
  const format = options.format ?? detectFormat(content, options.filename);
  const read = await READERS[format]?.();
  if (read === undefined) throw unreadable(`The format ${format} cannot be read.`, undefined, 'unsupported');
  return read(content, options);
}

/** Reads a plan in any format. `importPlan` also gives the warnings. */
export async function readPlan(input: FileContent, options: ImportOptions = {}): Promise<Plan> {
  checkImportOptions('readPlan', options);
  return (await importPlan(input, options)).plan;
}
