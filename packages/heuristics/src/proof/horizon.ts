import type { Problem } from '../model/problem';

/** If there is any schedule, some best one ends by this time: every task and lag in a row, after the last fixed time. */
export function serialHorizon(problem: Problem): number {
  const { nodeCount, firstMode, modeDuration, release, successors } = problem;
  let lastFixed = problem.capacitySteps.reduce((last, steps) => Math.max(last, steps?.time.at(-1) ?? 0), 0);
  let total = 0;
  for (let node = 0; node < nodeCount; node++) {
    let duration = 0;
    let lag = 0;
    for (let mode = firstMode[node]; mode < firstMode[node + 1]; mode++)
      duration = Math.max(duration, modeDuration[mode]);
    for (let link = successors.first[node]; link < successors.first[node + 1]; link++) {
      lag = Math.max(lag, successors.lag[link]);
    }
    lastFixed = Math.max(lastFixed, release[node]);
    total += duration + lag;
  }
  return lastFixed + total;
}
