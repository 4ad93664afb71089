// Any point of a curve, from its steps and without solving again.
import type { Plan } from '@netplan/graph';
import { aText, clearlyLess, isRecord, NetplanError, quote, tidy, toleranceAt } from '@netplan/graph/internal/core';
import { isDated } from '@netplan/graph/internal/dated';
import { LINK_TYPES, lastFinish, lateStarts, startGap } from '@netplan/graph/internal/network';
import { DatedProblem } from './dated/dated-problem';
import { Restatement } from './dated/restatement';
import { choose, refuseResult, taskIndex, tasksInOrder } from './given-result';
import { indexProblem, type Problem } from './problem';
import type { CostCurve, CrashStep, CurveSchedule, Cut } from './result';
import { type Choices, earliestStarts, scheduleOf, sumTolerance } from './schedule';
import { snapDuration } from './task-costs';

const isListOf = <Item>(list: Item[], isItem: (item: Item) => boolean): boolean =>
  Array.isArray(list) && Array.from(list).every(isItem);

const hasDuration = (item: { duration: number }): boolean => Number.isFinite(item?.duration);

function isStep(step: CrashStep): boolean {
  if (!isRecord(step)) return false;
  const { from, to, shortened, lengthened, choices = [] } = step;
  const hasIds = [shortened, lengthened].every((ids) => isListOf(ids, aText.accepts));
  return Number.isFinite(from) && Number.isFinite(to) && hasIds && isListOf(choices, hasDuration);
}

/** A result of `crash` has a curve and steps too, but its tasks are not those of the first point. */
function isCurve(curve: CostCurve): boolean {
  if (!isRecord(curve) || 'duration' in curve) return false;
  return isListOf(curve.curve, hasDuration) && isListOf(curve.steps, isStep) && isListOf(curve.tasks, hasDuration);
}

function checkArguments(curve: CostCurve, duration: number): void {
  if (!isCurve(curve)) refuseResult('crashAt needs the result of costCurve or solveCostCurve.');
  const shortest = curve.curve.at(-1)?.duration;
  if (shortest === undefined) refuseResult('The curve has no points. Only an optimal or feasible curve can be used.');
  if (typeof duration === 'number' && !Number.isNaN(duration) && !clearlyLess(duration, shortest)) return;
  const message = `The duration must be a number from ${shortest}, where the curve ends, not ${quote(duration)}.`;
  throw new NetplanError({ code: 'invalid-option', message, field: 'duration' });
}

/** Takes a step as far as `duration`; a step between discrete choices is taken whole. */
function takeStep(problem: Problem, choices: Required<Choices>, step: CrashStep, duration: number): void {
  if (step.choices !== undefined) {
    choose(problem, step.choices, choices);
    return;
  }
  const { network, costs, horizon } = problem;
  const move = (id: string, change: number): void => {
    const task = taskIndex(network, id);
    const wanted = choices.durations[task] + change;
    choices.durations[task] = snapDuration(costs, task, wanted, horizon);
    if (Math.abs(choices.durations[task] - wanted) > sumTolerance(horizon)) {
      refuseResult(`The plan does not let task ${quote(id)} take ${tidy(wanted)}, as the curve does.`, [id]);
    }
  };
  const saved = step.from - Math.max(step.to, duration);
  for (const id of step.shortened) move(id, -saved);
  for (const id of step.lengthened) move(id, saved);
}

/** The links that are critical under the durations `before` and have slack under those `after`. */
function loosenedLinks({ network, horizon }: Problem, before: Float64Array, after: Float64Array): Cut['links'] {
  const { plan, owner, nodeCount, predecessors } = network;
  const { first, node: predecessor, type, lag, position } = predecessors;
  const early = earliestStarts(network, before);
  const late = lateStarts({ ...network, deadline: before.map(() => Infinity) }, lastFinish(early, before), before);
  const next = earliestStarts(network, after);
  const tolerance = toleranceAt(horizon);
  const links: Cut['links'] = [];
  for (let to = 0; to < nodeCount; to++) {
    for (let link = first[to]; link < first[to + 1]; link++) {
      const from = predecessor[link];
      const float = late[to] - early[from] - startGap(type[link], lag[link], before[from], before[to]);
      const slack = next[to] - next[from] - startGap(type[link], lag[link], after[from], after[to]);
      if (position[link] < 0 || float > tolerance || slack <= tolerance) continue;
      links.push({ from: plan.tasks[owner[from]].id, to: plan.tasks[owner[to]].id, type: LINK_TYPES[type[link]] });
    }
  }
  return links;
}

/** Catches a plan whose links have changed since its curve was found. */
function endingBy(duration: number, schedule: CurveSchedule): CurveSchedule {
  if (schedule.duration <= duration + sumTolerance(duration)) return schedule;
  refuseResult(`The curve's durations for ${duration} end at ${schedule.duration} in this plan. Find its curve again.`);
}

interface Replay {
  choices: Required<Choices>;
  /** The durations before the last step, unless that is one between discrete choices. */
  before?: Float64Array;
  cut?: Cut;
}

function replay(problem: Problem, curve: CostCurve, duration: number): Replay {
  const choices = choose(problem, tasksInOrder(problem.network, curve));
  const taken = curve.steps.filter(({ from }) => clearlyLess(duration, from));
  const last = taken.pop();
  if (last === undefined) return { choices };

  for (const step of taken) takeStep(problem, choices, step, duration);
  const before = last.choices === undefined ? choices.durations.slice() : undefined;
  takeStep(problem, choices, last, duration);
  const cut = { step: taken.length, shortened: last.shortened.slice(), lengthened: last.lengthened.slice(), links: [] };
  return { choices, before, cut };
}

/** As `loosenedLinks`, in the plain plan that restates a dated one. */
function loosenedDatedLinks(dated: DatedProblem, before: Float64Array, after: Float64Array): Cut['links'] {
  const restatement = new Restatement(dated);
  if (!restatement.isExact) return [];
  const plain = indexProblem(restatement.plainPlan(), {});
  const restate = (own: Float64Array): Float64Array =>
    plain.network.duration.map((duration, node) => (dated.hasChoice(node) ? own[node] : duration));
  const isOwn = (id: string): boolean => dated.dated.network.indexOf(id) >= 0;
  return loosenedLinks(plain, restate(before), restate(after)).filter(({ from, to }) => isOwn(from) && isOwn(to));
}

/** The cheapest schedule on a plan's curve that ends by `duration`, with the cut that leads there. */
export function crashAt(plan: Plan, curve: CostCurve, duration: number): CurveSchedule {
  checkArguments(curve, duration);
  const dated = isDated(plan) ? new DatedProblem(plan, {}) : undefined;
  const problem = dated?.problem ?? indexProblem(plan, {}, curve.method === 'minimum-cut' ? 'pinned' : 'earliest');
  const { choices, before, cut } = replay(problem, curve, duration);
  const schedule = endingBy(duration, dated?.scheduleOf(choices) ?? scheduleOf(problem, choices));
  if (cut === undefined) return schedule;
  if (before !== undefined) {
    const after = choices.durations;
    cut.links = dated === undefined ? loosenedLinks(problem, before, after) : loosenedDatedLinks(dated, before, after);
  }
  return { ...schedule, cut };
}
