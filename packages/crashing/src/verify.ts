// Checks an answer by weak duality, without the solver.
//
// Weigh each rule of the plan by its flow and add them up. If the flow is conserved, all times cancel but the
// durations and the project's end, and what is left bounds the cost of every schedule that is no longer.
import type { Plan } from '@netplan/graph';
import { checkOptions, isRecord, quote, tidy } from '@netplan/graph/internal/core';
import { DatedNetwork, isDated, resolveDeadline, withPlainDeadline } from '@netplan/graph/internal/dated';
import { TASK, timeCost } from '@netplan/graph/internal/network';
import { deadlineOrigin, eventCount, finishOf, forEachRule, momentNamer, projectFinish, startOf } from './events';
import { choose, isAllowed, tasksInOrder } from './given-result';
import { checkGoal, type Goal } from './goal';
import { CRASH_OPTIONS, discreteFault, hasModes, indexProblem, type Problem } from './problem';
import type { CrashedTask, CrashOptions, CrashResult, CrashSolution, Moment } from './result';
import { directCost, earliestStarts, sumTolerance, unlessContradictory } from './schedule';
import { slopeTo } from './task-costs';

/** What `verifyCrash` returns. */
export interface Verification {
  /** Whether the schedule keeps the plan's rules, costs what it says, and no schedule as short costs less. */
  valid: boolean;
  /** What is wrong, in words; empty if the result is valid. */
  violations: string[];
}

function isNegligible(difference: number, magnitude: number): boolean {
  return Math.abs(difference) <= sumTolerance(magnitude);
}

function missingNumbers(result: CrashSolution, tasks: CrashedTask[]): string[] {
  const totals = (['duration', 'cost', 'totalCost'] as const).filter((field) => !Number.isFinite(result[field]));
  const untimed = tasks.filter(({ start, finish }) => !Number.isFinite(start) || !Number.isFinite(finish));
  return totals
    .map((field) => `The ${field} is ${quote(result[field])}, which is not a number.`)
    .concat(untimed.map(({ id }) => `Task ${quote(id)} needs a start and a finish.`));
}

function forbiddenDurations(problem: Problem, tasks: CrashedTask[]): string[] {
  const { costs, options } = problem;
  const forbidden = tasks.filter((task, index) => {
    const mustBeWhole =
      options.wholeDurations && !hasModes(problem, index) && costs.first[index + 1] - costs.first[index] > 1;
    return !isAllowed(problem, index, task) || (mustBeWhole && !Number.isInteger(task.duration));
  });
  return forbidden.map(({ id, duration }) => `Task ${quote(id)} may not take ${quote(duration)}.`);
}

function scheduleViolations(problem: Problem, result: CrashSolution): string[] {
  const { network, deadline } = problem;
  const tasks = tasksInOrder(network, result);
  const unusable = missingNumbers(result, tasks).concat(forbiddenDurations(problem, tasks));
  if (unusable.length > 0) return unusable;

  const choices = choose(problem, tasks);
  const given = network.release.map((release, node) =>
    network.kind[node] === TASK ? Math.max(release, tasks[node].start) : release,
  );
  const allowed = unlessContradictory(() => earliestStarts(network, choices.durations, given));
  if (allowed === undefined) return ['The durations contradict a maximum lag.'];
  const violations: string[] = [];
  let end = 0;
  tasks.forEach(({ id, start, finish }, task) => {
    const due = allowed[task] + choices.durations[task];
    end = Math.max(end, due);
    if (!isNegligible(Math.max(0, due - deadline[task]), due))
      violations.push(`Task ${quote(id)} misses its deadline.`);
    if (network.kind[task] !== TASK) return;
    if (!isNegligible(allowed[task] - start, due)) violations.push(`Task ${quote(id)} starts before it may.`);
    else if (!isNegligible(due - finish, due))
      violations.push(`The finish of task ${quote(id)} does not match its duration.`);
  });
  if (!isNegligible(end - result.duration, end))
    violations.push(`The last task ends at ${end}, not ${quote(result.duration)}.`);
  const cost = directCost(problem, choices);
  if (!isNegligible(cost - result.cost, cost))
    violations.push(`The durations cost ${cost}, not ${quote(result.cost)}.`);
  const total = result.cost + timeCost(network.plan, result.duration);
  if (violations.length === 0 && !isNegligible(total - result.totalCost, Math.abs(total) + Math.abs(cost)))
    violations.push(`The total cost is ${tidy(total)}, not ${quote(result.totalCost)}.`);
  return violations;
}

function goalViolations({ deadline = Infinity, budget = Infinity }: Goal, { duration, cost }: CrashSolution): string[] {
  if (!isNegligible(Math.max(0, duration - deadline), duration))
    return [`The result misses the deadline of ${deadline}.`];
  return isNegligible(Math.max(0, cost - budget), cost) ? [] : [`The result exceeds the budget of ${budget}.`];
}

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

function proofViolations(problem: Problem, { dualFlow, duration, cost }: CrashSolution): string[] {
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
    let least = Infinity;
    for (let point = costs.first[node]; point < costs.first[node + 1]; point++) {
      least = Math.min(least, costs.cost[point] + through * costs.duration[point]);
    }
    bound += least;
  }
  // Flow that goes missing at an event can be worth no more than the time of that event.
  const leak = imbalance * duration;
  const magnitude = Math.abs(cost) + Math.min(largest, steepestTotal(problem)) * duration;
  if (!isNegligible(leak, magnitude)) return ['The dual flow is not conserved.'];
  if (isNegligible(Math.max(0, cost - bound), magnitude)) return [];
  return [`The dual flow proves a cost of ${tidy(bound)} only, not ${cost}.`];
}

/** No honest flow exceeds the sum of all slopes, so a larger one earns no extra allowance for rounding. */
function steepestTotal({ network, costs }: Problem): number {
  let total = 0;
  for (let task = 0; task < network.taskCount; task++) {
    if (network.plan.tasks[task].modes !== undefined) continue;
    for (let point = costs.first[task] + 1; point < costs.first[task + 1]; point++)
      total += Math.abs(slopeTo(costs, point));
  }
  return total;
}

/** Checks a result of `crash` against its plan and its dual flow. Pass the options that it was found with. */
export function verifyCrash(plan: Plan, result: CrashResult, options: CrashOptions = {}): Verification {
  checkOptions('verifyCrash', options, CRASH_OPTIONS);
  checkGoal(options);
  const solution = result as CrashSolution;
  const deadline = isDated(plan)
    ? resolveDeadline(new DatedNetwork(plan), options.deadline).time
    : withPlainDeadline(options).deadline;
  const violations = scheduleViolations(indexProblem(plan, options, 'earliest'), solution);
  if (violations.length === 0) violations.push(...goalViolations({ ...options, deadline }, solution));
  if (violations.length === 0) violations.push(...proofViolations(indexProblem(plan, options, 'relaxed'), solution));
  return { valid: violations.length === 0, violations };
}
