import { NetplanError, type Plan } from '@netplan/graph';
import { didYouMean, quote } from '@netplan/graph/internal/core';

/** The position in a valid plan of the renewable resource that a caller names. */
export function resourceNumber({ resources = [] }: Plan, id: string): number {
  const ids = resources.map((resource) => resource.id);
  const index = ids.indexOf(id);
  if (index < 0) {
    const hint = typeof id === 'string' ? didYouMean(id, ids) : ' Name one by its id.';
    throw new NetplanError({ code: 'unknown-id', message: `The plan has no resource ${quote(id)}.${hint}` });
  }
  if (resources[index].renewable !== false) return index;
  const message = `${quote(id)} is not renewable: it is spent, and has no units that move.`;
  throw new NetplanError({ code: 'invalid-value', message, ids: [id] });
}
