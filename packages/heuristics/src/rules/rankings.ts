// What each built-in rule puts first.

import { type CriticalPath, lateStart } from '../model/critical-path';
import type { Ranking } from './ranked-pass';
import type { RuleName } from './rule';
import type { RuleSetting } from './rule-passes';
import { successorWeight } from './successor-weight';

const lateStarts = (timing: CriticalPath): Float64Array =>
  timing.tail.map((_, node) => lateStart(timing, node, timing.criticalPath));

/** Many tasks share a priority, so their late starts decide among them. */
function priorityRanks({ instance, wishes }: RuleSetting, timing: CriticalPath): Float64Array {
  const priority = wishes.priority.map((value) => value || 0);
  const late = lateStarts(timing);
  const order = instance.order.toSorted((a, b) => priority[b] - priority[a] || late[a] - late[b] || a - b);
  const rank = new Float64Array(instance.nodeCount);
  for (let position = 0; position < order.length; position++) rank[order[position]] = position;
  return rank;
}

const RANKINGS: Record<RuleName, (setting: RuleSetting, timing: CriticalPath) => Ranking> = {
  // All tasks of a front could start now, so the least float is the earliest late start as it stands now.
  'least-float': (_, { dueStart, tail }) => ({ fixed: dueStart, fromEnd: tail.map((time) => -time) }),
  'latest-finish': (_, timing) => ({ fixed: lateStarts(timing).map((start, node) => start + timing.duration[node]) }),
  'latest-start': (_, timing) => ({ fixed: lateStarts(timing) }),
  'rank-weight': (setting, { duration }) => ({
    fixed: successorWeight(setting.instance, duration).map((weight, node) => -weight - duration[node]),
  }),
  'most-successors': ({ instance, wishes }) => ({
    fixed: successorWeight(instance, Float64Array.from(wishes.isTask)).map((count) => -count),
  }),
  priority: (setting, timing) => ({ fixed: priorityRanks(setting, timing) }),
  shortest: (_, { duration }) => ({ fixed: duration }),
};

export function rankingOf(rule: RuleName, setting: RuleSetting, timing: CriticalPath): Ranking {
  return RANKINGS[rule](setting, timing);
}
