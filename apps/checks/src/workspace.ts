import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT: string = fileURLToPath(new URL('../../..', import.meta.url));

export interface Package {
  name: string;
  folder: string;
  /** What can be imported from it, such as `@netplan/io/csv`. The command has nothing. */
  entries: string[];
}

export function packages(): Package[] {
  return readdirSync(join(ROOT, 'packages')).map((short) => {
    const folder = join(ROOT, 'packages', short);
    const { name, exports } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const subpaths = Object.keys(exports).filter((subpath) => !subpath.endsWith('.json'));
    return { name, folder, entries: subpaths.map((subpath) => name + subpath.slice(1)) };
  });
}
