// Resources and money together: the least total cost, or the least direct cost for a deadline.
import type { Plan, TaskTimes } from '@netplan/graph';
import { tidy } from '@netplan/graph/internal/core';
import { indexNetwork, type Network, timeCost } from '@netplan/graph/internal/network';
import type { Description, Formulation } from '../door/formulation';
import type { PlainOptions } from '../door/options';
import { lastsFor } from '../door/precision';
import { describeSolution, solutionFrom } from '../fixed/conversion';
import { durationBound, indexFixed } from '../fixed/formulation';
import { excessiveDemand, obstacleOf, overspentBudget } from '../fixed/obstacles';
import type { Problem, Solution } from '../model/problem';
import { isValid } from '../model/validity';
import { chooseModes } from '../rules/mode-choice';
import { RulePasses } from '../rules/rule-passes';
import { type Limits, secondsAllowed } from '../run/budget';
import { leftJustified } from '../search/serial-pass';
import { withLevels } from './levels';
import { type CostProblem, cheapestFirst, directCost, priced } from './problem';
import { Relaxation } from './relaxation';
import { modesOfCrash, retiming } from './retiming';
import { workBound } from './work-bound';

/** A call of `crash` cannot be paused, so a plan that is large for its time limit goes without. Sizes are in tasks. */
const BOUND = { always: 2000, perSecond: 2500, never: 20_000 };
const RETIMING = { always: 300, perSecond: 500, never: 2000 };

function suitsCrash({ tasks }: Plan, limits: Limits, { always, perSecond, never }: typeof BOUND): boolean {
  return tasks.length <= Math.min(never, Math.max(always, perSecond * secondsAllowed(limits)));
}

/** The modes of a schedule, with each crashed task at the longest level that its times hold. */
function modesOfTimes(original: Network, levelled: Network, tasks: TaskTimes[]): Int32Array {
  return Int32Array.from(levelled.kind, (_, node) => {
    if (!original.plan.tasks[node]?.crash?.length) return tasks[node]?.mode ?? 0;
    const length = tasks[node].finish - tasks[node].start;
    const levels = levelled.plan.tasks[node].modes ?? [];
    return Math.max(
      0,
      levels.findIndex(({ duration }) => duration < length || lastsFor(tasks[node], duration)),
    );
  });
}

/** Takes the choices of modes in turn, one for each rule that is asked for. */
function rulesInTurn(
  network: Network,
  costProblem: CostProblem,
  choices: (Int32Array | undefined)[],
): Formulation['applyRule'] {
  const { problem } = costProblem;
  const passes = choices.flatMap((modes) => (modes ? [new RulePasses(network, problem, modes)] : []));
  let turn = 0;
  return (rule, isOver) => {
    const found = passes[turn++ % passes.length].apply(rule, isOver);
    return found && isValid(problem, found) ? priced(costProblem, found) : undefined;
  };
}

function cheapestModes(problem: Problem): Int32Array {
  return Int32Array.from(cheapestFirst(problem), ([mode], node) => mode - problem.firstMode[node]);
}

/** Where a task may take a duration between its levels, neither bounds nor deadlines can be rounded to the grid. */
function withoutGrid(problem: Problem): Problem {
  return { ...problem, wholeTimes: false, deadline: problem.deadline.map(() => Infinity) };
}

export function formulateCost(original: Network, options: PlainOptions): Formulation | string {
  const { deadline } = options;
  const { plan, isExact: hasAllLevels } = withLevels(original);
  const network = { ...indexNetwork(plan), deadline: original.deadline };
  const { problem, relaxed = problem } = indexFixed(network);
  const excess = excessiveDemand(network, problem) ?? overspentBudget(network, problem);
  if (excess !== undefined) return excess;

  const tariff = deadline === undefined ? { indirectCost: plan.indirectCost, dueDate: plan.dueDate } : {};
  const leastDuration = durationBound(hasAllLevels ? relaxed : withoutGrid(relaxed));
  const costProblem = { problem, tariff, isExact: hasAllLevels && relaxed === problem, leastDuration };
  const inPlanTime = (time: number): number => tidy(time * problem.timeUnit);
  const relaxation = new Relaxation(network, problem, deadline);
  const isHopeless = leastDuration === Infinity;
  const unlimited =
    isHopeless || !suitsCrash(plan, options, BOUND) ? undefined : relaxation.unlimited(inPlanTime(leastDuration));
  if (unlimited?.status === 'infeasible') return unlimited.reason;
  const loadBound = isHopeless ? Infinity : workBound(costProblem, deadline);

  const describe = (found: Solution): Description => {
    const { tasks, flow } = describeSolution(network, problem, found);
    const ownTimes = ({ mode, ...times }: TaskTimes, task: number): TaskTimes =>
      original.plan.tasks[task].modes === undefined ? times : { ...times, mode };
    return { tasks: tasks.map(ownTimes), flow };
  };
  const choices = [chooseModes(problem), unlimited && modesOfCrash(costProblem, unlimited), cheapestModes(problem)];
  return {
    solver: 'cost',
    problem: costProblem,
    lowerBound: Math.max(loadBound, unlimited?.tasks === undefined ? -Infinity : unlimited.lowerBound),
    applyRule: rulesInTurn(network, costProblem, choices),
    localStrategies: (incumbent) =>
      suitsCrash(plan, options, RETIMING)
        ? [retiming(costProblem, relaxation, (found) => describe(found).flow, incumbent)]
        : [],
    adopt: ({ tasks }) => {
      const found = solutionFrom(network, relaxed, tasks, modesOfTimes(original, network, tasks));
      return found && priced(costProblem, found);
    },
    settle: (found) => priced(costProblem, leftJustified(problem, found)),
    standing: (found, bound) => {
      const [duration, cost] = [inPlanTime(found.duration), directCost(problem, found.mode)];
      const totalCost = tidy(cost + timeCost(plan, duration));
      return { duration, lowerBound: inPlanTime(leastDuration), cost: tidy(cost), totalCost, costBound: tidy(bound) };
    },
    describe,
    obstacle: () => obstacleOf(network, relaxed),
  };
}
