/** `plumbline clean`: removes what the runs that wrote to a report folder have left on their targets. */
import { existsSync, statSync } from 'node:fs';
import { InputError, messageOf } from '../../formats/errors.js';
import { Context } from '../../suites/harness/context.js';
import { privateFolder } from '../../suites/harness/guardian/index.js';
import { leftoverOf, type Leftover } from '../../suites/harness/leftover.js';
import { readEntries, type Entry } from '../../suites/harness/record.js';
import { removerOf } from '../../suites/harness/removers.js';
import { Session } from '../../suites/harness/session.js';
import type { Suite } from '../../suites/harness/suite.js';
import type { Target } from '../../suites/harness/target.js';
import { loadChecks, loadSuites } from '../catalogue.js';
import { readConfig, type Config, type TargetSettings } from '../config/file.js';
import { resolveTarget } from '../config/target.js';
import { mockHookOf } from '../mock-hook.js';
import { newRunId } from '../prepare.js';
import { discardIfFinished, readHeader, recordFolders, takeOver, withoutLogin, type RecordHeader } from './record.js';

export interface CleanOptions {
  /** The path of a configuration file, or its content. By default, the file that the run used. */
  config?: string | Config;
  /** Settings that override it, such as the credentials and the hook that the run was given as flags. */
  target?: TargetSettings;
  /** Starts no further removal. A hook that is running may finish, and the rest stays on the record. */
  signal?: AbortSignal;
}

export interface Cleaning {
  removed: string[];
  /** What is still there. All but the `unavoidable` stays on the record. */
  leftovers: Leftover[];
  exitCode: 0 | 1;
}

function configFor(header: RecordHeader, suites: string[], { config }: CleanOptions): Config | undefined {
  const source = config ?? (header.config && existsSync(header.config) ? header.config : undefined);
  return typeof source === 'string' ? readConfig(source, suites) : source;
}

/** The record decides where removals go. A configuration that was written for another target is refused. */
function targetFor(suite: Suite, header: RecordHeader, config: Config | undefined, flags: TargetSettings = {}): Target {
  const { url, configuredUrl, entityId, tls } = header.targets[suite.id] ?? {};
  const configured = config?.targets[suite.id];
  const settings = {
    ...configured,
    url: configured?.url ?? url,
    entityId: entityId ?? configured?.entityId,
    // The files that the run used, unless the service has moved.
    tls: flags.url === undefined ? { ...configured?.tls, ...tls } : (configured?.tls ?? tls),
  };
  const target = resolveTarget(suite, settings, flags);
  if (flags.url !== undefined || target.url === url) return target;
  // The run may have had --target, over this same configuration.
  if (configuredUrl === withoutLogin(configured?.url)) return resolveTarget(suite, { ...settings, url }, flags);
  throw new InputError(
    `The run ${header.runId} wrote to ${url}, but the configuration has ${target.url} for ${suite.id}. ` +
      'Give the configuration of that run, or --target if the service has moved.',
  );
}

/** Entries in a row that can be removed side by side form one batch. */
function batchesOf(entries: readonly Entry[]): Entry[][] {
  const batches: Entry[][] = [];
  for (const entry of entries) {
    const last = batches.at(-1);
    if (last && last[0]?.kind === entry.kind && removerOf(entry.kind ?? '')?.independent) last.push(entry);
    else batches.push([entry]);
  }
  return batches;
}

async function removeAll(
  suite: Suite,
  target: Target,
  entries: Entry[],
  runId: string,
  folder: string,
  signal?: AbortSignal,
): Promise<Leftover[]> {
  const profile = entries.findLast((entry) => entry.profile)?.profile ?? target.profile;
  // A seed of its own, so that what a removal creates, such as a cancellation, takes no name that the run used.
  const settings = { runId, seed: newRunId(), target: { ...target, profile, reversibleOnly: false }, readOnly: false };
  const scratch = privateFolder('clean');
  const session = new Session({
    hook: mockHookOf(target),
    ...settings,
    sharedFolder: scratch.path,
    isHalted: () => signal?.aborted ?? false,
    record: { folder, suite: suite.id },
  });
  const context = new Context(session, `${suite.id}/clean`);
  const unknown: Leftover[] = [];
  for (const batch of batchesOf(entries)) {
    const remover = removerOf(batch[0]?.kind ?? '');
    if (remover) context.cleanup.resume(remover, batch);
    else unknown.push(...batch.map((entry) => leftoverOf(entry, `only a later Plumbline can remove a ${entry.kind}`)));
  }
  const leftovers = await context.close();
  await session.close();
  scratch.remove();
  return [...unknown, ...leftovers.filter(({ unavoidable }) => !unavoidable)];
}

async function cleanRun(folder: string, options: CleanOptions): Promise<Omit<Cleaning, 'exitCode'>> {
  const header = readHeader(folder);
  const { entries, damaged } = readEntries(folder);
  const removable = entries.filter(({ lasting }) => lasting === undefined);
  const leftovers = damaged.map((place) => ({
    what: `whatever ${place} names`,
    reason: 'that line cannot be read: look for the thing yourself, then delete the line',
  }));
  const ids = [...new Set(removable.map(({ suite }) => suite))];
  const suites = ids.length > 0 ? await loadSuites(ids.map((id) => header.targets[id]?.folder ?? id)) : [];
  const config = ids.length > 0 ? configFor(header, ids, options) : undefined;
  const work = suites.map((suite) => ({ suite, target: targetFor(suite, header, config, options.target) }));
  await loadChecks(suites);
  // The suite with the newest entry goes first, since that may be a clock which the others' removals depend on.
  const newest = ({ suite }: { suite: Suite }): number => removable.findLastIndex((each) => each.suite === suite.id);
  for (const { suite, target } of work.sort((a, b) => newest(b) - newest(a))) {
    const own = removable.filter((entry) => entry.suite === suite.id);
    leftovers.push(...(await removeAll(suite, target, own, header.runId, folder, options.signal)));
  }
  const staying = readEntries(folder).entries;
  const stayingIds = new Set(staying.map(({ id }) => id));
  discardIfFinished(folder);
  return {
    removed: removable.filter(({ id }) => !stayingIds.has(id)).map(({ what }) => what),
    leftovers: [...leftovers, ...staying.filter(({ lasting }) => lasting).map((entry) => leftoverOf(entry, ''))],
  };
}

/** Safe to repeat. It rejects with an `InputError` when no record could even be tried. */
export async function clean(out: string, options: CleanOptions = {}): Promise<Cleaning> {
  if (!statSync(out, { throwIfNoEntry: false })?.isDirectory())
    throw new InputError(`${out} is not a folder. Name the report folder of a run (its --out).`);
  const folders = recordFolders(out).reverse();
  const cleaning: Cleaning = { removed: [], leftovers: [], exitCode: 0 };
  const refusals: InputError[] = [];
  for (const folder of folders) {
    try {
      const release = await takeOver(folder);
      if (!release) throw new InputError(`The run of ${folder}, or another clean, is still going. Stop it first.`);
      const { removed, leftovers } = await cleanRun(folder, options).finally(release);
      cleaning.removed.push(...removed);
      cleaning.leftovers.push(...leftovers);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refusals.push(error);
      cleaning.leftovers.push({ what: `all that ${folder} lists`, reason: messageOf(error) });
    }
  }
  if (refusals[0] && refusals.length === folders.length) throw refusals[0];
  return { ...cleaning, exitCode: cleaning.leftovers.every(({ unavoidable }) => unavoidable) ? 0 : 1 };
}
