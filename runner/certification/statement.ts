import { createPublicKey, type KeyObject } from 'node:crypto';
import { join } from 'node:path';
import { withUserPath, writeAtomically } from '../../formats/files.js';
import type { Suite } from '../../suites/harness/suite.js';
import type { Ledger } from '../ledger.js';
import type { Product } from '../product.js';
import type { Claim, Results } from '../results.js';
import { storedText } from '../stored.js';
import { coverageOf } from './coverage.js';
import { SIGNATURE, STATEMENT } from './folder.js';
import { fingerprintOf, sha256, signatureOf } from './signature.js';

const CAVEAT =
  'A signature shows who made this claim and that nothing was changed since. It does not show that the claim is true.';

/** The content of statement.json. */
export interface Statement extends Product, Pick<Results, 'verdict' | 'standIns' | 'seed' | 'startedAt'> {
  format: 1;
  claim: Claim;
  caveat: string;
  /** The fingerprint of the key that signed it. */
  signer?: string;
  plumbline: { version: string; requirementsDigest: string };
  specifications: {
    suite: string;
    edition: string;
    /** The user wrote this suite. */
    own?: true;
    profile: string;
    target: string;
    notes: string[];
    configuration: object;
  }[];
  requirements: { id: string; level: string; status: string }[];
  /** `evidence` has every file that was in the folder. Otherwise it has only the reports and what is below evidence/. */
  wholeFolder?: boolean;
  /** The SHA-256 of each file, by its path in the folder. */
  evidence: Record<string, string>;
}

interface Sources {
  results: Results;
  ledger: Ledger;
  suites: readonly Suite[];
  reports: readonly string[];
}

/** Changes whenever a requirement, or which checks verify it, does. */
async function requirementsDigest(suites: readonly Suite[]): Promise<string> {
  const parts = [];
  for (const suite of suites.toSorted((a, b) => a.id.localeCompare(b.id, 'en'))) {
    const checks = (await suite.checks()).map(({ id, requirements }) =>
      [id, ...requirements.map((each) => each.id)].join(' '),
    );
    parts.push(suite.requirements, checks.sort());
  }
  return `sha256:${sha256(JSON.stringify(parts))}`;
}

/** Written last, because it holds the digests of all the rest. */
export async function writeStatement(
  out: string,
  { results, ledger, suites, reports }: Sources,
  key?: KeyObject,
): Promise<{ files: string[]; warnings: string[] }> {
  const { digests, gap } = coverageOf(out, reports);
  const statement: Statement = {
    format: 1,
    ...results.subject,
    verdict: results.verdict,
    claim: results.claim,
    standIns: results.standIns,
    caveat: CAVEAT,
    signer: key && fingerprintOf(createPublicKey(key)),
    startedAt: results.startedAt,
    seed: results.seed,
    plumbline: { version: results.plumbline, requirementsDigest: await requirementsDigest(suites) },
    specifications: ledger.targets.map(({ id, profile, target, notes, configuration }) => {
      return {
        suite: id,
        edition: suites.find((suite) => suite.id === id)?.title ?? '',
        own: results.suites.find((suite) => suite.id === id)?.own,
        profile,
        target,
        notes,
        configuration,
      };
    }),
    requirements: results.requirements.map(({ id, level, status }) => ({ id, level, status })),
    wholeFolder: gap === undefined,
    evidence: digests,
  };
  const text = storedText(statement);
  const files = [
    [STATEMENT, text],
    ...(key ? [[SIGNATURE, storedText(signatureOf(text, key))] as const] : []),
  ] as const;
  withUserPath(`write the statement into ${out}`, () =>
    files.forEach(([name, content]) => writeAtomically(join(out, name), content)),
  );
  const warning = `The statement cannot cover all of ${out} (${gap}), so "verify" will object. Give --out a folder of its own.`;
  return { files: files.map(([name]) => join(out, name)), warnings: gap === undefined ? [] : [warning] };
}
