/** What a signed assertion must and must not say (MISE Interface Security, "MISE SAML Assertion Specification"). */
import type { Assertion } from '../../../../formats/saml/assertion.js';
import { isoDateTime } from '../../../../formats/time.js';
import type { Clock } from '../../../host/clock.js';
import type { Account, Clearance } from '../../core/accounts.js';
import { refuseUnless } from '../../core/refusal.js';
import { quote } from '../../core/request.js';
import { clearanceIn, namesOf, USER_ATTRIBUTES } from './attributes.js';

export const MISE_AUDIENCE = 'urn:mise:all';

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

export class AssertionRules {
  constructor(private readonly clock: Clock) {}

  checkVersion({ version }: Assertion): void {
    refuseUnless(version === '2.0', 'bad-assertion', `Version must be 2.0, not ${quote(version)}.`);
  }

  checkIssuer({ issuer = '' }: Assertion, { entityId }: Account): void {
    refuseUnless(issuer === entityId, 'other-issuer', `The Issuer is ${quote(issuer)}, but ${entityId} sent it.`);
  }

  checkNoSubject({ subject }: Assertion): void {
    refuseUnless(subject === undefined, 'has-subject', 'Leave the Subject out.');
  }

  checkNoAuthnStatement({ authnStatement }: Assertion): void {
    refuseUnless(!authnStatement, 'has-authn-statement', 'Leave the AuthnStatement out.');
  }

  checkNoAuthzDecision({ authzDecisionStatement }: Assertion): void {
    refuseUnless(!authzDecisionStatement, 'bad-assertion', 'Leave the AuthzDecisionStatement out.');
  }

  checkHasConditions({ conditions }: Assertion): void {
    refuseUnless(conditions !== undefined, 'no-conditions', 'The assertion has no Conditions.');
  }

  checkNotBefore({ conditions }: Assertion): void {
    if (!conditions) return;
    const { notBefore } = conditions;
    refuseUnless(this.clock.now() >= (notBefore ?? Infinity), 'too-early', this.#describeTime('NotBefore', notBefore));
  }

  checkNotOnOrAfter({ conditions }: Assertion): void {
    if (!conditions) return;
    const { notOnOrAfter } = conditions;
    refuseUnless(
      this.clock.now() < (notOnOrAfter ?? -Infinity),
      'too-late',
      this.#describeTime('NotOnOrAfter', notOnOrAfter),
    );
  }

  checkOneRestriction({ conditions }: Assertion): void {
    if (!conditions) return;
    const count = conditions.audienceRestrictions.length;
    refuseUnless(count === 1, 'not-one-restriction', `Conditions needs one AudienceRestriction, but has ${count}.`);
  }

  checkAudience({ conditions }: Assertion): void {
    const addressed = (conditions?.audienceRestrictions ?? []).every((each) => each.includes(MISE_AUDIENCE));
    refuseUnless(addressed, 'wrong-audience', `No Audience is ${MISE_AUDIENCE}.`);
  }

  checkOneStatement({ attributeStatements: { length } }: Assertion): void {
    refuseUnless(length === 1, 'bad-assertion', `The assertion needs one AttributeStatement, but has ${length}.`);
  }

  checkNoEncryptedAttribute({ encryptedAttribute }: Assertion): void {
    refuseUnless(!encryptedAttribute, 'bad-assertion', 'An attribute may not be encrypted.');
  }

  checkAttributes(assertion: Assertion, { entityId, indicators }: Account): void {
    const beyond = this.userOf(assertion).indicators.filter((indicator) => !indicators.includes(indicator));
    const names = namesOf(USER_ATTRIBUTES, beyond).join(' or ');
    refuseUnless(names === '', 'attribute-not-allowed', `The trust fabric does not let ${entityId} assert ${names}.`);
  }

  userOf({ attributeStatements: [attributes = {}] }: Assertion): Clearance {
    return clearanceIn(attributes, USER_ATTRIBUTES);
  }

  #describeTime(name: string, time: number | undefined): string {
    return time === undefined
      ? `Conditions has no readable ${name}.`
      : `${name} is ${isoDateTime(time)}, and the time here is ${isoDateTime(this.clock.now())}.`;
  }
}
