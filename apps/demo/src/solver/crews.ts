import type { FlowArc, Plan } from '@netplan/graph';
import { applySchedule, type ScheduleResult, schedule } from '@netplan/heuristics';
import {
  type CrewRule,
  evaluateFlow,
  type FlowEvaluation,
  type FlowImprovement,
  type Itinerary,
  improveFlow,
  itineraries,
  type MovementEdge,
  type MovementNode,
  movementGraph,
} from '@netplan/resources';
import { axisOf, type TimeAxis } from './outline';

export interface Crews {
  evaluation: FlowEvaluation;
  lanes: Itinerary[];
  axis: TimeAxis;
}

export interface Movements {
  nodes: (MovementNode & { key: string })[];
  edges: (MovementEdge & { from: string; to: string })[];
}

const TIME_LIMIT = 3;

function flowOf(result: ScheduleResult): FlowArc[] {
  if (result.reason === undefined) return result.flow;
  throw new Error(result.reason);
}

/** The plan's own flow, or else a quick one that leaves something to improve. */
export async function firstFlow(plan: Plan, softDeadlines: boolean): Promise<FlowArc[]> {
  if (plan.flow !== undefined) return plan.flow;
  // A flow that works when tasks wait for their whole crew works under every rule.
  const options = { crewRule: 'fixed', softDeadlines } as const;
  const byRule = await schedule(plan, { ...options, rule: 'least-float' });
  return flowOf(byRule.status === 'unknown' ? await schedule(plan, { ...options, timeLimit: TIME_LIMIT }) : byRule);
}

export function evaluate(plan: Plan, crewRule: CrewRule): Crews {
  const evaluation = evaluateFlow(plan, { crewRule });
  const lanes = itineraries(plan, evaluation);
  const end = lanes.reduce((last, { legs }) => Math.max(last, legs.at(-1)?.finish ?? 0), evaluation.duration);
  return { evaluation, lanes, axis: axisOf(plan, [], end) };
}

export function improve(plan: Plan, crewRule: CrewRule): FlowImprovement {
  return improveFlow(plan, { crewRule, timeLimit: TIME_LIMIT });
}

export async function search(
  plan: Plan,
  crewRule: CrewRule,
  softDeadlines: boolean,
): Promise<{ flow: FlowArc[]; duration: number; isOptimal: boolean }> {
  const startFrom = evaluateFlow(plan, { crewRule });
  const result = await schedule(plan, { crewRule, softDeadlines, startFrom, timeLimit: TIME_LIMIT });
  const flow = flowOf(result);
  return {
    flow,
    duration: evaluateFlow({ ...plan, flow }, { crewRule }).duration,
    isOptimal: result.status === 'optimal',
  };
}

export function movements(plan: Plan, resourceId: string): Movements {
  const graph = movementGraph(plan, resourceId);
  return {
    nodes: graph.mapNodes((key, node) => ({ key, ...node })),
    edges: graph.mapEdges((_, edge, from, to) => ({ from, to, ...edge })),
  };
}

export function apply(plan: Plan, evaluation: FlowEvaluation): Plan {
  return applySchedule(plan, evaluation);
}
