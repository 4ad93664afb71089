// `pnpm netplan …`: builds the command if it is out of date, and runs it in the folder it was called from.
import { spawnSync } from 'node:child_process';

const build = spawnSync('turbo run build --filter=@netplan/cli --output-logs=errors-only', {
  shell: true,
  encoding: 'utf8',
});
if (build.status !== 0) {
  console.error(build.stdout, build.stderr);
  process.exit(2);
}
process.chdir(process.env.INIT_CWD ?? '.');
await import('../packages/cli/bundle/netplan.js');
