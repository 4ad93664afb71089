import { quote } from '@netplan/graph/internal/core';

const MOST_NAMED = 3;

/** The first few ids, for a message. */
export function nameSome(ids: string[]): string {
  const rest = ids.length > MOST_NAMED ? ` and ${ids.length - MOST_NAMED} more` : '';
  return ids.slice(0, MOST_NAMED).map(quote).join(', ') + rest;
}
