// Compares a plan with the one that a file gives.
import type { Plan, Task } from '@netplan/graph';
import { isRecord, nearlyEqual } from '@netplan/graph/internal/core';
import { compact } from '../input/shortest';

/** Summaries of a P6 file have no `sourceId`. */
export const keyOf = ({ id, sourceId }: Task): string => (sourceId === undefined ? `id ${id}` : sourceId);

/** Files round durations to a minute at worst, and money to hundredths. */
const TOLERANCES: Record<string, number> = { duration: 1 / 60, remainingDuration: 1 / 60, cost: 0.01 };

export function isSame(a: unknown, b: unknown, tolerance = 0): boolean {
  if (typeof a === 'number' && typeof b === 'number') return nearlyEqual(a, b) || Math.abs(a - b) <= tolerance;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, at) => isSame(item, b[at]));
  if (!isRecord(a) || !isRecord(b)) return a === b;
  return Object.keys({ ...a, ...b }).every((key) => isSame(a[key], b[key]));
}

/** The plan's parts that say nothing of the project, or are compared apart. */
const NOT_COMPARED = new Set([
  '$schema',
  'version',
  'overloads',
  'tasks',
  'resources',
  'levelledStart',
  'levellingDelay',
  'flow',
]);
const DEFAULTS: Record<string, unknown> = { cost: 0 };

function changedFields(wanted: object, found: object = {}): string[] {
  const [a, b] = [wanted, found] as Record<string, unknown>[];
  const differs = (field: string): boolean =>
    !isSame(a[field] ?? DEFAULTS[field], b[field] ?? DEFAULTS[field], TOLERANCES[field]);
  return Object.keys({ ...a, ...b }).filter((field) => !NOT_COMPARED.has(field) && differs(field));
}

/** What lies past a task's finish says nothing. */
function withUsesCut(task: Task): Task {
  const spans = Object.entries(task.usesDuring ?? {})
    .map(([id, { from, to = Infinity }]) => [id, compact({ from, to: to < (task.duration ?? 0) ? to : undefined })])
    .filter(([, span]) => Object.keys(span).length > 0);
  return { ...task, usesDuring: Object.fromEntries(spans) };
}

/** What `wanted` has and `found` has not, levelling aside: a phrase, and the id that it is about. */
export function* differences(wanted: Plan, found: Plan): Generator<[what: string, id?: string]> {
  for (const field of changedFields(wanted, found)) yield [`the plan's ${field}`];
  const tasks = new Map(found.tasks.map((task) => [keyOf(task), withUsesCut(task)]));
  for (const task of wanted.tasks) {
    for (const field of changedFields(withUsesCut(task), tasks.get(keyOf(task))))
      yield [`the field "${field}" of`, task.id];
  }
  const resources = new Map(found.resources?.map((resource) => [resource.id, resource]));
  for (const resource of wanted.resources ?? []) {
    const fields = resources.has(resource.id) ? changedFields(resource, resources.get(resource.id)) : undefined;
    if (fields === undefined) yield ['the new resources', resource.id];
    for (const field of fields ?? []) yield [`the field "${field}" of the resources`, resource.id];
    resources.delete(resource.id);
  }
  for (const id of resources.keys()) yield ['the removal of the resources', id];
}
