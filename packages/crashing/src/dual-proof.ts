// Checks a dual flow by weak duality, without the solver, in O(tasks + links).
//
// Weigh each rule of the plan by its flow and add them up. If the flow is conserved, all times cancel but the
// durations and the project's end, and what is left bounds the cost of every schedule that is no longer.
import { isRecord, tidy } from '@netplan/graph/internal/core';
import { TASK } from '@netplan/graph/internal/network';
import { deadlineOrigin, eventCount, finishOf, forEachRule, momentNamer, projectFinish, startOf } from './events';
import { discreteFault, type Problem } from './problem';
import type { CrashSolution, Moment } from './result';
import { isNegligible } from './schedule';
import { slopeTo } from './task-costs';

interface Rule {
  from: number;
  to: number;
  gap: number;
}

const ruleKey = (from?: Moment, to?: Moment): string =>
  JSON.stringify([from?.at, from?.id, to?.at, to?.id].map((part) => (typeof part === 'string' ? part : null)));

/** The strictest rule between each two moments. */
function indexRules(problem: Problem): Map<string, Rule> {
  const { network, options } = problem;
  const name = momentNamer(network);
  const rules = new Map<string, Rule>();
  // Where all other times are whole, so are the early finishes, and a deadline is as good as the whole number below it.
  const isWhole = options.wholeDurations && discreteFault(problem) === undefined;
  forEachRule(problem, (from, to, stated) => {
    const gap = isWhole && to === deadlineOrigin(network) ? Math.ceil(tidy(stated)) : stated;
    const key = ruleKey(name(from), name(to));
    if (gap > (rules.get(key)?.gap ?? -Infinity)) rules.set(key, { from, to, gap });
  });
  return rules;
}

export function proofViolations(
  problem: Problem,
  { dualFlow, duration, cost }: Pick<CrashSolution, 'dualFlow' | 'duration' | 'cost'>,
): string[] {
  if (!Array.isArray(dualFlow)) return ['The result has no dual flow.'];
  const { network, costs } = problem;
  const rules = indexRules(problem);
  const inflow = new Float64Array(eventCount(network));
  let bound = 0;
  let largest = 0;
  for (const [position, arc] of dualFlow.entries()) {
    const rule = isRecord(arc) ? rules.get(ruleKey(arc.from, arc.to)) : undefined;
    if (rule === undefined || !Number.isFinite(arc.gap) || arc.gap > rule.gap)
      return [`dualFlow[${position}] is not a rule of the plan.`];
    if (!(Number.isFinite(arc.flow) && arc.flow >= 0)) return [`dualFlow[${position}] needs a flow of 0 or more.`];
    inflow[rule.to] += arc.flow;
    inflow[rule.from] -= arc.flow;
    bound += arc.flow * arc.gap;
    largest = Math.max(largest, arc.flow);
  }
  bound -= inflow[projectFinish(network)] * duration;

  let imbalance = 0;
  for (let node = 0; node < network.nodeCount; node++) {
    const through = network.kind[node] === TASK ? inflow[startOf(node)] : 0;
    imbalance += Math.abs(through + inflow[finishOf(network, node)]);
    let min = Infinity;
    for (let point = costs.first[node]; point < costs.first[node + 1]; point++) {
      min = Math.min(min, costs.cost[point] + through * costs.duration[point]);
    }
    bound += min;
  }
  // Flow that goes missing at an event can be worth no more than the time of that event.
  const leak = imbalance * duration;
  const magnitude = Math.abs(cost) + Math.min(largest, steepestTotal(problem)) * duration;
  if (!isNegligible(leak, magnitude)) return ['The dual flow is not conserved.'];
  if (isNegligible(Math.max(0, cost - bound), magnitude)) return [];
  return [`The dual flow proves a cost of ${tidy(bound)} only, not ${cost}.`];
}

/** No optimal flow need exceed the sum of all slopes, so a larger one does not widen the tolerance. */
function steepestTotal({ network, costs }: Problem): number {
  let total = 0;
  for (let task = 0; task < network.taskCount; task++) {
    if (network.plan.tasks[task].modes !== undefined) continue;
    for (let point = costs.first[task] + 1; point < costs.first[task + 1]; point++)
      total += Math.abs(slopeTo(costs, point));
  }
  return total;
}
