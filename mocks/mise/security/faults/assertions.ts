import { HOUR } from '../../../../formats/time.js';
import type { Variant } from '../../../host/variant.js';
import { despite, refusesWith } from '../../core/alterations.js';
import { fault, skips, skipsWhen, type Alter } from '../alterations.js';
import { MISE_AUDIENCE } from '../reference/assertion-rules.js';

/** The session is opened first, and the refusal does not take it back. */
const judgesTooLate: Alter = (reference, live) => ({
  checkNoSubject: () => undefined,
  login(call, sender) {
    const reply = reference.login(call, sender);
    return despite(
      'has-subject',
      () => {
        reference.checkNoSubject(live.acceptAssertion(call.body, sender));
        return reply;
      },
      ({ status }) => new Response(null, { status, headers: reply.headers }),
    );
  },
});

export const assertionFaults: Variant[] = [
  fault('issuer-is-not-read', 'login.204-issuer', 'The Issuer is not looked at.', skips('checkIssuer')),
  fault(
    'any-member-may-be-issuer',
    'login.204-issuer',
    'The Issuer need only be in the fabric.',
    skipsWhen('checkIssuer', ({ issuer }, live) => live.entities().some(({ entityId }) => entityId === issuer)),
  ),
  fault('subject-is-allowed', 'login.205-subject', 'A Subject is passed over.', skips('checkNoSubject')),
  fault('refused-login-keeps-its-session', 'login.205-subject', 'The 400 comes with a working cookie.', judgesTooLate),
  fault(
    'authn-statement-is-allowed',
    'login.206-authn-statement',
    'An AuthnStatement is passed over.',
    skips('checkNoAuthnStatement'),
  ),
  fault(
    'authn-statement-gets-code-205',
    'login.206-authn-statement',
    'An AuthnStatement is reported as a Subject.',
    (reference) => ({
      errorCodeOf: (reason) => reference.errorCodeOf(reason === 'has-authn-statement' ? 'has-subject' : reason),
    }),
  ),
  fault(
    'conditions-are-optional',
    'login.207-conditions',
    'Conditions apply only if present.',
    skips('checkHasConditions'),
  ),
  fault(
    'not-before-is-not-read',
    'login.208-too-early',
    'An assertion is good before its time.',
    skips('checkNotBefore'),
  ),
  fault(
    'assertion-lasts-an-hour-more',
    'login.209-too-late',
    'NotOnOrAfter is read in a zone one hour behind.',
    skipsWhen('checkNotOnOrAfter', ({ conditions }, live) => live.now() < (conditions?.notOnOrAfter ?? 0) + HOUR),
  ),
  fault(
    'expired-assertion-is-403',
    'login.209-too-late',
    'An old assertion gets 403.',
    refusesWith('login', ['too-late'], 403),
  ),
  fault(
    'restriction-is-optional',
    'login.210-one-restriction',
    'An assertion for everybody is taken.',
    skipsWhen('checkOneRestriction', ({ conditions }) => conditions?.audienceRestrictions.length === 0),
  ),
  fault(
    'restrictions-may-repeat',
    'login.210-one-restriction',
    'Several AudienceRestrictions are taken.',
    skipsWhen('checkOneRestriction', ({ conditions }) => conditions?.audienceRestrictions.length !== 0),
  ),
  fault('audience-is-not-read', 'login.211-audience', 'Any audience will do.', skips('checkAudience')),
  fault(
    'audience-matched-by-prefix',
    'login.211-audience',
    'The audience need only start with urn:mise:all.',
    skipsWhen(
      'checkAudience',
      ({ conditions }) => conditions?.audienceRestrictions[0]?.[0]?.startsWith(MISE_AUDIENCE) === true,
    ),
  ),
  fault(
    'any-attribute-may-be-asserted',
    'login.212-attribute',
    'Attributes are not held against the fabric.',
    skips('checkAttributes'),
  ),
  fault(
    'ppi-may-be-asserted',
    'login.212-attribute',
    'Only LEI is held against the fabric.',
    skipsWhen('checkAttributes', (assertion, live) => !live.userOf(assertion).indicators.includes('LEI')),
  ),
  fault(
    'providers-may-log-in',
    'login.213-not-consumer',
    "The sender's role is not looked at.",
    skips('checkConsumer'),
  ),
  fault(
    'not-before-is-optional',
    'assertion.has-start',
    'An assertion needs no start.',
    skipsWhen('checkNotBefore', ({ conditions }) => conditions?.notBefore === undefined),
  ),
  fault(
    'not-on-or-after-is-optional',
    'assertion.time-limits',
    'An assertion with no end lasts for ever.',
    skipsWhen('checkNotOnOrAfter', ({ conditions }) => conditions?.notOnOrAfter === undefined),
  ),
  fault('saml-version-is-not-read', 'assertion.version', 'Any Version will do.', skips('checkVersion')),
  fault(
    'authz-decision-is-allowed',
    'assertion.no-authz-decision',
    'An AuthzDecisionStatement is passed over.',
    skips('checkNoAuthzDecision'),
  ),
  fault(
    'statements-are-not-counted',
    'assertion.one-statement',
    'The first AttributeStatement is read, if any.',
    skips('checkOneStatement'),
  ),
  fault(
    'encrypted-attribute-is-allowed',
    'assertion.no-encrypted-attribute',
    'An EncryptedAttribute is passed over.',
    skips('checkNoEncryptedAttribute'),
  ),
];
