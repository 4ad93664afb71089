// Chooses the hand-overs of a flow that become finish-to-start links.
import { type FlowArc, type Link, type Plan, validatePlan } from '@netplan/graph';
import { INSTANT_TOLERANCE } from '@netplan/graph/internal/calendar';
import { DatedTiming, type Timeline } from '@netplan/graph/internal/dated';
import { FIRST_START, FROM_START, indexDemands, TO_FINISH } from '@netplan/graph/internal/network';
import { groupBy, handOversOf, holdingsOf } from '@netplan/graph/internal/timing';
import type { Notices } from '../project-file/notices';
import type { EditableFormat } from './editable-format';

/** Between tasks by position, with the lag in working seconds. */
export interface HandOver {
  from: number;
  to: number;
  lag: number;
  /** Whether as a link it would delay its successor, as a lead can that ends in a break of the lag's calendar. */
  pushes: boolean;
}

const byTask = (handOvers: HandOver[], end: 'from' | 'to'): Map<number, HandOver[]> =>
  groupBy(handOvers, (handOver) => handOver[end]);

export function withHandOvers({ dated: { plan, clock } }: Timeline, handOvers: HandOver[]): Plan {
  const tasks = [...plan.tasks];
  for (const [to, group] of byTask(handOvers, 'to')) {
    const links = group.map(({ from, lag }) => ({ task: tasks[from].id, lag: lag / clock.secondsPerDay }));
    tasks[to] = { ...tasks[to], after: [...(tasks[to].after ?? []), ...links] };
  }
  return { ...plan, tasks };
}

/** One for each pair of unfinished tasks that pass on units. Where a use is shorter than its task, it has a lead. */
function linksOfFlow(flow: readonly FlowArc[], target: Timeline, resolution: number): HandOver[] {
  const { dated, start, finish } = target;
  const { network, plan } = dated;
  const timing = new DatedTiming(target);
  const demands = indexDemands(network);
  const isUser = (id: string | null, resource: string): boolean =>
    id !== null && (plan.tasks[network.indexOf(id)]?.uses?.[resource] ?? 0) > 0;
  const arcs = flow.filter(({ from, to, resource }) => isUser(from, resource) && isUser(to, resource));
  const pairs = new Map<string, HandOver>();
  for (const handOver of handOversOf(timing, demands, holdingsOf(timing, demands), arcs)) {
    const { from, to, toDay, fromDay } = handOver;
    if (from < 0 || to < 0) continue;
    const calendar = dated.lagCalendar(plan.tasks[from], plan.tasks[to]);
    const leaves = toDay === Infinity ? finish[from] : timing.add(from, start[from], toDay);
    const lead =
      calendar.workBetween(leaves, finish[from]) + calendar.workBetween(start[to], timing.add(to, start[to], fromDay));
    const lag = -resolution * Math.ceil(lead / resolution - 1e-4) || 0;
    const excess = dated.activities[to].calendar.workBetween(start[to], calendar.add(finish[from], lag));
    const key = `${from} ${to}`;
    if (lag > (pairs.get(key)?.lag ?? -Infinity)) pairs.set(key, { from, to, lag, pushes: excess > INSTANT_TOLERANCE });
  }
  return [...pairs.values()];
}

/** With leads, or links to a finish, hand-overs can close a cycle. Each cycle loses the one with the longest wait. */
function withoutCycles(handOvers: HandOver[], target: Timeline): HandOver[] {
  const { tasks } = target.dated.plan;
  const wait = ({ from, to }: HandOver): number => target.start[to] - target.finish[from];
  const kept = new Map(handOvers.map((arc) => [JSON.stringify([tasks[arc.from].id, tasks[arc.to].id]), arc]));
  for (let size = Infinity; kept.size < size; ) {
    size = kept.size;
    for (const { code, ids = [] } of validatePlan(withHandOvers(target, [...kept.values()]))) {
      if (code !== 'cycle') continue;
      const steps = ids
        .map((id, at) => JSON.stringify([id, ids[(at + 1) % ids.length]]))
        .filter((key) => kept.has(key));
      const waits = steps.map((key) => wait(kept.get(key) as HandOver));
      kept.delete(steps[waits.indexOf(waits.reduce((a, b) => Math.max(a, b), -Infinity))]);
    }
  }
  return [...kept.values()];
}

/**
 * Those of `candidates` that no other path of links and `given` hand-overs implies, whatever the durations. One search
 * from each task over starts and finishes, which goes no further in time than its last hand-over.
 */
function notImplied(candidates: HandOver[], given: HandOver[], { dated, start, finish }: Timeline): HandOver[] {
  const { activities, network } = dated;
  const onward = byTask(
    given.filter(({ lag }) => lag >= 0),
    'from',
  );
  /** For the start (2n) and the finish (2n + 1) of each node: the last task from which it was reached. */
  const reachedFrom = new Int32Array(2 * network.nodeCount).fill(-1);
  return [...byTask(candidates, 'from')].flatMap(([source, own]) => {
    const horizon = own.reduce((last, { to }) => Math.max(last, start[to]), -Infinity);
    const passesOn = (node: number): boolean =>
      activities[node].fixed === undefined && network.kind[node] !== FIRST_START;
    const direct = (onward.get(source) ?? []).filter(({ to }) => passesOn(to));
    const stack = [2 * source + 1, ...direct.map(({ to }) => 2 * to)];
    const reach = (node: number, isFinish: boolean): void => {
      const event = 2 * node + Number(isFinish);
      if (reachedFrom[event] === source || (isFinish ? finish : start)[node] > horizon) return;
      reachedFrom[event] = source;
      if (passesOn(node)) stack.push(event);
    };
    for (let event = stack.pop(); event !== undefined; event = stack.pop()) {
      const [node, isFinish] = [event >> 1, event % 2 === 1];
      if (!isFinish) reach(node, true);
      else if (node !== source) for (const { to } of onward.get(node) ?? []) reach(to, false);
      for (const { to, type, lag } of activities[node].successors) {
        if (lag >= 0 && isFinish === !(type & FROM_START)) reach(to, (type & TO_FINISH) !== 0);
      }
    }
    return own.filter(({ to }) => reachedFrom[2 * to] !== source);
  });
}

/** `target` is the schedule, on the network of the plan without levelling. */
export function chooseHandOvers(
  flow: readonly FlowArc[],
  target: Timeline,
  { allowsParallelLinks, resolution, tool }: EditableFormat,
  notices: Notices,
): HandOver[] {
  const { plan, activities, rules } = target.dated;
  const hasRoom = ({ from, to, pushes }: HandOver): boolean =>
    !pushes &&
    (activities[to].actualStart === undefined || rules.outOfSequence === 'retained-logic') &&
    (plan.tasks[to].after ?? []).every((entry) => {
      const { task, type = 'FS' }: Link = typeof entry === 'string' ? { task: entry } : entry;
      return task !== plan.tasks[from].id || (allowsParallelLinks && type !== 'FS');
    });
  const needed = notImplied(linksOfFlow(flow, target, resolution), [], target);
  const possible = withoutCycles(needed.filter(hasRoom), target);
  const chosen = new Set(notImplied(needed, possible, target));
  const links = possible.filter((handOver) => chosen.delete(handOver));
  for (const { to } of chosen) {
    const reason = `${tool} has no link for them (such as a second one, or one that closes a cycle)`;
    notices.add(`Floats may be too large, as hand-overs were left out where ${reason}, before`, plan.tasks[to].id);
  }
  return links;
}
