// Solutions that come from working on a flow directly, with the methods of `@netplan/resources`.
import { clearlyLess } from '@netplan/graph/internal/core';
import {
  type Arc,
  type Call,
  callsByResource,
  coverInOrder,
  FlowDescent,
  FlowTimes,
  orderAlongMoves,
  walkAlongMoves,
} from '@netplan/resources/internal/network';
import { durationsIn } from '../model/modes';
import type { Recipe } from './generation/recipe';
import { addSpending, excessOf } from './generation/spending';
import type { CrewProblem, CrewSolution } from './problem';

/** The minimum flows that tell whether forbidden moves can be avoided grow with the square of the tasks. */
const MOST_CALLS_TO_COVER = 400;
const MOST_CALLS_IN_ALL = 2000;

/** The resources, first come first served, whose calls are few enough for such minimum flows. */
export function coverable(calls: Call[][]): boolean[] {
  let left = MOST_CALLS_IN_ALL;
  return calls.map(({ length }) => {
    const fits = length <= Math.min(left, MOST_CALLS_TO_COVER);
    if (fits) left -= length;
    return fits;
  });
}

/** Undefined if the flow deadlocks or misses a deadline. */
export function solutionOf(problem: CrewProblem, times: FlowTimes, mode: Int32Array): CrewSolution | undefined {
  const { start, finish, deadlock, arcs } = times;
  if (deadlock !== undefined || finish.some((time, node) => clearlyLess(problem.deadline[node], time)))
    return undefined;
  return { duration: times.lastFinish, start, finish, mode, flow: arcs.filter(({ from, to }) => from !== to) };
}

/** Pauses after each trial of `improveFlow`'s descent, with the solution if that has become shorter. */
export function* descend(
  problem: CrewProblem,
  { flow, mode, duration }: CrewSolution,
): Generator<CrewSolution | undefined> {
  const lengths = durationsIn(problem, mode);
  const times = new FlowTimes(problem.crews, lengths, flow);
  if (times.deadlock !== undefined) return;
  const descent = new FlowDescent(times, lengths);
  let best = duration;
  for (const edit of descent.trials()) {
    const isShorter = edit !== undefined && clearlyLess(descent.merit.duration, best);
    const solution = isShorter ? solutionOf(problem, descent.times, mode) : undefined;
    best = solution?.duration ?? best;
    yield solution;
  }
}

function overspends(problem: CrewProblem, mode: Int32Array): boolean {
  const spent = new Float64Array(problem.resourceCount);
  for (let node = 0; node < mode.length; node++) addSpending(spent, problem, node, mode[node], 1);
  return excessOf(problem, spent) > 0;
}

/** Per resource, its calls in this order, without those that may be passed by. */
function callsInOrder({ crews }: CrewProblem, order: Int32Array, mode: Int32Array): Call[][] {
  return callsByResource(crews, mode, order).map((calls) => calls.filter(({ isOptional }) => !isOptional));
}

function coverAll(problem: CrewProblem, order: Int32Array, mode: Int32Array): CrewSolution | undefined {
  const { crews, capacity } = problem;
  const flows: Arc[][] = [];
  for (const [resource, calls] of callsInOrder(problem, order, mode).entries()) {
    const cover = coverInOrder(crews, resource, calls);
    if (cover === undefined || clearlyLess(capacity[resource], cover.units)) return undefined;
    flows.push(cover.arcs);
  }
  return solutionOf(problem, new FlowTimes(crews, durationsIn(problem, mode), flows.flat()), mode.slice());
}

/**
 * The flow of the fewest units that visits the tasks in the order of the listed moves or, where those go round in
 * circles, of a recipe or of a walk. It is slow as a schedule, but it finds a way round forbidden moves whenever one of
 * these orders has one that passes the milestones by.
 */
export function coverFlow(problem: CrewProblem, { list, mode }: Recipe): CrewSolution | undefined {
  const { crews } = problem;
  const isRestricted = crews.movements.map(({ defaultTravel }) => defaultTravel === Infinity);
  if (!isRestricted.includes(true) || overspends(problem, mode)) return undefined;
  const all = callsInOrder(problem, list, mode);
  if (coverable(all).includes(false)) return undefined;
  const restricted = all.map((calls, resource) => (isRestricted[resource] ? calls : []));
  const cover = (order: Int32Array): CrewSolution | undefined =>
    coverAll(problem, orderAlongMoves(crews, restricted, order), mode);
  return (
    cover(list) ??
    cover(walkAlongMoves(crews, restricted, list, 'linger')) ??
    cover(walkAlongMoves(crews, restricted, list, 'move-on'))
  );
}
