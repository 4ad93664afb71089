// Empty folders outside the checkout, in which the packed packages are installed as a user would install them.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Package } from './workspace';

/** Without the settings that pnpm hands to its scripts, which a user's npm would not have. */
const USER_ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(NODE_PATH|npm_(package|lifecycle)_.*|npm_config_(user_agent|verify.*|catalog|recursive|filter|globalconfig|_jsr.*))$/.test(
        name,
      ),
  ),
);

export function run(cwd: string, command: string, ...args: string[]): string {
  try {
    return execFileSync(command, args, {
      cwd,
      encoding: 'utf8',
      env: { ...USER_ENV, NO_COLOR: '1' },
      stdio: 'pipe',
      timeout: 300_000,
    });
  } catch (error) {
    const { stdout, stderr } = error as { stdout?: string; stderr?: string };
    throw new Error(`${command} ${args.join(' ')} failed in ${cwd}:\n${stdout}${stderr}`);
  }
}

export class Sandbox {
  private readonly root = mkdtempSync(join(tmpdir(), 'netplan-release-'));
  private readonly overrides: Record<string, string> = {};

  pack({ name, folder }: Package): string {
    const tarball = join(this.root, `${name.split('/')[1]}.tgz`);
    run(folder, 'pnpm', 'pack', '--out', tarball);
    this.overrides[name] = `file:${tarball}`;
    return tarball;
  }

  /** A new project with this one dependency. Its siblings come from their tarballs, and only if it asks for them. */
  install(project: string, name: string, source: string = this.overrides[name]): string {
    const folder = join(this.root, project);
    mkdirSync(folder);
    writeFileSync(
      join(folder, 'package.json'),
      JSON.stringify({ private: true, dependencies: { [name]: source }, overrides: this.overrides }),
    );
    run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline');
    return folder;
  }

  remove(): void {
    rmSync(this.root, { recursive: true, force: true });
  }
}

export function readText(...path: string[]): string {
  return readFileSync(join(...path), 'utf8');
}
