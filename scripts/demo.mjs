// Builds the demo and what it needs, without the slow type declarations, and serves it on localhost.
import { spawnSync } from 'node:child_process';

const env = { ...process.env, SKIP_TYPES: '1', TURBO_TELEMETRY_DISABLED: '1' };
const run = (command, cwd) => spawnSync(command, { cwd, env, shell: true, stdio: 'inherit' }).status;

const built = run('turbo run build --filter=@netplan/demo --output-logs=errors-only');
process.exitCode = built === 0 ? (run('pnpm --silent serve', 'apps/demo') ?? 0) : 1;
