// The work breakdown structure becomes summaries.
import type { Task } from '@netplan/graph';
import { checkLimit, FILE_LIMITS } from '../input/limits';
import { compact } from '../input/shortest';
import { groupBy } from '../project-file/plan-parts';
import type { UniqueIds } from '../project-file/unique-ids';
import type { Row } from './tables';

/**
 * Lists the activities, which come grouped by `wbs_id`, each after the summaries above it. The project's own node and
 * empty branches are left out; a summary's id is its WBS code.
 */
export function inOutlineOrder(activities: Map<string | undefined, Task[]>, structure: Row[], ids: UniqueIds): Task[] {
  const nodes = new Map(
    structure.filter((row) => row.text('proj_node_flag') !== 'Y').map((row) => [row.text('wbs_id'), row]),
  );
  const inSequence = [...nodes.values()].sort((a, b) => (a.number('seq_num') ?? 0) - (b.number('seq_num') ?? 0));
  const within = (key: string | undefined): string | undefined => (nodes.has(key) ? key : undefined);
  const branches = groupBy(inSequence, (row) => within(row.text('parent_wbs_id')));
  const unplaced = new Map(activities);
  const tasks: Task[] = [];

  const visit = (row: Row, parent: string | undefined, depth: number): void => {
    checkLimit(depth, FILE_LIMITS.nesting, 'levels of WBS');
    const key = row.key('wbs_id');
    const code = row.text('wbs_short_name') ?? key;
    const id = ids.take(parent === undefined ? code : `${parent}.${code}`);
    const length = tasks.push(compact({ id, name: row.text('wbs_name'), parent }));
    for (const task of unplaced.get(key) ?? []) tasks.push({ ...task, parent: id });
    unplaced.delete(key);
    for (const branch of branches.get(key) ?? []) visit(branch, id, depth + 1);
    if (tasks.length === length) tasks.pop();
  };
  for (const row of branches.get(undefined) ?? []) visit(row, undefined, 1);
  return [...[...unplaced.values()].flat(), ...tasks];
}
