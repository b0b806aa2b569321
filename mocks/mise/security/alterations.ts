/** The common shapes of this profile's faults and dialects. */
import type { Assertion } from '../../../formats/saml/assertion.js';
import type { XmlElement, XmlNode } from '../../../formats/xml/index.js';
import { defineVariants } from '../../host/variant.js';
import { together as combined, type Alteration, type PartsOf } from '../../host/parts.js';
import { ACCOUNTS, type Account } from '../core/accounts.js';
import { among, CORE_CLASSES, despite, type Calls } from '../core/alterations.js';
import type { Reason } from '../core/refusal.js';
import { ASSERTION_RULES, AssertionRules } from './reference/assertion-rules.js';
import { Assertions } from './reference/assertions.js';
import { Clearances } from './reference/clearance.js';
import { ErrorDocuments } from './reference/errors.js';
import { Sessions } from './reference/sessions.js';
import { Systems } from './reference/systems.js';

export const SECURITY_CLASSES = [
  ...CORE_CLASSES,
  Systems,
  Sessions,
  Assertions,
  AssertionRules,
  Clearances,
  ErrorDocuments,
] as const;
export type Parts = PartsOf<typeof SECURITY_CLASSES>;
export type Alter = Alteration<Parts>;

export const { fault, dialect } = defineVariants('mise-security', SECURITY_CLASSES);
export const together = combined<Parts>;

type Rule = (typeof ASSERTION_RULES)[number];

export const skips =
  (rule: Rule | 'checkConsumer' | 'checkSignerKnown' | 'checkSignerIsSender' | 'checkCookieOwner'): Alter =>
  () => ({ [rule]: () => undefined });

/** Leaves a rule out for some assertions. */
export const skipsWhen =
  (rule: Rule, isSpared: (assertion: Assertion, live: Parts) => boolean): Alter =>
  (reference, live) => ({
    [rule]: (assertion: Assertion, sender: Account) => isSpared(assertion, live) || reference[rule](assertion, sender),
  });

/** Takes a caller who is refused for that reason to be the main system. */
export const admits =
  (calls: Calls, reason: Reason): Alter =>
  (reference) => ({
    identify: (call) =>
      among(calls, call)
        ? despite<Account>(
            reason,
            () => reference.identify(call),
            () => ACCOUNTS.main,
          )
        : reference.identify(call),
  });

/** Replaces each element of that name in the fabric that is served, before it is signed. */
export const inFabric =
  (localName: string, edit: (element: XmlElement) => XmlNode | XmlNode[]): Alter =>
  (reference) => ({
    fabricElement: () =>
      reference.fabricElement().rewrite((each) => (each.localName === localName ? edit(each) : undefined)),
  });

/** Sets an attribute that the element has, or removes it. */
export function withAttribute(element: XmlElement, name: string, value?: string): XmlElement {
  const attributes = element.attributes.flatMap((each) => {
    if (each.name !== name) return [each];
    return value === undefined ? [] : [{ ...each, value }];
  });
  return element.with({ attributes });
}
