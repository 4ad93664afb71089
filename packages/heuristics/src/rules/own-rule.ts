// A pass of the parallel SGS that lays each conflict open, for the user's own functions and for the trace.
// It looks at the whole front each time, so it takes O(conflicts × front) where the ranked pass takes O(n log n).
import { NetplanError } from '@netplan/graph';
import { quote } from '@netplan/graph/internal/core';
import type { Solution } from '../model/instance';
import type { ParallelSgs } from '../sgs/parallel';
import { Conflict } from './conflict';
import { keyAt } from './ranked-pass';
import type { PassOptions } from './rule';
import type { RulePasses } from './rule-passes';

/** A preference function is shown at most this many allocations of one conflict, those with the least float first. */
const MAX_ALLOCATIONS = 256;

export interface Decision {
  conflict: Conflict;
  /** The front, the most urgent first. */
  ranked: number[];
  starting: number[];
}

type Decide = (conflict: Conflict) => Decision;

function checkedValue(option: string, value: unknown): number {
  if (typeof value === 'number' && !Number.isNaN(value)) return value;
  const message = `The ${option} function must return a number, not ${quote(value)}.`;
  throw new NetplanError({ code: 'invalid-option', message, field: option });
}

function sortedBy<Item>(items: Item[], keyOf: (item: Item) => number): Item[] {
  const keys = items.map(keyOf);
  return [...items.keys()].sort((a, b) => keys[a] - keys[b] || a - b).map((index) => items[index]);
}

/** How the options' rule or preference settles a conflict. */
function decider(passes: RulePasses, { rule = 'least-float', preference }: PassOptions): Decide {
  const ranking = passes.ranking(typeof rule === 'string' ? rule : 'least-float');
  return (conflict) => {
    const ranked = sortedBy(conflict.front, (node) =>
      typeof rule === 'string'
        ? keyAt(ranking, node, conflict.sgs.end)
        : checkedValue('rule', rule(conflict.view(node), conflict.time)),
    );
    if (preference === undefined) return { conflict, ranked, starting: conflict.serve(ranked) };
    const sets = conflict.maximalSets(ranked, MAX_ALLOCATIONS);
    const rate = (set: number[]): number => checkedValue('preference', preference(conflict.allocation(set)));
    return { conflict, ranked, starting: sortedBy(sets, rate)[0] };
  };
}

/**
 * Settles one conflict after another, and yields each before it acts on it. Under a rule, a start that lets another task
 * in, or that leaves its units free, reopens the conflict at once; what a preference chose is carried out whole.
 */
export function* openPass(passes: RulePasses, sgs: ParallelSgs, options: PassOptions): Generator<Decision, void> {
  const decide = decider(passes, options);
  let front: number[] = [];
  for (;;) {
    sgs.replenished.length = 0;
    const members = new Set(front.concat(sgs.arrivals.splice(0)));
    front = [...members].filter((node) => sgs.inFront[node]).sort((a, b) => a - b);
    if (front.every((node) => sgs.unmetNeed(node) >= 0)) {
      if (sgs.advance()) continue;
      return;
    }
    const decision = decide(new Conflict(passes, sgs, front));
    yield decision;
    for (const node of decision.starting) {
      const holdsUnits = sgs.begin(node);
      if (options.preference === undefined && (!holdsUnits || sgs.arrivals.length > 0)) break;
    }
  }
}

export function ownRulePass(passes: RulePasses, options: PassOptions): Solution | undefined {
  const sgs = passes.newSgs();
  const pass = openPass(passes, sgs, options);
  while (!pass.next().done);
  return sgs.solution();
}
