// Work is kept in the browser's own database. Where that is barred or full, the page works on without it.
import { get, set } from 'idb-keyval';
import type { Source } from '../solver/files';
import type { Workspace } from './workspace';

interface Stored {
  workspace: Workspace;
  /** What is open in the import dialog. */
  source: Source;
}

const keyOf = (name: keyof Stored): string => `netplan-1-${name}`;

export async function recall<Name extends keyof Stored>(name: Name): Promise<Stored[Name] | undefined> {
  try {
    return await get(keyOf(name));
  } catch {
    return undefined;
  }
}

/** Tells whether the value was stored. */
export async function keep<Name extends keyof Stored>(name: Name, value: Stored[Name] | undefined): Promise<boolean> {
  try {
    await set(keyOf(name), value);
    return true;
  } catch {
    return false;
  }
}
