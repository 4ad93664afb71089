import { quote } from '@netplan/graph/internal/core';

const MAX_NAMED = 3;

/** The first few ids, for a message. */
export function nameSome(ids: string[]): string {
  const rest = ids.length > MAX_NAMED ? ` and ${ids.length - MAX_NAMED} more` : '';
  return ids.slice(0, MAX_NAMED).map(quote).join(', ') + rest;
}
