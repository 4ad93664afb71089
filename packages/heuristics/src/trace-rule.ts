import { NetplanError, type Plan } from '@netplan/graph';
import { checkOptions, wholeNumberBetween } from '@netplan/graph/internal/core';
import { formulatePlan } from './door/formulate-plan';
import { onePass } from './door/one-pass';
import { checkOneRule, isOnePass, type PassOptions, RULE_OPTIONS, type RuleOptions } from './door/options';
import { infeasible } from './door/report';
import type { ScheduleResult } from './door/result';
import { type TracedConflict, Tracer } from './rules/trace';

/** What to follow and how much of it to list. The rule is `least-float` by default. */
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
  hasMoreConflicts: boolean;
  /** Where the pass ended, as `schedule` would give it. */
  result: ScheduleResult;
}

/** Makes one front-by-front pass and tells of each conflict: its front, the alternatives, their bounds and the choice. */
export function traceRule(plan: Plan, options: TraceOptions = {}): Trace {
  const sizes = { maxConflicts: wholeNumberBetween(0, 10_000), maxAlternatives: wholeNumberBetween(1, 100) };
  checkOptions('traceRule', options, { ...RULE_OPTIONS, ...sizes });
  checkOneRule(options);
  const [network, formulation] = formulatePlan(plan, options);
  if (typeof formulation === 'string')
    return { conflicts: [], hasMoreConflicts: false, result: infeasible(formulation) };
  const { tracePass } = formulation;
  if (tracePass === undefined) {
    const message = 'traceRule cannot follow work tasks, crews that travel, or tasks on calendars of their own.';
    throw new NetplanError({ code: 'unsupported', message });
  }
  const tracer = new Tracer(options.maxConflicts ?? 100, options.maxAlternatives ?? 8);
  const pass: PassOptions = isOnePass(options) ? { ...options, plan } : { rule: 'least-float', plan };
  const result = onePass(network, formulation, () => tracePass(pass, tracer));
  return { conflicts: tracer.conflicts, hasMoreConflicts: tracer.hasMoreConflicts, result };
}
