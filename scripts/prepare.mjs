// `npm install git+…` runs this to build the bundled command. Under pnpm the workspace builds on demand instead.
import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

if (!process.env.npm_config_user_agent?.startsWith('pnpm/')) {
  const pnpm = `npx --yes ${JSON.parse(readFileSync('package.json', 'utf8')).packageManager}`;
  // npm passes its own settings down, and with `--global` they would send pnpm to the wrong folder.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(global|prefix|location|user_agent)$/i.test(name),
  );
  const env = { ...Object.fromEntries(inherited), CI: 'true', SKIP_TYPES: '1', TURBO_TELEMETRY_DISABLED: '1' };
  execSync(`${pnpm} install --frozen-lockfile`, { env, stdio: 'inherit' });
  execSync(`${pnpm} exec turbo run build --filter=@netplan/cli`, { env, stdio: 'inherit' });
}
