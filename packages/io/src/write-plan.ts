import type { Plan } from '@netplan/graph';
import { aFunction, aText, checkOptions, NetplanError, oneOf, quote } from '@netplan/graph/internal/core';
import { detectFormat, extensionOf, formatOfName } from './detect-format';
import {
  EXPORT_FORMATS,
  type ExportedPlan,
  type ExportFormat,
  type ExportOptions,
  PROJECT_FILE_OPTIONS,
  type ProjectFileOptions,
} from './export';
import { checkContent } from './input/decode';

export interface WriteOptions extends ExportOptions {
  /** Told each thing that the format cannot hold. Without it, such a plan is refused. */
  onWarning?: (warning: string) => void;
}

type Writer = (plan: Plan, options: ProjectFileOptions) => Promise<ExportedPlan>;

/** Loaded on demand, so that a page fetches only the writer it needs. */
const WRITERS: Record<ExportFormat, Writer> = {
  json: async (plan) => (await import('./json')).exportJson(plan),
  csv: async (plan) => (await import('./csv')).exportCsv(plan),
  tsv: async (plan) => (await import('./csv')).exportCsv(plan, { separator: '\t' }),
  xlsx: async (plan) => (await import('./xlsx')).exportXlsx(plan),
  mspdi: async (plan, options) => (await import('./mspdi')).exportMspdi(plan, options),
  xer: async (plan, options) => (await import('./xer')).exportXer(plan, options),
};

const EXPORT_OPTIONS = { filename: aText, format: oneOf(EXPORT_FORMATS), ...PROJECT_FILE_OPTIONS };

function chooseFormat({ filename, format }: ExportOptions): ExportFormat {
  if (format !== undefined || filename === undefined) return format ?? 'json';
  const named = extensionOf(filename) === 'tsv' ? 'tsv' : formatOfName(filename);
  const written = EXPORT_FORMATS.find((candidate) => candidate === named);
  if (written !== undefined) return written;
  const message = `A plan cannot be saved as ${quote(filename)}. End the name in .json, .csv, .tsv, .xlsx, .xml or .xer.`;
  throw new NetplanError({ code: 'unsupported', message, field: 'filename' });
}

/** A plan as the bytes of a file, with a warning for each thing that the format cannot hold. */
export async function exportPlan(plan: Plan, options: ExportOptions = {}): Promise<ExportedPlan> {
  checkOptions('exportPlan', options, EXPORT_OPTIONS);
  const format = chooseFormat(options);
  const { source, encoding, levelledAs } = options;
  const isProjectFile = format === 'mspdi' || format === 'xer';
  if (levelledAs !== undefined && !isProjectFile) {
    const message = `The option levelledAs must go with MS Project XML or XER, not with ${format.toUpperCase()}.`;
    throw new NetplanError({ code: 'invalid-option', message, field: 'levelledAs' });
  }
  const isSameFormat = isProjectFile && source !== undefined && detectFormat(checkContent(source)) === format;
  return WRITERS[format](plan, { source: isSameFormat ? source : undefined, encoding, levelledAs });
}

/** A plan as the bytes of a file. Nothing is lost unless `onWarning` is there to hear of it. */
export async function writePlan(plan: Plan, options: WriteOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
  checkOptions('writePlan', options, { ...EXPORT_OPTIONS, onWarning: aFunction });
  const { onWarning, ...target } = options;
  const { bytes, warnings } = await exportPlan(plan, target);
  if (onWarning === undefined && warnings.length > 0) {
    const message = `${warnings.join(' ')} To save the rest, pass onWarning or use exportPlan.`;
    throw new NetplanError({ code: 'unsupported', message });
  }
  for (const warning of warnings) onWarning?.(warning);
  return bytes;
}
