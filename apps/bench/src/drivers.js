// Peers written in C++: compiled on first use, and run as programs that time themselves.
import { spawnSync } from 'node:child_process';
import { mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { PEERS, ROOT } from './harness';
const SOURCES = join(ROOT, 'apps/bench/drivers');
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
/** The path of the compiled driver, or nothing, with a notice, where the compiler or the library is absent. */
export function compileDriver(name, header, debianPackage) {
    const source = join(SOURCES, `${name}.cpp`);
    const program = join(PEERS, `${name}-driver`);
    if (changedAt(program) > Math.max(changedAt(source), changedAt(join(SOURCES, 'driver.hpp'))))
        return program;
    const probe = spawnSync('g++', ['-E', '-x', 'c++', '-'], {
        input: `#include <${header}>\n`,
        stdio: ['pipe', 'ignore', 'ignore'],
    });
    if (probe.status !== 0) {
        console.log(`Skipping ${name}: install g++ and ${debianPackage} to include it.`);
        return undefined;
    }
    mkdirSync(PEERS, { recursive: true });
    console.error(`Compiling the ${name} driver…`);
    const build = spawnSync('g++', ['-std=c++17', '-O3', '-DNDEBUG', '-w', source, '-o', program], { stdio: 'inherit' });
    if (build.status !== 0)
        throw new Error(`${source} does not compile.`);
    return program;
}
/** Nothing if the peer was stopped after solving for `cap` whole seconds. */
export function runDriver(program, args, cap) {
    const run = spawnSync(program, [`${cap}`, ...args], { encoding: 'utf8' });
    if (run.signal === 'SIGALRM')
        return undefined;
    if (run.status !== 0)
        throw new Error(`${program} failed: ${run.error?.message ?? run.stderr}`);
    return JSON.parse(run.stdout);
}
