import type { Variant } from '../../../host/variant.js';
import { anyCall, refusesWith } from '../../core/alterations.js';
import { admits, fault, together, type Alter } from '../alterations.js';

const bySubject: Alter = (reference, live) => ({
  systemWith(certificate) {
    const listed = live.entities().flatMap(({ roles }) => roles.flatMap(({ certificates }) => certificates));
    return reference.systemWith(listed.find(({ subject }) => subject === certificate.subject) ?? certificate);
  },
});

const cookieStandsIn: Alter = (reference, live) => ({
  identify(call) {
    const owner = live.entities().find(({ entityId }) => entityId === live.findLogin(call)?.entityId);
    const certificate = owner?.roles[0]?.certificates[0];
    return reference.identify(certificate ? { ...call, client: { certificate, trusted: true } } : call);
  },
});

export const connectionFaults: Variant[] = [
  fault(
    'fabric-profile-serves-cleartext',
    'tls.only',
    'Plain HTTP is taken to come from a trusted proxy.',
    (...parts) => ({
      ...admits(anyCall, 'no-certificate')(...parts),
      serveCleartext: (request, connection) => parts[1].serve(request, connection),
    }),
  ),
  fault(
    'certificate-optional-at-login',
    'tls.100-no-certificate',
    'A login needs no certificate.',
    admits('login', 'no-certificate'),
  ),
  fault(
    'certificate-optional-at-delete',
    'tls.100-no-certificate',
    'A delete needs no certificate.',
    admits('delete', 'no-certificate'),
  ),
  fault(
    'cookie-replaces-certificate',
    'tls.100-no-certificate',
    'With a session, the certificate is not looked at.',
    cookieStandsIn,
  ),
  fault(
    'no-certificate-is-401',
    'tls.100-no-certificate',
    'A caller with no certificate gets 401.',
    refusesWith(anyCall, ['no-certificate'], 401),
  ),
  fault(
    'certificate-known-by-subject',
    'tls.untrusted-certificate',
    "Any certificate with a member's subject is taken for that member's.",
    together(bySubject, () => ({ chainIsTrusted: () => true })),
  ),
  fault(
    'any-issued-certificate-is-admitted',
    'tls.102-not-in-fabric',
    'The fabric is not consulted.',
    admits(anyCall, 'certificate-not-in-fabric'),
  ),
  fault(
    'strangers-may-update',
    'tls.102-not-in-fabric',
    'An update is not checked against the fabric.',
    admits('update', 'certificate-not-in-fabric'),
  ),
  fault(
    'stranger-gets-code-100',
    'tls.102-not-in-fabric',
    'An unknown certificate is reported as a missing one.',
    (reference) => ({
      errorCodeOf: (reason) =>
        reference.errorCodeOf(reason === 'certificate-not-in-fabric' ? 'no-certificate' : reason),
    }),
  ),
  fault('consumers-may-publish', 'fabric.provider-role', 'Every member may publish.', (reference, live) => ({
    permittedType: (call, caller, right) =>
      right === 'publishes' ? live.readType(call) : reference.permittedType(call, caller, right),
  })),
  fault('error-document-is-text', 'error.document', 'An error document is labelled text/plain.', (reference) => ({
    refuse(refusal, call) {
      const reply = reference.refuse(refusal, call);
      reply.headers.set('Content-Type', 'text/plain');
      return reply;
    },
  })),
  fault('error-description-is-empty', 'error.document', 'An error document has no description.', (reference) => ({
    errorBody: (code) => reference.errorBody(code, ''),
  })),
];
