/** Chooses the files whose digests go into a statement. */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { messageOf } from '../../formats/errors.js';
import { entriesIn, isStatement } from './folder.js';
import { sha256 } from './signature.js';

/** `--out` may name a folder that holds a whole project, which is not ours to read. */
const MOST_OTHER_FILES = 1000;
const MOST_OTHER_BYTES = 2 ** 30;

export interface Coverage {
  digests: Record<string, string>;
  /** Why some of the folder is left out. */
  gap?: string;
}

type Digest = [path: string, digest: string];

const digestOf = (out: string, path: string): Digest => [path, sha256(readFileSync(join(out, path)))];

/** Throws when one of them cannot be covered. Evidence, such as that of merged shards, counts towards no limit. */
function otherFiles(out: string, own: ReadonlySet<string>): Digest[] {
  const paths: string[] = [];
  let [files, bytes] = [0, 0];
  for (const { path, isFile } of entriesIn(out)) {
    if (own.has(path) || isStatement(path)) continue;
    if (!isFile) throw new Error(`${path} is not a plain file`);
    paths.push(path);
    if (/(^|\/)evidence\//.test(path)) continue;
    bytes += statSync(join(out, path)).size;
    if (++files > MOST_OTHER_FILES || bytes > MOST_OTHER_BYTES) throw new Error('it holds too much else');
  }
  return paths.map((path) => digestOf(out, path));
}

/** Every file in the folder if it can, and otherwise the reports and the evidence. */
export function coverageOf(out: string, reports: readonly string[]): Coverage {
  const evidence = existsSync(join(out, 'evidence')) ? [...entriesIn(out, 'evidence/')] : [];
  const own = new Set([
    ...reports.map((file) => relative(out, file).split(sep).join('/')),
    ...evidence.filter(({ isFile }) => isFile).map(({ path }) => path),
  ]);
  const digests = [...own].map((path) => digestOf(out, path));
  let gap: string | undefined;
  try {
    digests.push(...otherFiles(out, own));
  } catch (error) {
    gap = messageOf(error);
  }
  return { digests: Object.fromEntries(digests.sort(([a], [b]) => (a < b ? -1 : 1))), gap };
}
