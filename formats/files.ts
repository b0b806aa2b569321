import { readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { codeOf, InputError, messageOf } from './errors.js';

const causes: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EEXIST: 'a file is in the way',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
};

/** Runs a file operation on a path that the user named, so that a failure reads "Cannot <action>: <cause>." */
export function withUserPath<T>(action: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`Cannot ${action}: ${causes[codeOf(error)] ?? messageOf(error)}.`);
  }
}

export function readUserFile(path: string, what = 'file'): Buffer {
  return withUserPath(`read the ${what} ${path}`, () => readFileSync(path));
}

/** The file itself, or the files below a folder that have one of the extensions (in any case), sorted. */
export function filesUnder(path: string, extensions: readonly string[]): string[] {
  return withUserPath(`read ${path}`, () => {
    if (!statSync(path).isDirectory()) return [path];
    return readdirSync(path, { recursive: true, encoding: 'utf8' })
      .filter((name) => extensions.includes(extname(name).toLowerCase()))
      .map((name) => join(path, name))
      .filter((file) => !statSync(file, { throwIfNoEntry: false })?.isDirectory())
      .sort();
  });
}

/** Writes a file so that a reader sees all of it or none. */
export function writeAtomically(path: string, content: string, mode?: number): void {
  const draft = `${path}.${process.pid}.tmp`;
  writeFileSync(draft, content, { mode });
  renameSync(draft, path);
}
