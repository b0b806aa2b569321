/** What a signed assertion must and must not say (MISE Interface Security, "MISE SAML Assertion Specification"). */
import { indicatorName, MISE_AUDIENCE } from '../../../../formats/mise/attributes.js';
import type { Assertion } from '../../../../formats/saml/assertion.js';
import { isoDateTime } from '../../../../formats/time.js';
import type { Account } from '../../core/accounts.js';
import type { Parts } from '../../parts.js';
import { refuseUnless } from '../../core/refusal.js';
import { quote } from '../../core/request.js';

/** In the order in which they are applied. Each one refuses a single defect, so that it can be replaced alone. */
export const ASSERTION_RULES = [
  'checkVersion',
  'checkIssuer',
  'checkNoSubject',
  'checkNoAuthnStatement',
  'checkNoAuthzDecision',
  'checkHasConditions',
  'checkNotBefore',
  'checkNotOnOrAfter',
  'checkOneRestriction',
  'checkAudience',
  'checkOneStatement',
  'checkNoEncryptedAttribute',
  'checkAttributes',
] as const;

export type AssertionRules = Record<(typeof ASSERTION_RULES)[number], (assertion: Assertion, sender: Account) => void>;

export function assertionRules(live: Parts): AssertionRules {
  const describeTime = (name: string, time: number | undefined): string =>
    time === undefined
      ? `Conditions has no readable ${name}.`
      : `${name} is ${isoDateTime(time)}, and the time here is ${isoDateTime(live.now())}.`;

  return {
    checkVersion: ({ version }) =>
      refuseUnless(version === '2.0', 'bad-assertion', `Version must be 2.0, not ${quote(version)}.`),

    checkIssuer: ({ issuer = '' }, { entityId }) =>
      refuseUnless(issuer === entityId, 'other-issuer', `The Issuer is ${quote(issuer)}, but ${entityId} sent it.`),

    checkNoSubject: ({ subject }) => refuseUnless(subject === undefined, 'has-subject', 'Leave the Subject out.'),

    checkNoAuthnStatement: ({ authnStatement }) =>
      refuseUnless(!authnStatement, 'has-authn-statement', 'Leave the AuthnStatement out.'),

    checkNoAuthzDecision: ({ authzDecisionStatement }) =>
      refuseUnless(!authzDecisionStatement, 'bad-assertion', 'Leave the AuthzDecisionStatement out.'),

    checkHasConditions: ({ conditions }) =>
      refuseUnless(conditions !== undefined, 'no-conditions', 'The assertion has no Conditions.'),

    checkNotBefore({ conditions }) {
      if (!conditions) return;
      const { notBefore } = conditions;
      refuseUnless(live.now() >= (notBefore ?? Infinity), 'too-early', describeTime('NotBefore', notBefore));
    },

    checkNotOnOrAfter({ conditions }) {
      if (!conditions) return;
      const { notOnOrAfter } = conditions;
      refuseUnless(live.now() < (notOnOrAfter ?? -Infinity), 'too-late', describeTime('NotOnOrAfter', notOnOrAfter));
    },

    checkOneRestriction({ conditions }) {
      if (!conditions) return;
      const count = conditions.audienceRestrictions.length;
      refuseUnless(count === 1, 'not-one-restriction', `Conditions needs one AudienceRestriction, but has ${count}.`);
    },

    checkAudience({ conditions }) {
      const addressed = (conditions?.audienceRestrictions ?? []).every((each) => each.includes(MISE_AUDIENCE));
      refuseUnless(addressed, 'wrong-audience', `No Audience is ${MISE_AUDIENCE}.`);
    },

    checkOneStatement: ({ attributeStatements: { length } }) =>
      refuseUnless(length === 1, 'bad-assertion', `The assertion needs one AttributeStatement, but has ${length}.`),

    checkNoEncryptedAttribute: ({ encryptedAttribute }) =>
      refuseUnless(!encryptedAttribute, 'bad-assertion', 'An attribute may not be encrypted.'),

    checkAttributes(assertion, { entityId, indicators }) {
      const beyond = live.userOf(assertion).indicators.filter((indicator) => !indicators.includes(indicator));
      const names = beyond.map((indicator) => indicatorName('user', indicator)).join(' or ');
      refuseUnless(names === '', 'attribute-not-allowed', `The trust fabric does not let ${entityId} assert ${names}.`);
    },
  };
}
