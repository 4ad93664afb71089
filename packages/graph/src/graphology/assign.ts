import type Graph from 'graphology-types';
import type { Analysis, AnalyzeOptions } from '../analysis/analysis';
import { analyze as analyzePlan } from '../analysis/analyze';
import type { Plan } from '../plan/plan';
import { fromGraphology, type GraphologyOptions } from './from-graphology';

/** The critical path method: early and late times, floats and the critical path, with resources ignored. */
export function analyze(plan: Plan, options?: AnalyzeOptions): Analysis {
  return analyzePlan(plan, options);
}

/** Analyses a graph and writes each task's times and floats into its attributes. */
analyze.assign = (graph: Graph, options: GraphologyOptions = {}): Analysis => {
  const analysis = analyzePlan(fromGraphology(graph, options));
  for (const { id, ...times } of analysis.tasks) {
    if (options.tasksOn === 'edges') graph.mergeEdgeAttributes(id, times);
    else graph.mergeNodeAttributes(id, times);
  }
  return analysis;
};
