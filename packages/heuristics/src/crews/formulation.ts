// Plans with work tasks, travel or forbidden moves, as `schedule` sees them.
import { NetplanError } from '@netplan/graph';
import { tidy } from '@netplan/graph/internal/core';
import { indexNetwork, type Network } from '@netplan/graph/internal/network';
import { type CrewRule, flowOfSchedule } from '@netplan/resources';
import { crewTaskTimes, namedFlow, timePlan } from '@netplan/resources/internal/network';
import type { Formulation, StartingSchedule } from '../door/formulation';
import { excessiveDemand, obstacleOf } from '../fixed/obstacles';
import { durationsIn } from '../model/modes';
import { chooseModes } from '../rules/mode-choice';
import { keyAt } from '../rules/ranked-pass';
import { rankingOf } from '../rules/rankings';
import type { RuleName } from '../rules/rule';
import { timingOf } from '../rules/timing';
import { crewBound, relax } from './bound';
import { coverFlow, solutionOf } from './flows';
import { Dispatcher } from './generation/dispatcher';
import { FrontPass } from './generation/front-pass';
import { PartialSchedule } from './generation/partial-schedule';
import { Recipe } from './generation/recipe';
import { excessiveCrew, impassableMoves, moveAdvice } from './obstacles';
import { refuseVanishingTimes, refuseVanishingUnits } from './precision';
import { type CrewProblem, type CrewSolution, indexCrewProblem } from './problem';
import type { CrewAssignment } from './solver';

/** Late starts count from `end`, the soonest that the project can be over. */
function rulePass(network: Network, problem: CrewProblem, rule: RuleName, end: number): CrewSolution | undefined {
  const mode = chooseModes(problem);
  if (mode === undefined) return undefined;
  // Floats count from the plan's deadlines even where they are soft, and so missing from the problem.
  const deadline = problem.deadline.map((time, node) => Math.min(time, network.plan.tasks[node]?.deadline ?? time));
  const ranking = rankingOf(rule, network, timingOf({ ...problem, deadline }, durationsIn(problem, mode)));
  const recipe = new Recipe(problem);
  const schedule = new PartialSchedule(problem);
  recipe.mode.set(mode);
  const priority = deadline.map((_, node) => keyAt(ranking, node, end));
  new FrontPass(new Dispatcher(schedule)).run(recipe, { priority, nearness: 0 });
  return schedule.solution() ?? coverFlow(problem, recipe);
}

/** The earliest times of a schedule's own flow or, failing that, of the least-travel flow of its times. */
function adopt({ plan }: Network, problem: CrewProblem, { tasks, flow }: StartingSchedule): CrewSolution | undefined {
  const { crewRule } = problem.crews;
  const modes = Object.fromEntries(tasks.map(({ id, mode = 0 }) => [id, mode]));
  const attempts = [
    () => timePlan({ ...plan, flow }, { crewRule, modes }),
    () => timePlan({ ...plan, flow }, { crewRule }),
    () => timePlan({ ...plan, flow: flowOfSchedule(plan, { tasks }).flow }, { crewRule, modes }),
  ];
  for (const attempt of attempts) {
    try {
      const { times, choice } = attempt();
      return solutionOf(problem, times, choice.mode);
    } catch (error) {
      if (!(error instanceof NetplanError)) throw error;
    }
  }
  return undefined;
}

export function formulateCrews(network: Network, crewRule: CrewRule = 'growing'): Formulation<CrewSolution> | string {
  const problem = indexCrewProblem(network, crewRule);
  refuseVanishingUnits(network, problem);
  const plain = excessiveDemand(network, problem) ?? excessiveCrew(network, problem);
  if (plain !== undefined) return plain;

  const isWholePlan = network.openSummaries.length === 0;
  const widest = isWholePlan
    ? problem
    : indexCrewProblem(
        { ...indexNetwork(network.plan, { summaryStart: 'relaxed' }), deadline: network.deadline },
        crewRule,
      );
  const impassable = impassableMoves(network, widest);
  if (impassable !== undefined) return impassable;
  const relaxed = relax(widest);
  const lowerBound = crewBound(widest, relaxed);
  if (lowerBound < Infinity) refuseVanishingTimes(network, lowerBound);
  return {
    solver: 'crews',
    problem: { problem, isWholePlan } satisfies CrewAssignment,
    lowerBound,
    applyRule: (rule) => rulePass(network, problem, rule, lowerBound),
    adopt: (schedule) => adopt(network, problem, schedule),
    standing: ({ duration }, bound) => ({ duration: tidy(duration), lowerBound: tidy(bound) }),
    describe: ({ duration, start, finish, mode, flow }) => {
      // Travel can make a project far longer than its bound.
      refuseVanishingTimes(network, duration);
      return { tasks: crewTaskTimes(network, start, finish, mode), flow: namedFlow(network.plan, flow), crewRule };
    },
    obstacle: () => `${obstacleOf(network, relaxed)} ${moveAdvice(network)}`.trim(),
  };
}
