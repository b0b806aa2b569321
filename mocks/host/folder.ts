import { existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import Database from 'libsql';
import { codeOf, InputError } from '../../formats/errors.js';
import { withUserPath } from '../../formats/files.js';

const LOCK_FILE = 'mock.lock';

export interface HeldFolder {
  path: string;
  /** Lets another mock have it. A temporary folder is removed. */
  release(): void;
  /** The same for a mock that could not open its store, and so leaves the folder as it found it. */
  abandon(): void;
}

/** SQLite's lock on an empty file, which the system lifts however the process ends. Nothing is written to it. */
function lock(folder: string): Database.Database {
  const database = new Database(join(folder, LOCK_FILE));
  try {
    database.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    return database;
  } catch (error) {
    database.close();
    if (codeOf(error) !== 'SQLITE_BUSY') throw error;
    throw new InputError(
      `Cannot use ${folder} as the data folder: another mock is using it. Give each mock a folder of its own.`,
    );
  }
}

/** Takes the data folder, or a temporary one, for one mock alone: mocks of all kinds write files of the same names. */
export function holdFolder(data: string | undefined, temporaryIn = tmpdir()): HeldFolder {
  const path = data === undefined ? mkdtempSync(join(temporaryIn, 'plumbline-mock-')) : resolve(data);
  const wasUsed = existsSync(join(path, LOCK_FILE));
  const held = withUserPath(`use ${data ?? path} as the data folder`, () => {
    mkdirSync(data ?? path, { recursive: true });
    return lock(path);
  });
  const release = (): void => {
    if (held.open) held.close();
    if (data === undefined) rmSync(path, { recursive: true, force: true });
  };
  return {
    path,
    release,
    abandon() {
      release();
      if (!wasUsed) rmSync(join(path, LOCK_FILE), { force: true });
    },
  };
}
