import type { AbstractGraph as Graph } from 'graphology-types';
import { toArrows } from '../arrows/to-arrows';
import { toNodes } from '../arrows/to-nodes';
import { NetplanError, quote } from '../core/error';
import { checkOptions, oneOf } from '../core/expectation';
import { newGraph } from '../new-graph';
import type { Plan, Task } from '../plan/plan';
import type { GraphologyOptions } from './from-graphology';

/** graphology keeps a node's neighbours in a plain object, where such a key would silently lose its edges. */
function checkKey(key: string): string {
  if (!(key in Object.prototype)) return key;
  const message = `graphology cannot have a node named ${quote(key)}. Give it another name.`;
  throw new NetplanError({ code: 'unsupported', message, ids: [key] });
}

function addAsNodes(graph: Graph, tasks: Task[]): void {
  for (const { id, after: _after, ...fields } of tasks) graph.addNode(checkKey(id), fields);
  for (const { id, after = [] } of tasks) {
    for (const link of after) {
      const { task, ...fields } = typeof link === 'string' ? { task: link } : link;
      graph.addEdge(task, id, fields);
    }
  }
}

function addAsEdges(graph: Graph, tasks: Task[]): void {
  for (const { id, from, to, ...fields } of tasks) {
    if (from === undefined || to === undefined) {
      const message = `Task ${quote(id)} is a summary, which no edge can stand for. Put the tasks on nodes.`;
      throw new NetplanError({ code: 'unsupported', message, ids: [id] });
    }
    graph.mergeEdgeWithKey(id, checkKey(from), checkKey(to), fields);
  }
}

/** The plan as a directed multigraph, with the fields of tasks, links and plan as attributes. */
export function toGraphology(plan: Plan, options: Pick<GraphologyOptions, 'tasksOn'> = {}): Graph {
  checkOptions('toGraphology', options, { tasksOn: oneOf(['nodes', 'edges']) });
  const onEdges = options.tasksOn === 'edges';
  const onNodes = toNodes(plan);
  const isDrawn = plan.tasks.every(({ from }) => from !== undefined);
  const { tasks, ...fields } = onEdges ? (isDrawn ? plan : toArrows(onNodes)) : onNodes;
  const graph = newGraph({ type: 'directed', multi: true });
  graph.replaceAttributes(fields);
  (onEdges ? addAsEdges : addAsNodes)(graph, tasks);
  return graph;
}
