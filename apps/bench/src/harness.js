// What every comparison needs: the outside data, its peers, a stopwatch and a table.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
/** The folder with the public sets (`data/`) and the independent checks (`tools/`). */
export const SHARED = resolve(ROOT, process.env.NETPLAN_SHARED ?? '../shared');
/** Peers and compiled drivers live here, outside the workspace's dependencies. */
export const PEERS = resolve(process.env.NETPLAN_PEERS ?? join(ROOT, 'apps/bench/.peers'));
/** The files of one public set, in natural order. */
export function dataFiles(set, pattern) {
    const folder = join(SHARED, 'data', set);
    return readdirSync(folder)
        .filter((name) => pattern.test(name))
        .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
        .map((name) => join(folder, name));
}
/** Runs one of the independent tools from the project's root and returns what it prints. */
export function runTool(name, args) {
    const tool = join(SHARED, 'tools', name);
    return execFileSync(process.execPath, [tool, ...args], { cwd: ROOT, encoding: 'utf8', maxBuffer: 2 ** 30 });
}
export function generate(kind, size, seed = 1) {
    return runTool('generate.mjs', [kind, `${size}`, `${seed}`]);
}
/** Installs an npm peer on first use and imports it. `specifier` may name one of its subpaths. */
export async function importPeer(name, version, specifier = name) {
    if (!existsSync(join(PEERS, 'node_modules', name))) {
        mkdirSync(PEERS, { recursive: true });
        if (!existsSync(join(PEERS, 'package.json')))
            writeFileSync(join(PEERS, 'package.json'), '{ "private": true }\n');
        console.error(`Installing ${name}@${version}…`);
        execFileSync('npm', ['install', '--silent', '--no-audit', '--no-fund', `${name}@${version}`], { cwd: PEERS });
    }
    // A module beside the peers resolves them by name, through their own export maps.
    const loader = join(PEERS, 'load.mjs');
    writeFileSync(loader, 'export const load = (specifier) => import(specifier);\n');
    return (await import(pathToFileURL(loader).href)).load(specifier);
}
/** The median time of some runs, with the value of that run. */
export async function time(run, repeats = 1) {
    const runs = [];
    for (let repeat = 0; repeat < repeats; repeat++) {
        globalThis.gc?.();
        const began = performance.now();
        const value = await run();
        runs.push({ value, milliseconds: performance.now() - began });
    }
    return runs.sort((a, b) => a.milliseconds - b.milliseconds)[repeats >> 1];
}
/** Stops a comparison whose two sides disagree. */
export function agree(what, ours, theirs, tolerance = 1e-6) {
    if (Math.abs(ours - theirs) <= tolerance * Math.max(1, Math.abs(theirs)))
        return;
    throw new Error(`${what}: netplan gives ${ours}, the other side ${theirs}`);
}
function formatCell(cell) {
    if (typeof cell === 'string')
        return cell;
    return cell.toLocaleString('en', { maximumFractionDigits: Math.abs(cell) < 100 ? 2 : 0 });
}
/** Prints a Markdown table, ready for docs/benchmarks.md. */
export function printTable(header, rows) {
    const line = (cells) => `| ${cells.map(formatCell).join(' | ')} |`;
    console.log(['', line(header), line(header.map(() => '---')), ...rows.map(line), ''].join('\n'));
}
