// Late times, floats and critical links, given the early schedule.
import { tidy } from '../core/tolerance';
import { EVENT, isDummy, isGate, LINK_TYPES, SUMMARY, TASK } from '../network/network';
import { lateStarts } from '../network/passes';
import { forEachChild, spanSummaries } from '../network/task-times';
import type { HandOver } from '../timing/hand-overs';
import { freeLimits, lateTimes } from '../timing/late-times';
import type { Spans } from '../timing/timing';
import type { TaskAnalysis, TaskLink } from './analysis';
import type { EarlySchedule } from './early-schedule';

/** Summaries, events and dummies are not work, so free float looks through them to the tasks behind. */
function freeFloats(early: EarlySchedule, limits?: Spans): Float64Array {
  const { order, kind, duration, deadline, predecessors } = early.network;
  const free = new Float64Array(order.length).fill(Infinity);
  limits?.start.forEach((latest, node) => {
    free[node] = Math.min(latest - early.start[node], limits.finish[node] - early.finish[node]);
  });
  for (let rank = order.length - 1; rank >= 0; rank--) {
    const node = order[rank];
    const toEnd = Math.min(early.end(), deadline[node]) - early.start[node] - duration[node];
    free[node] = Math.max(0, Math.min(free[node], toEnd));
    const isWork = kind[node] === TASK && !isDummy(early.network, node);
    const passedOn = isWork ? 0 : free[node];
    for (let link = predecessors.first[node]; link < predecessors.first[node + 1]; link++) {
      const before = predecessors.node[link];
      free[before] = Math.min(free[before], early.slack(node, link) + passedOn);
    }
  }
  return free;
}

function criticalLinks(early: EarlySchedule, totalFloat: Float64Array, freeFloat: Float64Array): TaskLink[] {
  const { plan, nodeCount, kind, owner, predecessors } = early.network;
  const { first, node: predecessor, type, lag, position } = predecessors;
  const drives = (node: number, link: number): boolean =>
    totalFloat[predecessor[link]] <= early.tolerance && early.slack(node, link) <= early.tolerance;
  const idOf = (node: number): string => plan.tasks[owner[node]].id;
  const links: TaskLink[] = [];
  for (let node = 0; node < nodeCount; node++) {
    if (totalFloat[node] > early.tolerance || kind[node] === EVENT) continue;
    // A link into a summary has slack unless it holds back one of the children.
    if (isGate(kind[node]) && freeFloat[node] > early.tolerance) continue;
    for (let link = first[node]; link < first[node + 1]; link++) {
      if (!drives(node, link)) continue;
      const before = predecessor[link];
      if (position[link] >= 0)
        links.push({ from: idOf(before), to: idOf(node), type: LINK_TYPES[type[link]], lag: lag[link] });
      // An event stands for a link from each arrow that reaches it; one that drives it is enough to draw the path.
      if (kind[before] !== EVENT) continue;
      let arrow = first[before];
      while (arrow < first[before + 1] && !drives(before, arrow)) arrow++;
      if (arrow < first[before + 1]) links.push({ from: idOf(predecessor[arrow]), to: idOf(node), type: 'FS', lag: 0 });
    }
  }
  return links;
}

export function analyzeFloats(
  early: EarlySchedule,
  handOvers: HandOver[],
): { tasks: TaskAnalysis[]; criticalLinks: TaskLink[] } {
  const { network, tolerance } = early;
  const end = early.end();
  const hasOnlyLinks = handOvers.length + network.maxLags.length === 0;
  const { nodeCount, duration } = network;
  const earlyStart = early.start.slice();
  const lateStart = hasOnlyLinks ? lateStarts(network, end) : lateTimes(early, end, handOvers).start;
  const freeFloat = freeFloats(early, hasOnlyLinks ? undefined : freeLimits(early, handOvers));
  const earlyFinish = new Float64Array(nodeCount);
  const lateFinish = new Float64Array(nodeCount);
  const totalFloat = new Float64Array(nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    earlyFinish[node] = earlyStart[node] + duration[node];
    lateFinish[node] = lateStart[node] + duration[node];
    totalFloat[node] = lateStart[node] - earlyStart[node];
  }
  const links = criticalLinks(early, totalFloat, freeFloat);

  if (network.kind.includes(SUMMARY)) {
    spanSummaries(network, earlyStart, earlyFinish);
    spanSummaries(network, lateStart, lateFinish);
    forEachChild(network, (child, summary) => {
      totalFloat[summary] = Math.min(totalFloat[summary], totalFloat[child]);
      freeFloat[summary] = Math.min(freeFloat[summary], Math.max(0, totalFloat[summary]));
    });
  }

  const tasks = network.plan.tasks.map(({ id, sourceId }, task) => {
    const analysis: TaskAnalysis = {
      id,
      earlyStart: tidy(earlyStart[task], end),
      earlyFinish: tidy(earlyFinish[task], end),
      lateStart: tidy(lateStart[task], end),
      lateFinish: tidy(lateFinish[task], end),
      totalFloat: early.tidyFloat(totalFloat[task]),
      freeFloat: early.tidyFloat(freeFloat[task]),
      critical: totalFloat[task] <= tolerance,
    };
    if (sourceId !== undefined) analysis.sourceId = sourceId;
    return analysis;
  });
  return { tasks, criticalLinks: links };
}
