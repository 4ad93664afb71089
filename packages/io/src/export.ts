// What every writer takes and gives.
import { anything, aText, type Expectation, oneOf } from '@netplan/graph/internal/core';
import type { FileContent } from './input/decode';

export const EXPORT_FORMATS = ['json', 'csv', 'tsv', 'xlsx', 'mspdi', 'xer'] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];

const LEVELLED_AS = ['delays', 'constraints', 'links'] as const;

export type LevelledAs = (typeof LEVELLED_AS)[number];

/** For MS Project XML and XER. */
export interface ProjectFileOptions {
  /** The file that the plan was read from. Saving in its format edits it, and all else in it stays as it is. */
  source?: FileContent;
  /** The `encoding` with which `source` was read, if any. */
  encoding?: string;
  /** What holds levelled tasks in place: `delays` by default in MS Project XML, and `constraints` in XER. */
  levelledAs?: LevelledAs;
}

export const PROJECT_FILE_OPTIONS: Record<keyof ProjectFileOptions, Expectation> = {
  source: anything,
  encoding: aText,
  levelledAs: oneOf(LEVELLED_AS),
};

export interface ExportOptions extends ProjectFileOptions {
  /** Its extension chooses the format. */
  filename?: string;
  /** `json` if there is no filename either. */
  format?: ExportFormat;
}

export interface ExportedPlan {
  bytes: Uint8Array<ArrayBuffer>;
  /** What the format could not hold. */
  warnings: string[];
}
