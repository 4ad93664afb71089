// Commands to try next, ready to paste.
import type { Page } from './page';

/** A word that a POSIX shell leaves as it is. */
const shellWord = (word: string): string =>
  /^[\p{L}\p{N}_@%+=:,./-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

export type Step = [purpose: string, flags: string[]];

/** `command` is the words after `netplan` that all steps share. */
export function reportNextSteps(page: Page, command: string[], steps: (Step | false | undefined)[]): void {
  const [first, ...others] = steps.filter((step) => step !== false && step !== undefined);
  if (first === undefined) return;
  const spell = (words: string[]): string => words.map(shellWord).join(' ');
  page.heading(`Next, to ${first[0]}`);
  page.line(`netplan ${spell([...command, ...first[1]])}`);
  const width = Math.max(0, ...others.map(([, flags]) => spell(flags).length));
  for (const [purpose, flags] of others) page.line(`  or ${spell(flags).padEnd(width)}  to ${purpose}`);
}
