// What every writer gives.

export const WRITTEN_FORMATS = ['json', 'csv', 'tsv', 'xlsx', 'mspdi'] as const;

export type WrittenFormat = (typeof WRITTEN_FORMATS)[number];

export interface ExportOptions {
  /** Its extension chooses the format. */
  filename?: string;
  /** `json` if there is no filename either. */
  format?: WrittenFormat;
}

export interface ExportedPlan {
  bytes: Uint8Array<ArrayBuffer>;
  /** What the format could not hold. */
  warnings: string[];
}
