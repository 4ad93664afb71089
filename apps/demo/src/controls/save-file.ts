import { createContext } from 'preact';
import type { Workspace } from '../state/workspace';

/** The file that the plan was read from, if any. */
export const Origin = createContext<Workspace['origin']>(undefined);

const RELEASE_AFTER_MILLISECONDS = 60_000;

export function filenameOf(title: string, extension: string): string {
  const words = title.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['plan'];
  return `${words.join('-').slice(0, 80)}.${extension}`;
}

export function saveFile(filename: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), RELEASE_AFTER_MILLISECONDS);
}
