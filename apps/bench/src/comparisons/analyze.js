// The whole critical path analysis, validation included, beside graphology-dag's topological sort alone.
import { execFileSync } from 'node:child_process';
import { analyze } from '@netplan/graph';
import { DirectedGraph } from 'graphology';
import { topologicalSort } from 'graphology-dag';
import { agree, generate, printTable, time } from '../harness';
const REPEATS = 7;
function chain(size) {
    const tasks = Array.from({ length: size }, (_, task) => ({
        id: `T${task}`,
        duration: 1,
        after: task > 0 ? [`T${task - 1}`] : [],
    }));
    return JSON.parse(JSON.stringify({ tasks }));
}
/** The peer gets the leanest graph it can: simple, and without attributes. */
function bareGraph(plan) {
    const graph = new DirectedGraph();
    for (const { id } of plan.tasks)
        graph.addNode(id);
    for (const { id, after = [] } of plan.tasks)
        for (const before of after)
            graph.addEdge(before, id);
    return graph;
}
/** A large plan is measured in a process of its own, so that the peak memory is its alone. */
async function measureAlone(shape) {
    const plan = shape === 'chain' ? chain(1_000_000) : JSON.parse(generate('plan', 1_000_000));
    const { milliseconds } = await time(() => analyze(plan).duration, 5);
    console.log(JSON.stringify([milliseconds, process.resourceUsage().maxRSS / 1024]));
}
export default async function compare([shape]) {
    if (shape !== undefined)
        return measureAlone(shape);
    const plan = JSON.parse(generate('plan', 100_000));
    const ours = await time(() => analyze(plan).tasks.length, REPEATS);
    const graph = bareGraph(plan);
    const theirs = await time(() => topologicalSort(graph).length, REPEATS);
    agree('tasks', ours.value, theirs.value);
    printTable(['Tasks', 'analyze, ms', 'topologicalSort, ms', 'Ratio'], [[100_000, ours.milliseconds, theirs.milliseconds, ours.milliseconds / theirs.milliseconds]]);
    const rows = ['generated', 'chain'].map((large) => {
        const output = execFileSync(process.execPath, [...process.execArgv, ...process.argv.slice(1), large], {
            encoding: 'utf8',
        });
        const [milliseconds, megabytes] = JSON.parse(output.trim().split('\n').at(-1));
        return [large, milliseconds, milliseconds / ours.milliseconds, megabytes];
    });
    printTable(['1,000,000 tasks', 'analyze, ms', '× 100,000 tasks', 'Peak memory with the plan, MB'], rows);
}
