// Solutions that come from working on a flow directly, with the methods of `@netplan/resources`.
import { clearlyLess } from '@netplan/graph/core';
import {
  type Arc,
  type Call,
  callsOn,
  coverInOrder,
  FlowDescent,
  FlowTimes,
  orderAlongMoves,
} from '@netplan/resources/network';
import { durationsIn } from '../model/modes';
import type { Recipe } from './generation/recipe';
import { addSpending, excessOf } from './generation/spending';
import type { CrewProblem, CrewSolution } from './problem';

/** The minimum flows that tell whether forbidden moves can be avoided grow with the square of the tasks. */
export const MOST_CALLS_TO_COVER = 400;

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

/**
 * The flow of the fewest units that visits the tasks in the order of the listed moves, or else of a recipe. It is slow as
 * a schedule, but it finds a way round forbidden moves whenever that order has one that passes the milestones by.
 */
export function coverFlow(problem: CrewProblem, { list, mode }: Recipe): CrewSolution | undefined {
  const { crews, renewable, capacity } = problem;
  const isRestricted = crews.movements.map(({ defaultTravel }) => defaultTravel === Infinity);
  if (!isRestricted.includes(true) || overspends(problem, mode)) return undefined;
  const callsIn = (order: Int32Array): Call[][] =>
    Array.from(renewable, (moves, resource) =>
      moves
        ? callsOn({ ...crews, precedence: { ...crews.precedence, order } }, resource, mode).filter(
            ({ isOptional }) => !isOptional,
          )
        : [],
    );
  const unordered = callsIn(list);
  if (unordered.some((calls) => calls.length > MOST_CALLS_TO_COVER)) return undefined;
  const order = orderAlongMoves(
    crews,
    unordered.map((calls, resource) => (isRestricted[resource] ? calls : [])),
    list,
  );
  const flows: Arc[][] = [];
  for (const [resource, calls] of callsIn(order).entries()) {
    const cover = coverInOrder(crews, resource, calls);
    if (cover === undefined || clearlyLess(capacity[resource], cover.units)) return undefined;
    flows.push(cover.arcs);
  }
  return solutionOf(problem, new FlowTimes(crews, durationsIn(problem, mode), flows.flat()), mode.slice());
}
