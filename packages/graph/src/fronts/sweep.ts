import type { Front } from '../analysis/analysis';
import { LIMITS, refuseOver } from '../core/limits';
import { clearlyLess } from '../core/tolerance';
import { type Network, TASK } from '../network/network';

/** When a task is in the front. */
export interface Stay {
  from: number;
  to: number;
}

function mergeRising(first: number[], second: number[]): number[] {
  const merged: number[] = [];
  for (let i = 0, j = 0; i < first.length || j < second.length; ) {
    merged.push(j === second.length || first[i] < second[j] ? first[i++] : second[j++]);
  }
  return merged;
}

/** Cuts time wherever a task enters or leaves the front. Stretches with an empty front are left out. */
export function sweepFronts({ plan, kind }: Network, stays: Stay[]): Front[] {
  const members = [...stays.keys()].filter(
    (task) => kind[task] === TASK && clearlyLess(stays[task].from, stays[task].to),
  );
  members.sort((a, b) => stays[a].from - stays[b].from);
  const fronts: Front[] = [];
  let front: number[] = [];
  let entries = 0;
  for (let next = 0, now = 0; next < members.length || front.length > 0; ) {
    if (front.length === 0) now = stays[members[next]].from;
    const entering: number[] = [];
    while (next < members.length && !clearlyLess(now, stays[members[next]].from)) entering.push(members[next++]);
    entering.sort((a, b) => a - b);
    front = mergeRising(front, entering);
    entries += front.length;
    refuseOver(LIMITS.frontEntries, entries, 'entries in the fronts');

    const nextEntry = next < members.length ? stays[members[next]].from : Infinity;
    const until = front.reduce((soonest, task) => Math.min(soonest, stays[task].to), nextEntry);
    fronts.push({ from: now, to: until, tasks: front.map((task) => plan.tasks[task].id) });
    front = front.filter((task) => clearlyLess(until, stays[task].to));
    now = until;
  }
  return fronts;
}
