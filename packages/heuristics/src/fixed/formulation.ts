// Plans whose tasks have fixed demands, in one mode or several, and whose units move freely.
import { clearlyLess, tidy } from '@netplan/graph/internal/core';
import type { Network } from '@netplan/graph/internal/network';
import { staticBound } from '../bounds';
import type { Formulation } from '../door/formulation';
import { refuseLongProject } from '../door/precision';
import { indexProblem } from '../model/index-problem';
import type { Problem } from '../model/problem';
import { chooseModes } from '../rules/mode-choice';
import { ownRulePass } from '../rules/own-rule';
import { RulePasses } from '../rules/rule-passes';
import { leftJustified } from '../search/serial-pass';
import { describeSolution, solutionFrom } from './conversion';
import { excessiveDemand, obstacleOf, overspentBudget } from './obstacles';
import { casesOf, relaxedProblem } from './open-summaries';
import type { FixedProblem } from './solver';

export function indexFixed(network: Network): FixedProblem {
  const problem = indexProblem(network);
  if (network.openSummaries.length === 0) return { problem };
  return { problem, relaxed: relaxedProblem(network), cases: casesOf(network, problem) };
}

/** The static bound, or Infinity if that is past the deadline of every node. Refuses a project too long to time exactly. */
export function durationBound(problem: Problem): number {
  const bound = staticBound(problem);
  const end = bound * problem.timeUnit;
  if (bound < Infinity) refuseLongProject(end, `at least ${end}`);
  return bound > 0 && problem.deadline.every((time) => clearlyLess(time, bound)) ? Infinity : bound;
}

export function formulateFixed(network: Network): Formulation | string {
  const fixed = indexFixed(network);
  const { problem, relaxed = problem } = fixed;
  const excess = excessiveDemand(network, problem) ?? overspentBudget(network, problem);
  if (excess !== undefined) return excess;

  const modes = chooseModes(problem);
  const passes = modes && new RulePasses(network, problem, modes);
  const inPlanTime = (time: number): number => tidy(time * problem.timeUnit);
  return {
    solver: 'fixed',
    problem: fixed,
    lowerBound: durationBound(relaxed),
    applyRule: (rule, isOver) => passes?.apply(rule, isOver),
    applyOwnRule: (options) => passes && ownRulePass(passes, options),
    tracePass: (options, tracer) => passes && tracer.follow(passes, options),
    adopt: ({ tasks }) => solutionFrom(network, relaxed, tasks),
    settle: (found) => leftJustified(problem, found),
    standing: ({ duration }, bound) => ({ duration: inPlanTime(duration), lowerBound: inPlanTime(bound) }),
    describe: (found) => describeSolution(network, problem, found),
    obstacle: () => obstacleOf(network, relaxed),
  };
}
