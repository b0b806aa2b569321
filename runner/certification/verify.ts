import { createPublicKey } from 'node:crypto';
import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { InputError } from '../../formats/errors.js';
import { readUserFile } from '../../formats/files.js';
import { readStored } from '../stored.js';
import { fingerprintOf, sha256, signerOf, type Signature } from './signature.js';
import { evidenceFiles, SIGNATURE, STATEMENT, type Statement } from './statement.js';

export interface VerifyOptions {
  /** The signer that is expected: a PEM file with the key or its certificate, or a `sha256:` fingerprint. */
  key?: string;
}

export interface Verification {
  format: 1;
  intact: boolean;
  problems: string[];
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

function contentProblems(folder: string, { evidence, verdict, claim }: Statement): string[] {
  const problems = [
    ...Object.entries(evidence).flatMap(([path, digest]) => fileProblem(folder, path, digest)),
    ...evidenceFiles(folder).flatMap((path) => (Object.hasOwn(evidence, path) ? [] : `${path} was added`)),
    ...('results.json' in evidence ? [] : [`${STATEMENT} does not cover results.json`]),
  ];
  if (problems.length > 0) return problems;
  const results = readStored<Pick<Statement, 'verdict' | 'claim'>>(
    join(folder, 'results.json'),
    'results file',
    () => true,
  );
  return results.verdict === verdict && results.claim.conformant === claim.conformant
    ? []
    : [`${STATEMENT} disagrees with results.json`];
}

function signerIn(folder: string): string | undefined {
  const signature = readStored<Signature>(join(folder, SIGNATURE), 'signature', () => true);
  const key = signerOf(readFileSync(join(folder, STATEMENT)), signature);
  return key && fingerprintOf(key);
}

/** Checks that a report folder is as its statement describes it, and who signed that. */
export function verify(folder: string, { key }: VerifyOptions = {}): Verification {
  const pinned = key === undefined ? undefined : pinnedFingerprint(key);
  if (!existsSync(folder)) throw new InputError(`There is no folder ${folder}.`);
  const verification: Verification = { format: 1, intact: false, problems: [] };
  const { problems } = verification;
  try {
    const fits = ({ evidence, claim }: Partial<Statement>): boolean =>
      evidence instanceof Object && claim instanceof Object;
    const statement = (verification.statement = readStored<Statement>(join(folder, STATEMENT), 'statement', fits));
    problems.push(...contentProblems(folder, statement));
    if (statement.signer !== undefined || existsSync(join(folder, SIGNATURE))) {
      verification.signer = signerIn(folder);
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
