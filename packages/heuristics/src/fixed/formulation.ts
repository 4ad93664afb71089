// Plans whose tasks have fixed demands, in one mode or several, and whose units move freely.
import { clearlyLess, tidy } from '@netplan/graph/core';
import type { Network } from '@netplan/graph/network';
import { staticBound } from '../bounds';
import type { Formulation } from '../door/formulation';
import { indexProblem } from '../model/index-problem';
import type { Problem } from '../model/problem';
import { chooseModes } from '../rules/mode-choice';
import { ownRulePass } from '../rules/own-rule';
import { RulePasses } from '../rules/rule-passes';
import { describeSolution, solutionFrom } from './conversion';
import { leftJustified } from './left-justified';
import { excessiveDemand, obstacleOf } from './obstacles';
import { casesOf, relaxedProblem } from './open-summaries';
import type { FixedProblem } from './solver';

export function indexFixed(network: Network): FixedProblem {
  const problem = indexProblem(network);
  if (network.openSummaries.length === 0) return { problem };
  return { problem, relaxed: relaxedProblem(network), cases: casesOf(network, problem) };
}

/** The static bound, or Infinity if that is past the deadline of every node. */
export function durationBound(problem: Problem): number {
  const bound = staticBound(problem);
  return bound > 0 && problem.deadline.every((time) => clearlyLess(time, bound)) ? Infinity : bound;
}

export interface FixedFormulation extends Formulation {
  /** Undefined if the rules found no modes within the non-renewable resources. */
  passes?: RulePasses;
}

export function formulateFixed(network: Network): FixedFormulation | string {
  const fixed = indexFixed(network);
  const { problem, relaxed = problem } = fixed;
  const excess = excessiveDemand(network, problem);
  if (excess !== undefined) return excess;

  const modes = chooseModes(problem);
  const passes = modes && new RulePasses(network, problem, modes);
  const inPlanTime = (time: number): number => tidy(time * problem.timeUnit);
  return {
    solver: 'fixed',
    problem: fixed,
    lowerBound: durationBound(relaxed),
    warnings: [],
    passes,
    applyRule: (rule) => passes?.apply(rule),
    applyOwnRule: (options) => passes && ownRulePass(passes, options),
    adopt: ({ tasks }) => solutionFrom(network, relaxed, tasks),
    settle: (found) => leftJustified(problem, found),
    standing: ({ duration }, bound) => ({ duration: inPlanTime(duration), lowerBound: inPlanTime(bound) }),
    describe: (found) => describeSolution(network, problem, found),
    obstacle: () => obstacleOf(network, relaxed),
  };
}
