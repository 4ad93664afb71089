import type { AbstractGraph as Graph } from 'graphology-types';
import type { Analysis, AnalyzeOptions } from '../analysis/analysis';
import { analyze as analyzePlan } from '../analysis/analyze';
import type { Plan } from '../plan/plan';
import { fromGraphology, type GraphologyOptions } from './from-graphology';

interface Analyze {
  (plan: Plan, options?: AnalyzeOptions): Analysis;
  /** Analyses a graph and writes each task's times and floats into its attributes. */
  assign(graph: Graph, options?: GraphologyOptions): Analysis;
}

function assign(graph: Graph, options: GraphologyOptions = {}): Analysis {
  const analysis = analyzePlan(fromGraphology(graph, options));
  for (const { id, ...times } of analysis.tasks) {
    if (options.tasksOn === 'edges') graph.mergeEdgeAttributes(id, times);
    else graph.mergeNodeAttributes(id, times);
  }
  return analysis;
}

/** The critical path method: early and late times, floats and the critical path, with resources ignored. */
export const analyze: Analyze = /* @__PURE__ */ Object.assign(analyzePlan, { assign });
