/** Credentials, TLS, signatures and certificates. */
import { generateKeyPairSync } from 'node:crypto';
import { DAY } from '../../../formats/time.js';
import { LOOPBACK_NAMES } from '../../host/certificates.js';
import { wasDialect, type Variant } from '../../host/variant.js';
import { status } from '../../host/responses.js';
import { ANY, fault, onDraft, onSignature, together, unlessRefused, type Alter } from '../alterations.js';
import { CONSUMERS } from '../reference/consumers.js';
import type { Endpoint } from '../reference/model.js';
import type { Reason } from '../reference/refusal.js';
import { SIGNER } from '../reference/signing.js';

/** Treats a caller that should be refused as the main consumer. */
const admits =
  (reason: Reason, only?: Endpoint): Alter =>
  (reference) => ({
    authenticate: (call) =>
      unlessRefused(
        () => reference.authenticate(call),
        (refusal) => {
          if (refusal.reason === reason && (only ?? call.endpoint) === call.endpoint) return CONSUMERS.main.name;
          throw refusal;
        },
      ),
  });

/** Tells a caller that should be refused that all is well. */
const answers204 =
  (reason: Reason, endpoint: Endpoint): Alter =>
  (reference) => ({
    refuse: (refusal, call) =>
      refusal.reason === reason && call.endpoint === endpoint ? status(204) : reference.refuse(refusal, call),
  });

const unguarded = (endpoint: Endpoint): Variant[] => [
  fault(
    `${endpoint}-answers-anonymous`,
    'auth.refuses-anonymous',
    `Answers a caller with no credentials at ${endpoint}/ with 204.`,
    answers204('no-credentials', endpoint),
  ),
  fault(
    `${endpoint}-checks-only-the-cookie`,
    'auth.whole-session',
    `Wants credentials with a session's cookie everywhere but at ${endpoint}/.`,
    together(admits('no-credentials', endpoint), admits('wrong-credentials', endpoint)),
  ),
];

const signerValid =
  (name: string, fromDay: number, toDay: number): Alter =>
  () => ({
    signer: (certificates) =>
      certificates.issue(name, {
        ...SIGNER,
        notBefore: Date.now() + fromDay * DAY,
        notAfter: Date.now() + toDay * DAY,
      }),
  });

export const securityFaults: Variant[] = [
  fault(
    'anonymous-is-served',
    'auth.refuses-anonymous',
    'Checks credentials only when some are sent.',
    admits('no-credentials'),
  ),
  fault(
    'anonymous-gets-warnings',
    'auth.refuses-anonymous',
    'Leaves warning/ open to callers with no credentials.',
    admits('no-credentials', 'warning'),
  ),
  fault(
    'any-credentials-are-accepted',
    'auth.refuses-wrong-credentials',
    'Checks only that credentials are there.',
    admits('wrong-credentials'),
  ),
  ...(['downstream', 'cack', 'pack'] as const).flatMap(unguarded),
  fault(
    'downstream-answers-impostors',
    'auth.refuses-wrong-credentials',
    'Answers a caller with wrong credentials at downstream/ with 204.',
    answers204('wrong-credentials', 'downstream'),
  ),
  wasDialect(
    fault('public-capabilities', 'auth.capabilities', 'Gives its capabilities to anyone.', (reference) => ({
      isPublic: (call) => call.endpoint === 'capabilities' || reference.isPublic(call),
    })),
  ),
  fault('no-tls', 'tls.used', 'Gives its consumers a plain HTTP address.', (_, live) => ({
    serveCleartext: (request) => live.serve(request),
    publicUrl: (url) => url.replace(/^https:/, 'http:'),
  })),
  fault(
    'signature-is-empty',
    'NF001.signature-fields',
    'Leaves digitalSignatureValue empty.',
    onSignature(() => ''),
  ),
  fault(
    'signature-algorithm-is-missing',
    'NF001.signature-fields',
    'Leaves out digitalSignatureReference.',
    onDraft(ANY, () => ({ signatureReference: undefined })),
  ),
  fault(
    'signed-with-another-key',
    'NF001.signature-verifies',
    'Signs with a key that is not the one in its certificate.',
    () => {
      const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-384' });
      return { signingKey: () => privateKey };
    },
  ),
  fault(
    'reformatted-after-signing',
    'NF001.signature-verifies',
    'Adds line breaks to a message once it is signed.',
    (reference) => ({
      sign: (xml) => reference.sign(xml).replaceAll('></', '>\n</'),
    }),
  ),
  fault(
    'signature-is-constant',
    'NF002.signature-varies',
    'Puts one signature value on every message.',
    (reference, live) => {
      let first: string | undefined;
      return onSignature((value) => (first ??= value))(reference, live);
    },
  ),
  fault(
    'certificate-has-expired',
    'certificate.valid',
    'Signs under a certificate that ran out last month.',
    signerValid('signer-expired', -400, -30),
  ),
  fault(
    'certificate-is-not-yet-valid',
    'certificate.valid',
    'Signs under a certificate that starts next year.',
    signerValid('signer-early', 365, 730),
  ),
  fault(
    'signing-certificate-is-revoked',
    'certificate.not-revoked',
    'Signs under a certificate that its CA has revoked.',
    (_, live) => ({
      revoked: async (certificates) => [(await live.signer(certificates)).cert],
    }),
  ),
  fault(
    'tls-certificate-is-revoked',
    'certificate.not-revoked',
    'Serves TLS with a certificate that its CA has revoked.',
    () => ({
      revoked: async (certificates) => [
        (await certificates.issue('server', { commonName: 'localhost', hosts: LOOPBACK_NAMES })).cert,
      ],
    }),
  ),
];
