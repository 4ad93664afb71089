// One cell at a time, for a page or an editor that shows a task's links and resources as text.
import type { Link, Plan } from '@netplan/graph';
import { NetplanError, quote } from '@netplan/graph/internal/core';
import { LinkParser, simplifyLink } from './links';
import { Names } from './names';
import { TimeScale } from './time-units';
import { parseUseList } from './uses';

function checkText(text: string): void {
  if (typeof text === 'string') return;
  throw new NetplanError({ code: 'invalid-value', message: `A cell must be text, not ${quote(text)}.` });
}

/** Text such as `3, 12SS+2d` as a task's `after`. Tasks of the plan are found by id or by name; lags are in days. */
export function parseLinks(plan: Pick<Plan, 'tasks' | 'hoursPerDay'>, text: string): (string | Link)[] {
  checkText(text);
  const tasks = new Names(plan.tasks);
  const { links, unknown } = new LinkParser(tasks, new TimeScale('day', plan.hoursPerDay)).parse(text);
  if (unknown.length === 0) return links.map(simplifyLink);
  const message = `${quote(unknown[0])} ${tasks.explain(unknown[0], 'task')}`;
  throw new NetplanError({ code: 'unknown-id', message, ids: unknown });
}

/** Text such as `Mason[2], Crane` as a task's `uses`. Resources of the plan are found by id or by name. */
export function parseUses(plan: Pick<Plan, 'resources'>, text: string): Record<string, number> {
  checkText(text);
  const resources = new Names(plan.resources ?? []);
  const uses = new Map<string, number>();
  for (const { resource, units = 1 } of parseUseList(text, resources)) {
    if (!resources.hasId(resource)) {
      const message = `${quote(resource)} ${resources.explain(resource, 'resource')}`;
      throw new NetplanError({ code: 'unknown-id', message, ids: [resource] });
    }
    uses.set(resource, (uses.get(resource) ?? 0) + units);
  }
  return Object.fromEntries(uses);
}
