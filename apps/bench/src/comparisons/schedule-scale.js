// Large generated plans: how one rule pass grows, and how closely a time limit is kept.
// `pnpm bench schedule-scale [rules | limit]`
import { execFileSync } from 'node:child_process';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { generate, printTable, time } from '../harness';
import { scheduleOf } from '../schedule-of';
const REPEATS = 5;
const TIME_LIMIT = 2;
const gap = ({ duration, lowerBound }) => 100 * (duration / lowerBound - 1);
/** Runs in a process of its own, so that the peak memory is that of one rule and one size. */
async function measurePass(rule, size) {
    const plan = JSON.parse(generate('plan', size));
    const { value, milliseconds } = await time(async () => gap(await scheduleOf(plan, { rule })), REPEATS);
    console.log(JSON.stringify([milliseconds, process.resourceUsage().maxRSS / 1024, value]));
}
function passAlone(rule, size) {
    const args = [...process.execArgv, process.argv[1], process.argv[2], 'pass', rule, `${size}`];
    return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }).trim().split('\n').at(-1));
}
function compareSizes() {
    const rows = ['least-float', 'shortest', 'rank-weight'].map((rule) => {
        const [small] = passAlone(rule, 10_000);
        const [large, megabytes, aboveBound] = passAlone(rule, 100_000);
        return [rule, small, large, large / small, megabytes, aboveBound];
    });
    printTable(['One pass', '10,000 tasks, ms', '100,000, ms', 'Ratio', 'Peak memory, MB', 'Above the bound, %'], rows);
}
async function keepLimit() {
    const plan = JSON.parse(generate('plan', 10_000));
    const rows = [];
    for (const threads of [2, 1]) {
        const delays = monitorEventLoopDelay({ resolution: 1 });
        delays.enable();
        // The monitor measures from one of its ticks to the next, so it needs one on each side of the run.
        await sleep(10);
        const { value, milliseconds } = await time(() => scheduleOf(plan, { timeLimit: TIME_LIMIT, threads }));
        await sleep(10);
        delays.disable();
        rows.push([threads, milliseconds, delays.max / 1e6, value.schedules, value.duration, value.lowerBound, gap(value)]);
    }
    const header = ['Took, ms', 'Longest pause of the event loop, ms', 'Schedules', 'Duration', 'Bound', 'Above it, %'];
    printTable([`Threads, 10,000 tasks in ${TIME_LIMIT} s`, ...header], rows);
}
export default async function compare([part, rule, size]) {
    if (part === 'pass')
        return measurePass(rule, Number(size));
    if (part !== 'rules')
        await keepLimit();
    if (part !== 'limit')
        compareSizes();
}
