// `meta` is the user's own data and may be anything, but a file holds only JSON.
import type { Plan } from '@netplan/graph';
import { NetplanError, quote } from '@netplan/graph/internal/core';
import { FILE_LIMITS } from '../input/limits';

/** A task's `meta` lies inside the plan, its list of tasks and the task. */
const DEEPEST = FILE_LIMITS.nesting - 3;

/** Whether JSON gives the value back as it is. Throws for one that would make no readable file. */
function isJson(value: unknown, owner: string, depth: number): boolean {
  const isObject = typeof value === 'object' && value !== null;
  if (typeof value === 'bigint' || (isObject && depth > DEEPEST)) {
    const fault = isObject ? `refers to itself, or has more than ${DEEPEST} levels` : 'holds a BigInt';
    const message = `The meta of ${owner} ${fault}, so it cannot be saved.`;
    throw new NetplanError({ code: 'invalid-value', message, field: 'meta' });
  }
  if (!isObject) return value === null || Number.isFinite(value) || /^(string|boolean)$/.test(typeof value);
  const parts = Array.isArray(value) ? Array.from(value) : Object.values(value).filter((part) => part !== undefined);
  const changed = parts.filter((part) => !isJson(part, owner, depth + 1));
  return changed.length === 0 && /^.object (Object|Array)/.test(Object.prototype.toString.call(value));
}

/** A warning if any `meta` would read back changed, as NaN, a Date or a Map does. */
export function checkMeta({ meta, resources = [], tasks }: Plan): string[] {
  const owners: [string, unknown][] = [...resources, ...tasks]
    .filter((item) => item.meta !== undefined)
    .map((item) => [quote(item.id), item.meta]);
  if (meta !== undefined) owners.unshift(['the plan', meta]);
  const changed = owners.filter(([owner, value]) => !isJson(value, owner, 1));
  if (changed.length === 0) return [];
  const others = changed.length > 1 ? ` and of ${changed.length - 1} more` : '';
  return [
    `The meta of ${changed[0][0]}${others} holds what JSON cannot, such as NaN, a Date or a Map, and was changed.`,
  ];
}
