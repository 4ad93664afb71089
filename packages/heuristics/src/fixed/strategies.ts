// How one thread divides its time. The search has share 1; the other engines get what they are likely to repay.
import type { Incumbent } from '../model/engine';
import type { Problem } from '../model/problem';
import type { Run, Strategy } from '../model/solver';
import { createProof, createWindowSearch } from '../proof';
import { createSearch } from '../search';

/** With this many nodes, a gap of `EVEN_GAP` makes a proof as good a bet as more search. */
const REFERENCE_NODES = 60;
const EVEN_GAP = 0.2;
const LEAST_PROOF_SHARE = 0.03;
const MOST_PROOF_SHARE = 8;

/** The search slows down with the schedules that it has made; windows are a match for it from about here on. */
const SCHEDULES_BEFORE_WINDOWS = 200_000;
const SCHEDULES_FOR_EVEN_SHARE = 3_000_000;

/** Above 1, the gap is likely to be closed soon. Without a schedule, only a proof can tell that there is none. */
function promiseOfProof({ nodeCount }: Problem, { lowerBound, upperBound }: Incumbent): number {
  if (upperBound === Infinity) return MOST_PROOF_SHARE;
  const difficulty = (1 - lowerBound / upperBound) * (nodeCount / REFERENCE_NODES) ** 3;
  return difficulty > 0 ? Math.min(MOST_PROOF_SHARE, (EVEN_GAP / difficulty) ** 2) : MOST_PROOF_SHARE;
}

export function strategiesFor(problem: Problem, incumbent: Incumbent, run: Run): Strategy[] {
  const search = { create: () => createSearch(problem, incumbent, run.seed, run.progress), share: () => 1 };
  if (run.counted) return [search];

  // The first thread tries to close the gap from above. The others mostly search, and raise the bound from below.
  const leads = run.thread === 0;
  const alone = run.threads === 1;
  const promise = (): number => promiseOfProof(problem, incumbent);
  const upwardShare = (): number => {
    if (!leads) return 1;
    if (promise() < 1) return 0.7;
    return alone ? 0.15 : 0;
  };
  const weight = leads ? (alone ? 0.3 : 1) : 0.1;
  const proof = {
    create: () => createProof(problem, incumbent, upwardShare),
    share: () => Math.max(LEAST_PROOF_SHARE, weight * promise()),
  };
  const windows = {
    create: () => createWindowSearch(problem, incumbent, run.seed),
    share: () =>
      incumbent.schedules < SCHEDULES_BEFORE_WINDOWS ? 0 : Math.min(1, incumbent.schedules / SCHEDULES_FOR_EVEN_SHARE),
  };
  return [search, proof, windows];
}
