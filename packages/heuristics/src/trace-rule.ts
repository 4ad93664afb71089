import { NetplanError, type Plan } from '@netplan/graph';
import { checkOptions, wholeNumberBetween } from '@netplan/graph/core';
import { needsCrews } from './crews/problem';
import { onePass } from './door/one-pass';
import { checkOneRule, isOnePass, RULE_OPTIONS, type RuleOptions } from './door/options';
import { infeasible } from './door/report';
import type { ScheduleResult } from './door/result';
import { scopedNetwork } from './door/scope';
import { formulateFixed } from './fixed/formulation';
import { openPass, ownRulePass } from './rules/own-rule';
import { type TracedConflict, Tracer } from './rules/trace';

/** The rule is `least-float` by default. */
export interface TraceOptions extends RuleOptions {
  /** 100 by default. */
  maxConflicts?: number;
  /** For each conflict; 8 by default. */
  maxAlternatives?: number;
}

/** The path of one pass through the decision tree. */
export interface Trace {
  conflicts: TracedConflict[];
  /** Whether there were more conflicts than are listed. */
  truncated: boolean;
  /** Where the pass ended, as `schedule` would give it. */
  result: ScheduleResult;
}

/** Makes one front-by-front pass and tells of each conflict: its front, the alternatives, their bounds and the choice. */
export function traceRule(plan: Plan, options: TraceOptions = {}): Trace {
  const sizes = { maxConflicts: wholeNumberBetween(0, 10_000), maxAlternatives: wholeNumberBetween(1, 100) };
  checkOptions('traceRule', options, { ...RULE_OPTIONS, ...sizes });
  checkOneRule(options);
  const network = scopedNetwork(plan, options);
  if (needsCrews(network.plan)) {
    const message = 'traceRule follows tasks with fixed demands only, not work tasks or crews that travel.';
    throw new NetplanError({ code: 'unsupported', message });
  }
  const formulation = formulateFixed(network);
  if (typeof formulation === 'string') return { conflicts: [], truncated: false, result: infeasible(formulation) };

  const { passes } = formulation;
  const pass: RuleOptions = isOnePass(options) ? options : { rule: 'least-float' };
  const tracer = new Tracer(network, options.maxConflicts ?? 100, options.maxAlternatives ?? 8);
  // A built-in rule is followed as far as it is recorded, and its result comes from the faster ranked pass.
  for (const decision of passes && typeof pass.rule === 'string' ? openPass(passes, passes.newSweep(), pass) : []) {
    tracer.record(decision);
    if (tracer.isTruncated) break;
  }
  formulation.applyOwnRule = () => passes && ownRulePass(passes, pass, (decision) => tracer.record(decision));
  const result = onePass(network, formulation, pass);
  return { conflicts: tracer.conflicts, truncated: tracer.isTruncated, result };
}
