// What every writer gives.

export const EXPORT_FORMATS = ['json', 'csv', 'tsv', 'xlsx', 'mspdi'] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface ExportOptions {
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
