// Whether times and modes that no engine made are a valid schedule of a problem. O(uses log uses + links).
import { clearlyLess, toleranceAt } from '@netplan/graph/internal/core';
import { startGap } from '@netplan/graph/internal/network';
import { durationsIn } from './modes';
import type { Problem, Solution } from './problem';
import { emptyProfiles } from './profiles';

function keepsTimes(problem: Problem, start: Float64Array, duration: Float64Array): boolean {
  const { first, node: predecessor, type, lag } = problem.predecessors;
  return start.every((time, node) => {
    for (let link = first[node]; link < first[node + 1]; link++) {
      const before = predecessor[link];
      const gap = startGap(type[link], lag[link], duration[before], duration[node]);
      if (clearlyLess(time, start[before] + gap)) return false;
    }
    return !clearlyLess(time, problem.release[node]) && !clearlyLess(problem.deadline[node], time + duration[node]);
  });
}

function keepsCapacities(problem: Problem, { start, mode }: Solution, duration: Float64Array): boolean {
  const { firstMode, firstUse, useResource, useUnits, capacity, renewable } = problem;
  const left = capacity.map((units) => units + toleranceAt(units));
  const profiles = emptyProfiles(problem);
  for (const node of problem.order.toSorted((a, b) => start[a] - start[b])) {
    const chosen = firstMode[node] + mode[node];
    const finish = start[node] + duration[node];
    for (let use = firstUse[chosen]; use < firstUse[chosen + 1]; use++) {
      const resource = useResource[use];
      if (!renewable[resource]) left[resource] -= useUnits[use];
      else if (profiles[resource].shortageEnd(start[node], finish, useUnits[use]) > start[node]) return false;
      else profiles[resource].reserve(start[node], finish, useUnits[use]);
    }
  }
  return left.every((units) => units >= 0);
}

export function isValid(problem: Problem, solution: Solution): boolean {
  const duration = durationsIn(problem, solution.mode);
  return keepsTimes(problem, solution.start, duration) && keepsCapacities(problem, solution, duration);
}
