/** Turns a refusal into a reply. */
import { withBreach } from '../../host/breach.js';
import { problem } from '../../host/responses.js';
import type { Call } from './model.js';
import type { Reason, Refusal } from './refusal.js';

/** What the console tells a client's author about each reason. */
const RULES: Partial<Record<Reason, string>> = {
  'no-credentials': 'Send credentials, or the cookie of a live session',
  'wrong-credentials': 'Send the credentials of a trusted system',
  'type-not-allowed': 'Use only the record types that the system is configured for',
  'not-the-provider': 'Change only your own records',
  'unknown-type': 'Name a known record type',
  'too-many-results': 'Keep a search within the limit on results',
  'bad-parameter': 'Give each parameter a valid value',
  'unknown-parameter': 'Use only the parameters that the interface defines',
  'missing-parameter': 'Give every required parameter',
  'impossible-box': 'Give a box four edges on the globe',
  'unknown-scope': 'Name a known scope',
  malformed: 'Send well-formed XML',
  'wrong-root': 'Send the document that the operation takes',
  invalid: 'Send valid records',
  'missing-id': 'Give every record an id',
  'no-records': 'Put at least one record in a batch',
  'too-many-records': 'Put at most 250 records in a batch',
  'wrong-count': 'Give the true number of records in pageElements',
  'no-positions': 'Put a position in an update',
  'no-certificate': 'Present a client certificate',
  'certificate-not-in-fabric': 'Present a certificate that is in the trust fabric',
  'cookie-of-another-system': "Return only the system's own cookie",
  'no-login': 'Log the user in first',
  'bad-signature': 'Sign the assertion validly',
  'signer-not-in-fabric': 'Sign with a key that is in the trust fabric',
  'signer-is-another-system': "Sign with the calling system's own key",
  'other-issuer': 'Name the calling system as the issuer',
  'has-subject': 'Put no Subject in an assertion',
  'has-authn-statement': 'Put no AuthnStatement in an assertion',
  'no-conditions': 'Give an assertion its Conditions',
  'too-early': 'Send an assertion only once it is valid',
  'too-late': 'Send an assertion before it expires',
  'not-one-restriction': 'Give an assertion exactly one AudienceRestriction',
  'wrong-audience': 'Name the service as the audience',
  'attribute-not-allowed': 'Assert only the attributes that the trust fabric allows the system',
  'not-a-consumer': 'Log users in only from a consumer system',
  'bad-assertion': 'Send a well-formed assertion',
};

/** A record may have gone since the client learnt of it, and a 5xx is the service's own trouble. */
function ruleBrokenBy({ reason, status }: Refusal): string | undefined {
  if (reason === 'no-such-record' || status >= 500) return undefined;
  return RULES[reason] ?? reason.replaceAll('-', ' ').replace(/^./, (first) => first.toUpperCase());
}

export class Refusals {
  /** The reply, marked with the rule that the client broke. Variants use the call to pick the refusals that they change. */
  refuse(refusal: Refusal, _call: Call): Response {
    return withBreach(this.refusalReply(refusal), ruleBrokenBy(refusal), refusal.message);
  }

  refusalReply({ status, message }: Refusal): Response {
    return problem(
      status,
      message,
      status === 401 ? { 'WWW-Authenticate': 'Basic realm="MISE", charset="UTF-8"' } : {},
    );
  }
}
