import type { Plan } from '@netplan/graph';
import { checkOptions, wholeNumberBetween } from '@netplan/graph/internal/core';
import { type TracedConflict, Tracer } from '../rules/trace';
import { readSource } from '../transform/translate';
import { onePass } from './one-pass';
import { checkOneRule, isOnePass, RULE_OPTIONS, type RuleOptions } from './options';
import type { ScheduleResult } from './result';

/** What to follow and how much of it to list. The rule is `min-float` by default. */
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
  let tracer: Tracer | undefined;
  const result = onePass(readSource(plan, options), options, (passes) => {
    tracer = new Tracer(options.maxConflicts ?? 100, options.maxAlternatives ?? 8);
    return tracer.follow(passes, isOnePass(options) ? options : { rule: 'least-float' });
  });
  return { conflicts: tracer?.conflicts ?? [], hasMoreConflicts: tracer?.hasMoreConflicts ?? false, result };
}
