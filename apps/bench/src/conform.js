// `pnpm conformance [NAME…]` runs the files of `conformance/`, whose default exports return their failures.
import { existsSync, readdirSync } from 'node:fs';
import { SHARED } from './harness';
if (!existsSync(SHARED)) {
    console.error(`There is no folder ${SHARED}. docs/benchmarks.md says what it holds; NETPLAN_SHARED names another.`);
    process.exit(2);
}
const all = readdirSync(new URL('conformance', import.meta.url))
    .filter((file) => file.endsWith('.ts'))
    .map((file) => file.slice(0, -3));
for (const name of process.argv.length > 2 ? process.argv.slice(2) : all) {
    const check = await import(`./conformance/${name}.ts`);
    const failures = await check.default();
    console.log([`${failures.length === 0 ? 'ok  ' : 'FAIL'}  ${name}`, ...failures].join('\n      '));
    if (failures.length > 0)
        process.exitCode = 1;
}
