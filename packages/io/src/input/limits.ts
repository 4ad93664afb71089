import { LIMITS, NetplanError } from '@netplan/graph/internal/core';

const MEBIBYTE = 2 ** 20;

/** A file past one of these limits is refused with the code `too-large`. */
export const FILE_LIMITS = {
  bytes: 256 * MEBIBYTE,
  /** What the parts of a workbook may unpack to, together. */
  unpackedBytes: 256 * MEBIBYTE,
  tasks: LIMITS.tasks,
  /** Levels of JSON values or XML elements inside each other. */
  nesting: 100,
  /** Of a table, blank ones included. */
  rows: 2 * LIMITS.tasks,
  columns: 16_384,
  cells: 50_000_000,
  /** Objects and lists in JSON. Its values count as cells. */
  objects: 30_000_000,
  /** For a flow network. */
  nodes: 50_000_000,
} as const;

/** Throws if the file's `count` of `things` is above `limit`. */
export function checkLimit(count: number, limit: number, things: string): void {
  if (count <= limit) return;
  const message = `The file has more than ${limit.toLocaleString('en')} ${things}, which is the most that can be read.`;
  throw new NetplanError({ code: 'too-large', message });
}
