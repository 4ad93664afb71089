import { Random } from '@netplan/graph/internal/core';
import { DirectedGraph } from 'graphology';
import { describe, expect, it } from 'vitest';
import { heaviestFront } from '../src';
import { faultOf, network, nodesOf, subsets } from './networks';

function randomPlan(seed, types) {
  const random = new Random(seed);
  const tasks = Array.from({ length: 1 + random.below(8) }, (_, index) => ({
    id: `${index}`,
    duration: random.below(4),
    uses: { crew: random.below(6) },
    after: Array.from({ length: index === 0 ? 0 : random.below(4) }, () => ({
      task: `${random.below(index)}`,
      type: types[random.below(types.length)],
      lag: types.length === 1 ? 0 : random.below(5) - 2,
    })),
  }));
  return { resources: [{ id: 'crew', capacity: 5 }], tasks };
}

/** Starts everything as early as it can while the chosen tasks are still running at a late moment. */
function canRunAtOnce({ tasks }, chosen) {
  const moment = 1000;
  const start = [];
  for (const task of tasks) {
    const bounds = task.after.map(({ task: id, type, lag }) => {
      const from = start[id] + (type[0] === 'F' ? tasks[id].duration : 0);
      return from + lag - (type[1] === 'F' ? task.duration : 0);
    });
    start.push(Math.max(chosen.includes(task) ? moment + 1 - task.duration : 0, ...bounds));
  }
  return chosen.every((task) => start[task.id] <= moment);
}

describe('heaviestFront', () => {
  it.each([[['FS']], [['FS', 'SS', 'FF', 'SF']]])('equals enumeration on plans with %j links', (types) => {
    const weigh = (tasks) => tasks.reduce((sum, task) => sum + task.uses.crew, 0);
    for (let seed = 0; seed < 400; seed++) {
      const plan = randomPlan(seed, types);
      const { weight, front } = heaviestFront(plan, { resource: 'crew' });
      const chosen = front.map((id) => plan.tasks[id]);
      expect(canRunAtOnce(plan, chosen)).toBe(true);
      expect(weigh(chosen)).toBe(weight);
      const possible = subsets(plan.tasks).filter((tasks) => canRunAtOnce(plan, tasks));
      expect(weight).toBe(Math.max(...possible.map(weigh)));
    }
  });

  const plan = {
    resources: [
      { id: 'masons', capacity: 6 },
      { id: 'cash', capacity: 9, renewable: false },
    ],
    tasks: [
      { id: 'shell' },
      { id: 'walls', parent: 'shell', work: { resource: 'masons', amount: 12, maxUnits: 4 } },
      { id: '__proto__', parent: 'shell', modes: [{ duration: 2, uses: { masons: 3 } }, { duration: 1 }] },
      { id: 'steps', duration: 1, uses: { masons: 5 }, after: ['shell'] },
    ],
  };

  it('weighs tasks by a resource, a table, a function or one each', () => {
    expect(heaviestFront(plan, { resource: 'masons' })).toEqual({ weight: 7, front: ['walls', '__proto__'] });
    expect(heaviestFront(plan, { weight: { walls: 1, steps: 1.5 } })).toEqual({ weight: 1.5, front: ['steps'] });
    expect(heaviestFront(plan, { weight: ({ id }) => (id === 'walls' ? 0.1 : 0.2) }).weight).toBe(0.3);
    expect(heaviestFront(plan).weight).toBe(2);
    expect(heaviestFront({ tasks: [] })).toEqual({ weight: 0, front: [] });
  });

  it('refuses weights that it cannot use', () => {
    expect(faultOf(() => heaviestFront(plan, { resource: 'mason' })).message).toContain('Did you mean "masons"?');
    expect(faultOf(() => heaviestFront(plan, { resource: 'cash' })).code).toBe('unsupported');
    expect(faultOf(() => heaviestFront(plan, { weight: { wall: 1 } })).ids).toEqual(['wall']);
    expect(faultOf(() => heaviestFront(plan, { weight: () => NaN })).ids).toEqual(['walls']);
    expect(faultOf(() => heaviestFront(plan, { weight: {}, resource: 'masons' })).code).toBe('invalid-option');
  });

  it('refuses a link from the start of a summary whose first task is open', () => {
    const tasks = [...plan.tasks, { id: 'survey', duration: 1, after: [{ task: 'shell', type: 'SS' }] }];
    expect(faultOf(() => heaviestFront({ ...plan, tasks }))).toMatchObject({ code: 'unsupported', ids: ['shell'] });
  });

  it('follows paths through light nodes of arrays and graphs', () => {
    const net = network(
      4,
      [
        [0, 1],
        [1, 2],
      ],
      { weight: [3, 0, 4, 1] },
    );
    expect(heaviestFront(net)).toEqual({ weight: 5, front: [2, 3] });
    const graph = new DirectedGraph();
    for (const node of nodesOf(net)) graph.addNode(node, { crew: net.weight[node] });
    graph.addEdge(0, 1);
    graph.addEdge(1, 2);
    expect(heaviestFront(graph, { getNodeWeight: 'crew' })).toEqual({ weight: 5, front: ['2', '3'] });
    expect(faultOf(() => heaviestFront(graph)).code).toBe('missing-field');
  });

  it('spells out a cycle', () => {
    const net = network(
      4,
      [
        [1, 0],
        [1, 2],
        [2, 3],
        [3, 1],
      ],
      { weight: [1, 1, 1, 1] },
    );
    expect(faultOf(() => heaviestFront(net)).message).toContain('1 → 2 → 3 → 1');
  });
});
