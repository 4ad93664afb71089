import type { Plan } from '@netplan/graph';
import { aFunction, aText, checkOptions, NetplanError, oneOf, quote } from '@netplan/graph/internal/core';
import { extensionOf, formatOfName } from './detect-format';
import { EXPORT_FORMATS, type ExportedPlan, type ExportFormat, type ExportOptions } from './export';

export interface WriteOptions extends ExportOptions {
  /** Told each thing that the format cannot hold. Without it, such a plan is refused. */
  onWarning?: (warning: string) => void;
}

type Writer = (plan: Plan) => ExportedPlan | Promise<ExportedPlan>;

const WRITERS: Record<ExportFormat, () => Promise<Writer>> = {
  json: async () => (await import('./json')).exportJson,
  mspdi: async () => (await import('./mspdi')).exportMspdi,
  csv: async () => (await import('./csv')).exportCsv,
  tsv: async () => {
    const { exportCsv } = await import('./csv');
    return (plan) => exportCsv(plan, { separator: '\t' });
  },
  xlsx: async () => (await import('./xlsx')).exportXlsx,
};

const EXPORT_OPTIONS = { filename: aText, format: oneOf(EXPORT_FORMATS) };

function chooseFormat({ filename, format }: ExportOptions): ExportFormat {
  if (format !== undefined || filename === undefined) return format ?? 'json';
  const named = extensionOf(filename) === 'tsv' ? 'tsv' : formatOfName(filename);
  const written = EXPORT_FORMATS.find((candidate) => candidate === named);
  if (written !== undefined) return written;
  const message = `A plan cannot be saved as ${quote(filename)}. End the name in .json, .csv, .tsv, .xlsx or .xml.`;
  throw new NetplanError({ code: 'unsupported', message, field: 'filename' });
}

/** A plan as the bytes of a file, with a warning for each thing that the format cannot hold. */
export async function exportPlan(plan: Plan, options: ExportOptions = {}): Promise<ExportedPlan> {
  checkOptions('exportPlan', options, EXPORT_OPTIONS);
  const write = await WRITERS[chooseFormat(options)]();
  return write(plan);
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
