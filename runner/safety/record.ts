/** The folders `OUT/cleanup/RUN/`: one for each run that is under way, or that has left something which can be removed. */
import { existsSync, mkdirSync, readdirSync, rmdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { codeOf, InputError, messageOf } from '../../formats/errors.js';
import { withUserPath, writeAtomically } from '../../formats/files.js';
import { plural } from '../../formats/text.js';
import { withoutUrlSecrets } from '../../formats/url-secrets.js';
import { readEntries, type Entry } from '../../suites/harness/record.js';
import type { Config, TargetSettings } from '../config/file.js';
import { readStored, storedText } from '../stored.js';
import type { Subject } from '../subject.js';

/** A target without its secrets. */
export interface RecordedTarget extends Pick<TargetSettings, 'entityId' | 'tls'> {
  url: string;
  /** What the configuration said, where `--target` overrode it. */
  configuredUrl?: string;
  /** The folder of a user's own suite, which has its removers. */
  folder?: string;
}

/** The file `run.json`. */
export interface RecordHeader {
  format: 1;
  runId: string;
  /** The path of the run's configuration file. */
  config?: string;
  targets: Record<string, RecordedTarget | undefined>;
}

const FOLDER = 'cleanup';
const HEADER = 'run.json';
/** A living run touches its header this often. Unlike a process id, that also works between containers. */
const HEARTBEAT_MS = 500;
/** By then the workers and hooks of a killed run have stopped too. */
const SILENCE_MS = 3000;

export const withoutLogin = (url: string | undefined): string | undefined => url && withoutUrlSecrets(url);

export function recordFolders(out: string): string[] {
  const root = join(out, FOLDER);
  const names = existsSync(root) && statSync(root).isDirectory() ? readdirSync(root).sort() : [];
  return names.map((name) => join(root, name)).filter((folder) => existsSync(join(folder, HEADER)));
}

export function readHeader(folder: string): RecordHeader {
  const fits = ({ runId, targets }: Partial<RecordHeader>): boolean =>
    typeof runId === 'string' && !!targets && Object.values(targets).every((each) => typeof each?.url === 'string');
  return readStored<RecordHeader>(join(folder, HEADER), 'clean-up record', fits);
}

/** Touches a record's header until the function that it returns is called, to show that the record is in use. */
function keepAlive(folder: string): () => void {
  const stamp = (time: number): void => {
    try {
      utimesSync(join(folder, HEADER), new Date(time), new Date(time));
    } catch {
      // The folder is gone. The next entry that is written reports that.
    }
  };
  stamp(Date.now());
  const heartbeat = setInterval(() => stamp(Date.now()), HEARTBEAT_MS).unref();
  return () => {
    clearInterval(heartbeat);
    stamp(Date.now() - SILENCE_MS);
  };
}

/**
 * Takes a record over once its last user has been silent for long enough, and returns what gives it up again. It returns
 * nothing while a run, or another `clean`, is at work on it.
 */
export async function takeOver(folder: string): Promise<(() => void) | undefined> {
  const lastBeat = (): number | undefined => statSync(join(folder, HEADER), { throwIfNoEntry: false })?.mtimeMs;
  const before = lastBeat() ?? 0;
  await pause(Math.min(SILENCE_MS, Math.max(0, before + SILENCE_MS - Date.now())));
  if (lastBeat() !== before) return undefined;
  // Of two that have waited out the same silence, only one can create this file.
  const claim = join(folder, `${before}.claim`);
  try {
    writeFileSync(claim, '', { flag: 'wx' });
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return undefined;
    throw new InputError(`Cannot write to ${folder}: ${messageOf(error)}`);
  }
  return keepAlive(folder);
}

/** Deletes a record that has nothing removable left in it. */
export function discardIfFinished(folder: string): void {
  const { entries, damaged } = readEntries(folder);
  if (damaged.length > 0 || entries.some(({ lasting }) => lasting === undefined)) return;
  rmSync(folder, { recursive: true });
  try {
    rmdirSync(join(folder, '..'));
  } catch {
    // Another record is in it.
  }
}

/** A line for each run into this folder that has left something to remove. */
export function unfinishedRuns(out: string): string[] {
  return recordFolders(out).flatMap((folder) => {
    const { entries, damaged } = readEntries(folder);
    const count = entries.filter(({ lasting }) => lasting === undefined).length + damaged.length;
    return count > 0 ? [`${folder} lists ${plural(count, 'thing')} that may still be on the target.`] : [];
  });
}

/** The record of a run that is under way. */
export class RunRecord {
  readonly folder: string;
  private readonly release: () => void;

  constructor(out: string, runId: string, subjects: readonly Subject[], config?: Config, configFile?: string) {
    const targets = subjects.map(({ suite, target: { url, entityId, tls = {} } }) => {
      const configuredUrl = withoutLogin(config?.targets[suite.id]?.url);
      const files = { ca: tls.ca, cert: tls.cert, key: tls.key, pfx: tls.pfx };
      return [suite.id, { url, configuredUrl, folder: suite.ownPath && suite.folder, entityId, tls: files }] as const;
    });
    const file = configFile && resolve(configFile);
    const header: RecordHeader = { format: 1, runId, config: file, targets: Object.fromEntries(targets) };
    // A repeated seed gives the same id again.
    this.folder = resolve(out, FOLDER, `${new Date().toISOString().replace(/\D/g, '')}-${runId}`);
    withUserPath(`write the clean-up record in ${out}`, () => {
      mkdirSync(this.folder, { recursive: true });
      writeAtomically(join(this.folder, HEADER), storedText(header));
    });
    this.release = keepAlive(this.folder);
  }

  /** What is on the target now. */
  entries(): Entry[] {
    return existsSync(this.folder) ? readEntries(this.folder).entries : [];
  }

  /** The record stays only if something is left for `clean` to remove. A second call does no harm. */
  close(): void {
    this.release();
    if (existsSync(this.folder)) discardIfFinished(this.folder);
  }
}
