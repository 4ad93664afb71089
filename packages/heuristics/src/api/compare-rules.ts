import type { Plan } from '@netplan/graph';
import { checkOptions } from '@netplan/graph/internal/core';
import { RULES, type RuleName } from '../rules/rule';
import { yieldToEventLoop } from '../run/event-loop';
import { MODEL_OPTIONS, type ModelOptions } from './options';
import type { ScheduleResult } from './result';
import { schedule } from './schedule';

/** What one pass of a rule gave. */
export type RuleResult = ScheduleResult & { rule: RuleName };

const durationOf = (result: ScheduleResult): number => result.duration ?? Number.MAX_VALUE;

/** One pass of every built-in rule, the shortest schedule first. */
export async function compareRules(plan: Plan, options: ModelOptions = {}): Promise<RuleResult[]> {
  checkOptions('compareRules', options, MODEL_OPTIONS);
  const results: RuleResult[] = [];
  for (const rule of RULES) {
    results.push({ rule, ...(await schedule(plan, { ...options, rule })) });
    await yieldToEventLoop();
  }
  return results.sort((a, b) => durationOf(a) - durationOf(b));
}
