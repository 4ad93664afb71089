export { NetplanError } from '@netplan/graph/internal/core';
export type { ExportedPlan, ExportFormat, ExportOptions } from './export';
export type { ImportedPlan, ImportFormat, ImportOptions, ProjectEntry } from './import';
export type { FileContent } from './input/decode';
export { FILE_LIMITS } from './input/limits';
export { importPlan, previewTable, readPlan } from './read-plan';
export type { TablePreview } from './table/preview';
export { COLUMN_ROLES, type ColumnMapping, type ColumnRole, type TableColumn } from './table/roles';
export { exportPlan, type WriteOptions, writePlan } from './write-plan';
