import { createPublicKey } from 'node:crypto';
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { isAbsolute, join, posix } from 'node:path';
import { InputError } from '../../formats/errors.js';
import { readUserFile, withUserPath } from '../../formats/files.js';
import type { Results } from '../results.js';
import { readStored, storedText } from '../stored.js';
import { entriesIn, isStatement, SIGNATURE, STATEMENT, type Entry } from './folder.js';
import { fingerprintOf, sha256, signatureRecord, signerOf, type Signature } from './signature.js';
import type { Statement } from './statement.js';

export interface VerifyOptions {
  /** The signer that is expected: a PEM file with the key or its certificate, or a `sha256:` fingerprint. */
  key?: string;
}

export interface Verification {
  format: 1;
  intact: boolean;
  problems: string[];
  /** Files that an earlier release wrote beside its statement and left out of it. Nothing is known about them. */
  uncovered: string[];
  /** The fingerprint of the key whose signature holds. */
  signer?: string;
  statement?: Statement;
}

function pinnedFingerprint(key: string): string {
  if (/^sha256:[\da-f]{64}$/i.test(key)) return key.toLowerCase();
  const pem = readUserFile(key, "signer's key");
  try {
    return fingerprintOf(createPublicKey(pem));
  } catch {
    throw new InputError(`${key} holds no public key or certificate in PEM.`);
  }
}

/** The statement comes from someone else, so it is not allowed to name a file outside its folder. */
function fileProblem(folder: string, path: string, digest: string): string[] {
  if (isAbsolute(path) || path.split(/[/\\]/).includes('..')) return [`${path} lies outside the folder`];
  if (!lstatSync(join(folder, path), { throwIfNoEntry: false })?.isFile()) return [`${path} is missing`];
  return sha256(readFileSync(join(folder, path))) === digest ? [] : [`${path} was changed`];
}

const SHARD = /^shard-\d+-of-\d+\.(json|zip)$/;
const HISTORY = /^allure-history\.jsonl$/;
const SHARD_REPORT =
  /^(report\.html|(results|statement)\.json|statement\.sig|junit\.xml|summary\.md|badge\.svg|run\.har|allure\/index\.html|evidence\/[\w-]+\/[\w.-]+\/[\w-]+\.txt)$/;

/** Release 0.1.0 did not cover the trend's history, a shard's own files, or the shards below a merged report. */
function leftOutByRelease(paths: readonly string[], { shard, missingShards }: Partial<Results>): string[] {
  const shardFolders = missingShards
    ? paths.filter((path) => SHARD.test(posix.basename(path))).map((path) => path.replace(/[^/]*$/, ''))
    : [];
  const isOfShard = (path: string, folder: string): boolean =>
    path.startsWith(folder) &&
    (folder ? [SHARD, HISTORY, SHARD_REPORT] : [SHARD]).some((name) => name.test(path.slice(folder.length)));
  const folders = [...new Set([...shardFolders, ...(shard ? [''] : [])])];
  return paths.filter((path) => HISTORY.test(path) || folders.some((folder) => isOfShard(path, folder)));
}

function contentOf(
  folder: string,
  entries: readonly Entry[],
  statement: Statement,
): Pick<Verification, 'problems' | 'uncovered'> {
  const { evidence, verdict, claim, wholeFolder } = statement;
  const problems = [
    ...Object.entries(evidence).flatMap(([path, digest]) => fileProblem(folder, path, digest)),
    ...('results.json' in evidence ? [] : [`${STATEMENT} does not cover results.json`]),
  ];
  const results =
    problems.length === 0 &&
    readStored<Results>(join(folder, 'results.json'), 'results file', (each) => each.claim instanceof Object);
  if (results && (results.verdict !== verdict || results.claim.conformant !== claim.conformant))
    problems.push(`${STATEMENT} disagrees with results.json`);

  const others = entries.map(({ path }) => path).filter((path) => !isStatement(path) && !Object.hasOwn(evidence, path));
  const uncovered = wholeFolder === undefined ? leftOutByRelease(others, results || {}) : [];
  for (const path of others.filter((each) => !uncovered.includes(each))) {
    const isCertain = wholeFolder === true || path.startsWith('evidence/');
    problems.push(`${path} was added${isCertain ? '' : ', or the statement never covered it'}`);
  }
  return { problems, uncovered };
}

/** Nothing signs the signature's own file, so it must be exactly what the signer wrote. */
function signerIn(folder: string, problems: string[]): string | undefined {
  const file = join(folder, SIGNATURE);
  const signature = readStored<Signature>(file, 'signature', () => true);
  const key = signerOf(readFileSync(join(folder, STATEMENT)), signature);
  if (
    key &&
    readFileSync(file, 'utf8') !== storedText(signatureRecord(key, Buffer.from(signature.signature, 'base64')))
  )
    problems.push(`${SIGNATURE} was changed`);
  return key && fingerprintOf(key);
}

/** Checks that a report folder is as its statement describes it, and who signed that. */
export function verify(folder: string, { key }: VerifyOptions = {}): Verification {
  const pinned = key === undefined ? undefined : pinnedFingerprint(key);
  if (!existsSync(folder)) throw new InputError(`There is no folder ${folder}.`);
  const verification: Verification = { format: 1, intact: false, problems: [], uncovered: [] };
  const { problems } = verification;
  try {
    const entries = withUserPath(`read ${folder}`, () => [...entriesIn(folder)]);
    // Before anything is read: a link may lead anywhere, and a pipe never ends.
    const odd = entries.filter(({ isFile }) => !isFile).map(({ path }) => `${path} is a link or a special file`);
    if (odd.length > 0) return { ...verification, problems: odd };
    const fits = ({ evidence, claim }: Partial<Statement>): boolean =>
      evidence instanceof Object && claim instanceof Object;
    const statement = (verification.statement = readStored<Statement>(join(folder, STATEMENT), 'statement', fits));
    const content = contentOf(folder, entries, statement);
    problems.push(...content.problems);
    verification.uncovered = content.uncovered;
    if (statement.signer !== undefined || existsSync(join(folder, SIGNATURE))) {
      verification.signer = signerIn(folder, problems);
      if (!verification.signer) problems.push(`the signature does not match ${STATEMENT}`);
      else if (verification.signer !== statement.signer)
        problems.push(`it is signed by another key than ${STATEMENT} names`);
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.push(error.message.replace(/\.$/, ''));
  }
  if (pinned && verification.signer !== pinned) problems.push(`it is not signed by the expected key, ${pinned}`);
  return { ...verification, intact: problems.length === 0 };
}
