/** Whether a login's assertion is taken: who signed it, and then what the signed element says. */
import type { X509Certificate } from 'node:crypto';
import { InputError } from '../../../../formats/errors.js';
import { readClearance, type Clearance } from '../../../../formats/mise/attributes.js';
import { signsFor } from '../../../../formats/mise/trust-fabric.js';
import { readAssertion, type Assertion } from '../../../../formats/saml/assertion.js';
import { claimedSigner, SignatureError, signedRoot } from '../../../../formats/saml/signature.js';
import { XmlSyntaxError, type XmlElement } from '../../../../formats/xml/index.js';
import type { Account } from '../../core/accounts.js';
import type { Parts } from '../../parts.js';
import { Refusal, refuseUnless } from '../../core/refusal.js';
import { ASSERTION_RULES } from './assertion-rules.js';

export interface AssertionParts {
  acceptAssertion(body: Uint8Array, sender: Account): Assertion;
  checkConsumer(sender: Account): void;
  /** The certificate that the signature names, which proves nothing yet. */
  signerOf(body: Uint8Array): X509Certificate;
  checkSignerKnown(signer: X509Certificate): void;
  checkSignerIsSender(signer: X509Certificate, sender: Account): void;
  /** The element that this certificate's key signed. Nothing else of the body is ever read. */
  verifiedRoot(body: Uint8Array, signer: X509Certificate): XmlElement;
  userOf(assertion: Assertion): Clearance;
}

/** Verifying costs far more than parsing, and a real assertion is a few kilobytes. */
const LARGEST_ASSERTION = 64 * 1024;

function refusingBadInput<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof SignatureError) throw new Refusal('bad-signature', error.message);
    if (error instanceof InputError) throw new Refusal('bad-assertion', error.message);
    if (error instanceof XmlSyntaxError) throw new Refusal('bad-assertion', `The body is not XML: ${error.message}`);
    throw error;
  }
}

export function assertions(live: Parts): AssertionParts {
  return {
    acceptAssertion(body, sender) {
      live.checkConsumer(sender);
      refuseUnless(body.length <= LARGEST_ASSERTION, 'bad-assertion', `The body is over ${LARGEST_ASSERTION} bytes.`);
      const signer = live.signerOf(body);
      live.checkSignerKnown(signer);
      live.checkSignerIsSender(signer, sender);
      const assertion = refusingBadInput(() => readAssertion(live.verifiedRoot(body, signer)));
      for (const rule of ASSERTION_RULES) live[rule](assertion, sender);
      return assertion;
    },

    checkConsumer({ entityId }) {
      const roles = live.entities().find((entity) => entity.entityId === entityId)?.roles ?? [];
      const isConsumer = roles.some(({ kind }) => kind === 'consumer');
      refuseUnless(isConsumer, 'not-a-consumer', `${entityId} has no consumer role in the trust fabric.`);
    },

    signerOf: (body) => refusingBadInput(() => claimedSigner(body)),

    checkSignerKnown(signer) {
      const known = live.entities().some((entity) => signsFor(entity, signer));
      refuseUnless(known, 'signer-not-in-fabric', 'The trust fabric does not list the certificate in the signature.');
    },

    checkSignerIsSender(signer, { entityId }) {
      const foreign = live.entities().some((entity) => entity.entityId !== entityId && signsFor(entity, signer));
      refuseUnless(
        !foreign,
        'signer-is-another-system',
        `The certificate in the signature is not that of ${entityId}.`,
      );
    },

    verifiedRoot: (body, signer) => refusingBadInput(() => signedRoot(body, signer)),
    userOf: ({ attributeStatements: [attributes = {}] }) => readClearance('user', attributes),
  };
}
