/** What a shard leaves for `plumbline report`: its ledger, and Playwright's blob report beside it. */
import { copyFileSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../formats/errors.js';
import { filesUnder, withUserPath, writeAtomically } from '../formats/files.js';
import { packageVersion } from '../schemas/index.js';
import type { Ledger } from './ledger.js';
import type { Shard } from './shard.js';
import { readStored, storedText } from './stored.js';

export interface StoredShard {
  ledger: Ledger & Required<Pick<Ledger, 'shard'>>;
  file: string;
  blob: string;
}

const SHARD_FILE = /^shard-(\d+)-of-(\d+)\.(json|zip)$/;

/** Shards of one run may share a folder, so a shard removes only its own files and those of another division. */
export function clearShards(out: string, shard: Shard | undefined): void {
  for (const name of readdirSync(out)) {
    const [, index, total] = SHARD_FILE.exec(name) ?? [];
    if (index && (Number(total) !== shard?.total || Number(index) === shard.index)) rmSync(join(out, name));
  }
}

export function saveShard(out: string, ledger: Ledger, { index, total }: Shard, blob: string): string[] {
  const [file, zip] = ['json', 'zip'].map((extension) => join(out, `shard-${index}-of-${total}.${extension}`)) as [
    string,
    string,
  ];
  withUserPath(`write the shard into ${out}`, () => {
    if (existsSync(blob)) copyFileSync(blob, zip);
    writeAtomically(file, storedText(ledger));
  });
  return [file, zip].filter((each) => existsSync(each));
}

/** What every shard of one run has in common. Each may have a target of its own. */
function runOf({ plumbline, shard, suites, selected, readOnly, targets }: Ledger): Record<string, unknown> {
  const profiles = targets.map(({ id, profile }) => [id, profile]);
  return {
    'the version of Plumbline': plumbline,
    'the number of shards': shard?.total,
    suites,
    '--only': selected,
    '--read-only': readOnly,
    profile: profiles,
  };
}

/** The shards below these folders, in order. They must belong to one run. */
export function findShards(folders: readonly string[]): [StoredShard, ...StoredShard[]] {
  const files = new Set(
    folders.flatMap((folder) => filesUnder(folder, ['.json'])).filter((file) => SHARD_FILE.test(basename(file))),
  );
  const shards = [...files].map((file) => {
    const ledger = readStored<StoredShard['ledger']>(
      file,
      'shard',
      ({ shard, targets }) => !!shard && Array.isArray(targets),
    );
    return { ledger, file, blob: file.replace(/json$/, 'zip') };
  });
  const [first, ...others] = shards.sort((a, b) => a.ledger.shard.index - b.ledger.shard.index);
  if (!first)
    throw new InputError(`There is no shard in ${folders.join(' or ')}. Make them with "plumbline run --shard I/N".`);
  if (first.ledger.plumbline !== packageVersion) {
    throw new InputError(`${first.file} is from Plumbline ${first.ledger.plumbline}. Merge it with that version.`);
  }
  for (const [position, { ledger, file }] of others.entries()) {
    const ours = runOf(first.ledger);
    const [differing] =
      Object.entries(runOf(ledger)).find(([key, value]) => JSON.stringify(value) !== JSON.stringify(ours[key])) ?? [];
    if (differing)
      throw new InputError(`${first.file} and ${file} are not shards of one run: they differ in ${differing}.`);
    if (ledger.shard.index === shards[position]?.ledger.shard.index)
      throw new InputError(`${shards[position].file} and ${file} are the same shard.`);
  }
  return [first, ...others];
}
