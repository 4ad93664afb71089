import { randomUUID } from 'node:crypto';
import { constants, createReadStream, type Stats } from 'node:fs';
import { access, open, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { NetplanError, quote } from '@netplan/graph/internal/core';
import { FILE_LIMITS } from '@netplan/io';
import type { Terminal } from './terminal';

export const STANDARD_INPUT = '-';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'the name is too long',
  EBUSY: 'another program has it open',
};

function fileError(action: string, error: unknown): NetplanError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new NetplanError({ code: 'unreadable-file', message: `Cannot ${action}: ${CAUSES[code] ?? message}.` });
}

function refuseOversize(bytes: number): void {
  if (bytes <= FILE_LIMITS.bytes) return;
  const message = `The file is larger than ${FILE_LIMITS.bytes / 2 ** 20} MiB, which is the most that can be read.`;
  throw new NetplanError({ code: 'too-large', message });
}

/** A pipe does not tell its size, and need not end. */
async function readStream(stream: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    refuseOversize(size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function readBytes(file: string, terminal: Terminal): Promise<Uint8Array> {
  try {
    if (file === STANDARD_INPUT) return await readStream(terminal.openInput());
    const stats = await stat(file);
    refuseOversize(stats.size);
    return await (stats.isFile() ? readFile(file) : readStream(createReadStream(file)));
  } catch (error) {
    throw error instanceof NetplanError ? error : fileError('read it', error);
  }
}

/** For the title of a report. */
export function shortName(file: string): string {
  return file === STANDARD_INPUT ? 'Standard input' : basename(file);
}

const statIfAny = (file: string): Promise<Stats | undefined> => stat(file).catch(() => undefined);

/** Whether two names lead to one file that exists, by whatever links. */
export async function isSameFile(first: string, second: string): Promise<boolean> {
  const [a, b] = await Promise.all([first, second].map((file) => realpath(file).catch(() => undefined)));
  return a !== undefined && a === b;
}

/** Throws unless `writeWhole` may replace or create this file. Its renaming would pass over a read-only one. */
export async function checkWritable(file: string): Promise<void> {
  try {
    const stats = await statIfAny(file);
    if (stats?.isFile() === false) throw new Error(stats.isDirectory() ? CAUSES.EISDIR : 'it is not an ordinary file');
    if (stats !== undefined) await access(file, constants.W_OK);
    await access(`${dirname(stats === undefined ? file : await realpath(file))}/`, constants.W_OK);
  } catch (error) {
    throw fileError(`write ${quote(file)}`, error);
  }
}

/** Writes beside the file and renames, so that the file is there whole or stays as it was. */
export async function writeWhole(file: string, bytes: Uint8Array): Promise<void> {
  const target = await realpath(file).catch(() => file);
  const mode = (await statIfAny(target))?.mode;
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
