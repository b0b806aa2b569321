import type { VariantInfo } from '../../mocks/host/views.js';
import type { VariantSelection } from '../../mocks/host/selection.js';
import type { Outcome } from '../../suites/harness/outcome.js';
import type { Check, Suite } from '../../suites/harness/suite.js';
import { loadMock } from '../catalogue.js';
import { tryGateways, type GatewayProof } from './gateways.js';
import { HOLLOW_SERVERS, tryHollow } from './hollow.js';
import { runTrial } from './trial.js';

export interface Experiment extends VariantSelection {
  checks: readonly Check[];
  profile?: string;
  readOnly?: boolean;
  /** Gives a fault the usual deadline, in place of a short one. */
  patient?: boolean;
}

/** What a suite is proved against: a reference implementation, its variants, and some that implement nothing. */
export interface Bench {
  reference: 'mock' | 'client';
  profiles: readonly string[];
  variants: readonly VariantInfo[];
  trial(experiment: Experiment): Promise<Outcome[]>;
  /** Each returns its complaints. */
  hollows: Record<string, (checks: readonly Check[]) => Promise<string[]>>;
  /** Puts the reference behind gateways that close a route or limit the rate. Only a server has them. */
  gateways?: (checks: readonly Check[]) => Promise<GatewayProof>;
}

/** The mock shows an effect at once, so a fault that hides one needs no long wait. */
const FAULT_DEADLINE_MS = 400;

export async function serverBench(suite: Suite): Promise<Bench> {
  const mock = await loadMock(suite.mock);
  return {
    reference: 'mock',
    profiles: suite.profiles,
    variants: await mock.variants(),
    trial({ checks, readOnly, patient, ...options }) {
      const target = options.faults && !patient ? { timeouts: { deadlineMs: FAULT_DEADLINE_MS } } : undefined;
      return runTrial({ suite, checks, readOnly, mock: options, target });
    },
    gateways: (checks) => tryGateways(suite, checks),
    hollows: Object.fromEntries(
      Object.keys(HOLLOW_SERVERS).map((name) => [`${name} server`, (checks) => tryHollow(suite, checks, name)]),
    ),
  };
}
