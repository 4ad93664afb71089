import type { Plan } from '@netplan/graph';
import { checkOptions } from '@netplan/graph/internal/core';
import { editSource } from '../editing/edit-source';
import { readWithMarks } from '../editing/saved-levelling';
import { type ExportedPlan, PROJECT_FILE_OPTIONS, type ProjectFileOptions } from '../export';
import type { ImportedPlan, ImportOptions } from '../import';
import { checkContent, type FileContent } from '../input/decode';
import { readMspdi } from './read';
import { MSPDI } from './source-file';
import { writeMspdi } from './write';

/** Reads MS Project XML (MSPDI). A task's id is its row number, and its `sourceId` its UID. */
export function importMspdi(input: FileContent, options: ImportOptions = {}): ImportedPlan {
  return readWithMarks(checkContent(input), MSPDI, (content) => readMspdi(content, options)).imported;
}

/** Writes MS Project XML (MSPDI) from which the plan's early dates follow again: `source` edited, or else a new file. */
export function exportMspdi(plan: Plan, options: ProjectFileOptions = {}): ExportedPlan {
  checkOptions('exportMspdi', options, PROJECT_FILE_OPTIONS);
  const { source, encoding, levelledAs } = options;
  if (source !== undefined)
    return editSource(plan, { source: checkContent(source), levelledAs }, MSPDI, (content) =>
      readMspdi(content, { encoding }),
    );
  const written = writeMspdi(plan);
  if (levelledAs === undefined || levelledAs === 'delays') return written;
  // A new file has its levelling as delays, which editing it turns into the form that is asked for.
  const delayed = readMspdi(written.bytes).plan;
  const resources = new Set(delayed.resources?.map(({ id }) => id));
  const flow = plan.flow?.filter(({ resource }) => resources.has(resource));
  const edited = editSource({ ...delayed, flow }, { source: written.bytes, levelledAs }, MSPDI, readMspdi);
  return { bytes: edited.bytes, warnings: [...written.warnings, ...edited.warnings] };
}
