import type { X509Certificate } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Certificates } from '../../../host/certificates.js';
import type { Variant } from '../../../host/variant.js';
import { CLIENT_NAMES } from '../../core/identities.js';
import { fault, inBoth, refusesWith, type Alter } from '../alterations.js';
import type { Endpoint } from '../reference/model.js';

const hasExpired = ({ validTo }: X509Certificate): boolean => Date.parse(validTo) < Date.now();

const alsoTrusts =
  (test: (certificate: X509Certificate) => boolean): Alter =>
  (reference) => ({
    authenticate: ({ client, cleartext }) =>
      reference.authenticate({
        cleartext,
        client: client && { ...client, trusted: client.trusted || test(client.certificate) },
      }),
  });

const unguarded =
  (...endpoints: Endpoint[]): Alter =>
  (reference) => ({ permits: (call) => endpoints.includes(call.endpoint) || reference.permits(call) });

export const securityFaults: Variant[] = [
  fault('serves-plain-http', 'tls.enforced', 'Answers without TLS too.', (reference, live) => ({
    serveCleartext: (request, connection) => live.serve(request, connection),
    authenticate: (connection) => (connection.cleartext ? CLIENT_NAMES.main : reference.authenticate(connection)),
  })),
  fault(
    'certificate-is-not-from-the-pca',
    'tls.traceable',
    'Has a certificate from another authority than the PCA.',
    () => ({
      async pcaFile(authorityFile) {
        const folder = join(dirname(authorityFile), 'other-pca');
        mkdirSync(folder, { recursive: true });
        return (await Certificates.open(folder)).authority.certFile;
      },
    }),
  ),
  fault(
    'client-certificate-is-optional',
    'tls.needs-certificate',
    'Verifies a certificate only if there is one.',
    (reference) => ({
      authenticate: (connection) => (connection.client ? reference.authenticate(connection) : CLIENT_NAMES.main),
    }),
  ),
  fault(
    'any-issuer-is-trusted',
    'tls.refuses-untrusted',
    "Reads a certificate's name and dates, but does not verify its signature.",
    alsoTrusts((certificate) => !hasExpired(certificate)),
  ),
  fault(
    'expired-certificate-is-accepted',
    'tls.refuses-expired',
    'Accepts a certificate that has expired.',
    alsoTrusts(hasExpired),
  ),
  ...inBoth(
    fault(
      'policy-misses-bulk-data',
      'policy.403',
      'Forgets the policy for snapshot and export/from.',
      unguarded('snapshot', 'exportFrom'),
    ),
  ),
  fault('policy-misses-subscribing', 'policy.403', 'Lets any trusted client subscribe.', unguarded('subscribe')),
  fault(
    'forbidden-is-401',
    'policy.403',
    'Answers 401 to a client that the policy does not allow.',
    refusesWith(401, 'forbidden'),
  ),
];
