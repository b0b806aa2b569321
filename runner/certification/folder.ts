/** The files of a report folder, and which of them a statement covers. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

export const STATEMENT = 'statement.json';
export const SIGNATURE = 'statement.sig';

export interface Entry {
  /** With forward slashes, from the folder. */
  path: string;
  /** False for a link, a pipe or a device. */
  isFile: boolean;
}

/** Everything below the folder but its subfolders themselves. No link is followed. */
export function* entriesIn(folder: string, prefix = ''): Generator<Entry> {
  for (const entry of readdirSync(join(folder, prefix), { withFileTypes: true })) {
    const path = `${prefix}${entry.name}`;
    if (entry.isDirectory()) yield* entriesIn(folder, `${path}/`);
    else yield { path, isFile: entry.isFile() };
  }
}

/** The two files that cannot hold their own digests. */
export const isStatement = (path: string): boolean => path === STATEMENT || path === SIGNATURE;
