// The public scheduling sets: netplan's built command, checked and scored by score.mjs, and CP-SAT beside it.
// `pnpm bench schedule [ROW…] [--no-peer] [--every N] [--time SECONDS] [--threads N]`
import { readFileSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { solveWithCpSat } from '../cp-sat';
import { dataFiles, printTable, runTool, SHARED, time } from '../harness';
const ROWS = {
    j30: { set: 'j30', pattern: /\.sm$/, seconds: 10 },
    patterson: { set: 'patterson', pattern: /\.rcp$/, seconds: 10 },
    j60: { set: 'j60', pattern: /\.sm$/, seconds: 2 },
    'j120-1s': { set: 'j120', pattern: /_1\.sm$/, seconds: 1 },
    'j120-10s': { set: 'j120', pattern: /_1\.sm$/, seconds: 10 },
    'j120-50000': { set: 'j120', pattern: /\.sm$/, schedules: 50_000 },
    'multi-mode': { set: 'multi-mode-j20', pattern: /\.mm$/, seconds: 1 },
    rg300: { set: 'rg300', pattern: /\.rcp$/, seconds: 2 },
};
const HEADER = [
    'Set',
    'Limit',
    'Solver',
    'Files',
    'Solved',
    'Proven',
    '% above best',
    '% above critical path',
    'Seconds',
];
/** CP-SAT is installed, loaded and compiled in a run that is not timed. */
const WARM_UP_SECONDS = 5;
const nameOf = (file) => basename(file, extname(file));
/** Per instance, the published bound and the best published duration. */
function publishedAnswers(folder) {
    const lines = readFileSync(join(folder, 'bounds.csv'), 'utf8').trim().split(/\r?\n/);
    const rows = lines.map((line) => line.split(','));
    return new Map(rows.map(([name, lower, upper]) => [name, { lowerBound: +lower, duration: +upper }]));
}
/** score.mjs fails if a file has no valid schedule, or if a duration or a bound contradicts the published ones. */
function scoreNetplan(files, flags) {
    try {
        const score = JSON.parse(runTool('score.mjs', [...files, '--', ...flags]));
        return ['netplan', score.files, score.files, score.proven, score.aboveBest, score.aboveCriticalPath, score.seconds];
    }
    catch (error) {
        throw new Error(`score.mjs failed: ${error.stdout || error}`);
    }
}
/**
 * Neither side's bound may pass the best published duration, so short of a new record neither can pass the other's.
 */
async function scoreCpSat(files, seconds, threads) {
    const reader = pathToFileURL(join(SHARED, 'tools', 'check.mjs')).href;
    const { readPlan } = await import(reader);
    const published = publishedAnswers(dirname(files[0]));
    await solveWithCpSat(readPlan(files[0]), WARM_UP_SECONDS, threads);
    let [solved, proven, above, total] = [0, 0, 0, 0];
    for (const file of files) {
        const { value: answer, milliseconds } = await time(() => solveWithCpSat(readPlan(file), seconds, threads));
        const known = published.get(nameOf(file));
        if (answer.lowerBound > known.duration || answer.duration < known.lowerBound) {
            throw new Error(`${nameOf(file)}: CP-SAT gives ${JSON.stringify(answer)} against ${JSON.stringify(known)}`);
        }
        total += milliseconds / 1000;
        if (answer.duration === Infinity)
            continue;
        solved++;
        proven += Number(answer.lowerBound === answer.duration);
        above += 100 * (answer.duration / known.duration - 1);
    }
    return ['CP-SAT (wasm)', files.length, solved, proven, solved > 0 ? above / solved : '', '', total];
}
export default async function compareSchedules(args) {
    const options = {
        'no-peer': { type: 'boolean', default: false },
        every: { type: 'string', default: '1' },
        threads: { type: 'string', default: '2' },
        time: { type: 'string' },
    };
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    const known = Object.keys(ROWS);
    const names = positionals.length > 0 ? positionals : known;
    if (!names.every((name) => known.includes(name)))
        throw new Error(`The rows are ${known.join(', ')}.`);
    const table = [];
    for (const name of names) {
        const { set, pattern, schedules } = ROWS[name];
        const seconds = Number(values.time ?? ROWS[name].seconds);
        const files = dataFiles(set, pattern).filter((_, index) => index % Number(values.every) === 0);
        const limit = schedules === undefined ? `${seconds} s` : `${schedules.toLocaleString('en')} schedules`;
        const flags = schedules === undefined ? ['--time', `${seconds}`] : ['--schedules', `${schedules}`];
        const add = (cells) => {
            table.push([set, limit, ...cells]);
            console.error(table.at(-1)?.join('  '));
        };
        add(scoreNetplan(files, [...flags, '--threads', values.threads]));
        if (!values['no-peer'] && schedules === undefined)
            add(await scoreCpSat(files, seconds, Number(values.threads)));
    }
    console.log(`Threads: ${values.threads}. Means are over the solved files; netplan's time includes its start-up.`);
    printTable(HEADER, table);
}
