import { isUrlLike, withoutUrlSecrets } from '../formats/url-secrets.js';
import type { Leftover } from '../suites/harness/leftover.js';
import type { Plan } from '../suites/harness/playwright/plan.js';
import type { Identity, Target } from '../suites/harness/target.js';
import { REDACTED, Redactor } from '../suites/harness/transport/redactor.js';
import { isSecretKey } from '../suites/harness/transport/secrets.js';
import type { Product } from './product.js';
import type { Shard } from './shard.js';
import type { Subject } from './subject.js';

export interface TargetRecord {
  id: string;
  target: string;
  profile: string;
  notes: string[];
  /** The settings in force, with no credential. */
  configuration: object;
}

/** What the ledger and the results both say of a run. */
export interface RunFacts {
  plumbline: string;
  runId: string;
  seed: string;
  startedAt: string;
  durationMs: number;
  readOnly: boolean;
  interrupted: boolean;
  /** For one shard of a run, with the selected checks that other shards have. */
  shard?: Shard & { elsewhere: string[] };
  /** For a merged run. */
  missingShards?: number[];
}

/** All that the reports need to know of a run besides its checks' outcomes. A shard stores one. */
export interface Ledger extends RunFacts {
  format: 1;
  subject: Product;
  /** The suites that were named, and the checks that were selected from them. */
  suites: string[];
  selected: string[];
  targets: TargetRecord[];
  /** Those of the probes. */
  leftovers: Leftover[];
}

const OWN_SUITE = "This is the user's own suite, and not part of Plumbline.";

function hiddenIdentity({ headers = {}, entityId, tls = {} }: Identity): Identity {
  const hidden = Object.fromEntries(Object.keys(headers).map((name) => [name, REDACTED]));
  return { headers: hidden, entityId, tls: { ...tls, passphrase: tls.passphrase && REDACTED } };
}

/** A hook's arguments and a proxy's login may be secrets that we cannot recognise, so they are left out whole. */
function hiddenTarget(target: Target): object {
  const { accounts, hook, proxy, controlFile, ...rest } = target;
  const redactor = new Redactor(target);
  const shown = {
    ...rest,
    ...hiddenIdentity(target),
    accounts: Object.fromEntries(
      Object.entries(accounts).map(([name, account]) => [name, hiddenIdentity(account ?? {})]),
    ),
    hook: hook && REDACTED,
    proxy: proxy && new URL(proxy).origin,
  };
  const hide = (key: string, value: unknown): unknown => {
    if (typeof value !== 'string') return value;
    return isSecretKey(key) ? REDACTED : redactor.text(isUrlLike(value) ? withoutUrlSecrets(value) : value);
  };
  return JSON.parse(JSON.stringify(shown, hide)) as object;
}

export function targetRecords(subjects: readonly Subject[], plan: Plan): TargetRecord[] {
  return subjects.map(({ suite, target }) => {
    const findings = plan[suite.id]?.findings;
    const profile = findings?.profile ?? target.profile ?? suite.profiles[0];
    return {
      id: suite.id,
      target: target.url,
      profile,
      notes: [...(suite.ownPath ? [OWN_SUITE] : []), ...(findings?.notes ?? [])],
      configuration: hiddenTarget(target),
    };
  });
}
