import { randomUUID } from 'node:crypto';
import { open, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { NetplanError, quote } from '@netplan/graph/internal/core';
import { FILE_LIMITS } from '@netplan/io';
import type { Terminal } from './terminal';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EBUSY: 'another program has it open',
};

function fileError(action: string, error: unknown): NetplanError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new NetplanError({ code: 'unreadable-file', message: `Cannot ${action}: ${CAUSES[code] ?? message}.` });
}

/** `-` is standard input. */
export async function readBytes(file: string, terminal: Terminal): Promise<Uint8Array> {
  if (file === '-') return terminal.readInput();
  try {
    if ((await stat(file)).size <= FILE_LIMITS.bytes) return await readFile(file);
  } catch (error) {
    throw fileError('read it', error);
  }
  const message = `The file is larger than ${FILE_LIMITS.bytes / 2 ** 20} MiB, which is the most that can be read.`;
  throw new NetplanError({ code: 'too-large', message });
}

/** Fails now, before a long search, if the file's folder is missing. */
export async function checkFolderOf(file: string): Promise<void> {
  await stat(`${dirname(file)}/`).catch((error) => Promise.reject(fileError(`write ${quote(file)}`, error)));
}

/** Writes beside the file and renames, so that the file is there whole or stays as it was. */
export async function writeWhole(file: string, bytes: Uint8Array): Promise<void> {
  const target = await realpath(file).catch(() => file);
  const mode = (await stat(target).catch(() => undefined))?.mode;
  const draft = join(dirname(target), `.${basename(target).slice(0, 100)}.${randomUUID()}`);
  try {
    const handle = await open(draft, 'wx', mode);
    try {
      await handle.writeFile(bytes);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true });
    throw fileError(`write ${quote(file)}`, error);
  }
}
