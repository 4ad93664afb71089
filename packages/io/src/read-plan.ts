import type { Plan } from '@netplan/graph';
import { detectFormat } from './detect-format';
import { checkImportOptions, type ImportedPlan, type ImportOptions, type PlanFormat } from './import';
import { checkContent, type FileContent } from './input/decode';

import type { TablePreview } from './table/preview';

type Reader = (input: FileContent, options: ImportOptions) => ImportedPlan | Promise<ImportedPlan>;

/** Loaded on demand, so that a page fetches only the parser it needs. */
const READERS: Record<PlanFormat, () => Promise<Reader>> = {
  json: async () => (await import('./json')).readJson,
  csv: async () => (await import('./csv')).readCsv,
  mspdi: async () => (await import('./mspdi')).readMspdi,
  xer: async () => (await import('./xer')).readXer,
  xlsx: async () => (await import('./xlsx')).readXlsx,
  psplib: async () => (await import('./psplib')).readPsplib,
  patterson: async () => (await import('./patterson')).readPatterson,
};

/** Reads a plan in any format, and tells how it was read. */
export async function importPlan(input: FileContent, options: ImportOptions = {}): Promise<ImportedPlan> {
  checkImportOptions('importPlan', options);
  const content = checkContent(input);
  const format = options.format ?? detectFormat(content, options.filename);
  const read = await READERS[format]();
  return read(content, options);
}

/** Reads a plan in any format. `importPlan` also gives the warnings. */
export async function readPlan(input: FileContent, options: ImportOptions = {}): Promise<Plan> {
  checkImportOptions('readPlan', options);
  return (await importPlan(input, options)).plan;
}

/**
 * The cells of a table and what its columns are taken for, even where `importPlan` refuses it, so that a user can
 * correct the mapping. Nothing for a file that is not a table.
 */
export async function previewTable(input: FileContent, options: ImportOptions = {}): Promise<TablePreview | undefined> {
  checkImportOptions('previewTable', options);
  const content = checkContent(input);
  const format = options.format ?? detectFormat(content, options.filename);
  if (format === 'csv') return (await import('./csv')).previewCsv(content, options);
  return format === 'xlsx' ? (await import('./xlsx')).previewXlsx(content, options) : undefined;
}
