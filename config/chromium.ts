import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The browser that the demo's tests and the release checks drive. */
export function findChromium(): string {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  const found = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (found === undefined) throw new Error('Install Chromium, or name it in the variable CHROMIUM.');
  return found;
}
