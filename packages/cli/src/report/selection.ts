// Which tasks a report lists: all of a small plan, or those that the flags ask for.
import type { Plan, Task } from '@netplan/graph';
import { didYouMean, NetplanError, quote } from '@netplan/graph/internal/core';
import type { Command } from 'commander';

/** A plan with more tasks is reported on one screen. */
export const MAX_TASKS_IN_FULL = 50;

export interface SelectionFlags {
  all?: boolean;
  critical?: boolean;
  moved?: boolean;
  using?: string;
  under?: string;
  find?: string;
}

export function withSelectionFlags(command: Command, hasDelays = false): Command {
  command
    .optionsGroup('Tasks to list:')
    .option('--all', 'every task, overload and route')
    .option('--critical', 'those without float');
  if (hasDelays) command.option('--moved', 'those that levelling moved');
  return command
    .option('--using <resource>', 'those that use a resource, with its routes')
    .option('--under <summary>', 'those inside a summary')
    .option('--find <text>', 'those whose id or name contains a text');
}

export function hasFilter({ critical, moved, using, under, find }: SelectionFlags): boolean {
  return (critical ?? moved ?? using ?? under ?? find) !== undefined;
}

export function summariesOf({ tasks }: Plan): Set<string | undefined> {
  return new Set(tasks.map(({ parent }) => parent));
}

/** The id of the item that has this id, or else is the only one with this name. */
export function idOf(items: { id: string; name?: string }[], text: string, noun: string): string {
  const named = items.filter(({ name }) => name === text);
  const found = items.find(({ id }) => id === text) ?? (named.length === 1 ? named[0] : undefined);
  if (found !== undefined) return found.id;
  const hint =
    named.length > 1
      ? ' Several have that name, so give an id.'
      : didYouMean(
          text,
          items.map(({ id }) => id),
        );
  throw new NetplanError({
    code: 'unknown-id',
    message: `The plan has no ${noun} ${quote(text)}.${hint}`,
    ids: [text],
  });
}

/** The flags with ids in the place of names. Throws, before any search, if the plan has no such resource or summary. */
export function resolveSelection(plan: Plan, flags: SelectionFlags): SelectionFlags {
  const summaries = summariesOf(plan);
  const { all, critical, moved, using, under, find } = flags;
  return {
    all,
    critical,
    moved,
    find,
    using: using && idOf(plan.resources ?? [], using, 'resource'),
    under:
      under &&
      idOf(
        plan.tasks.filter(({ id }) => summaries.has(id)),
        under,
        'summary',
      ),
  };
}

/** The positions of the tasks that pass every filter, or undefined for a large plan without `--all` or a filter. */
export function selectTasks(
  plan: Plan,
  times: { critical?: boolean; delay?: number; mode?: number }[],
  flags: SelectionFlags,
): Set<number> | undefined {
  const { tasks } = plan;
  if (!hasFilter(flags)) return flags.all || tasks.length <= MAX_TASKS_IN_FULL ? new Set(tasks.keys()) : undefined;
  const summaries = summariesOf(plan);
  const parents = new Map(tasks.map(({ id, parent }) => [id, parent]));
  const inside = new Map<string | undefined, boolean>([
    [undefined, false],
    [flags.under, true],
  ]);
  const isInside = (id: string): boolean => {
    const path: (string | undefined)[] = [id];
    while (!inside.has(path.at(-1))) path.push(parents.get(path.at(-1) as string));
    const answer = inside.get(path.at(-1)) as boolean;
    for (const step of path) inside.set(step, answer);
    return answer;
  };
  const uses = ({ uses, modes, work }: Task, mode = 0): boolean =>
    work?.resource === flags.using || ((modes?.[mode].uses ?? uses)?.[flags.using as string] ?? 0) > 0;
  const text = flags.find?.toLowerCase();
  const passes = (task: Task, index: number): boolean =>
    !((flags.critical || flags.moved) && summaries.has(task.id)) &&
    (!flags.critical || times[index].critical === true) &&
    (!flags.moved || Boolean(times[index].delay)) &&
    (flags.using === undefined || uses(task, times[index].mode)) &&
    (flags.under === undefined || isInside(task.id)) &&
    (text === undefined || `${task.id}\n${task.name ?? ''}`.toLowerCase().includes(text));
  return new Set([...tasks.keys()].filter((index) => passes(tasks[index], index)));
}
