/** Whether a login's assertion is taken: who signed it, and then what the signed element says. */
import type { X509Certificate } from 'node:crypto';
import { InputError } from '../../../../formats/errors.js';
import { readAssertion, type Assertion } from '../../../../formats/saml/assertion.js';
import { claimedSigner, SignatureError, signedRoot } from '../../../../formats/saml/signature.js';
import { XmlSyntaxError, type XmlElement } from '../../../../formats/xml/index.js';
import type { Account } from '../../core/accounts.js';
import { Refusal, refuseUnless } from '../../core/refusal.js';
import { ASSERTION_RULES, type AssertionRules } from './assertion-rules.js';
import { signsFor } from './fabric.js';
import type { Systems } from './systems.js';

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

export class Assertions {
  constructor(
    private readonly systems: Systems,
    private readonly rules: AssertionRules,
  ) {}

  acceptAssertion(body: Uint8Array, sender: Account): Assertion {
    this.checkConsumer(sender);
    refuseUnless(body.length <= LARGEST_ASSERTION, 'bad-assertion', `The body is over ${LARGEST_ASSERTION} bytes.`);
    const signer = this.signerOf(body);
    this.checkSignerKnown(signer);
    this.checkSignerIsSender(signer, sender);
    const assertion = refusingBadInput(() => readAssertion(this.verifiedRoot(body, signer)));
    for (const rule of ASSERTION_RULES) this.rules[rule](assertion, sender);
    return assertion;
  }

  checkConsumer({ entityId }: Account): void {
    const roles = this.systems.entities().find((entity) => entity.entityId === entityId)?.roles ?? [];
    const isConsumer = roles.some(({ kind }) => kind === 'consumer');
    refuseUnless(isConsumer, 'not-a-consumer', `${entityId} has no consumer role in the trust fabric.`);
  }

  /** The certificate that the signature names, which proves nothing yet. */
  signerOf(body: Uint8Array): X509Certificate {
    return refusingBadInput(() => claimedSigner(body));
  }

  checkSignerKnown(signer: X509Certificate): void {
    const known = this.systems.entities().some((entity) => signsFor(entity, signer));
    refuseUnless(known, 'signer-not-in-fabric', 'The trust fabric does not list the certificate in the signature.');
  }

  checkSignerIsSender(signer: X509Certificate, { entityId }: Account): void {
    const foreign = this.systems.entities().some((entity) => entity.entityId !== entityId && signsFor(entity, signer));
    refuseUnless(!foreign, 'signer-is-another-system', `The certificate in the signature is not that of ${entityId}.`);
  }

  /** The element that this certificate's key signed. Nothing else of the body is ever read. */
  verifiedRoot(body: Uint8Array, signer: X509Certificate): XmlElement {
    return refusingBadInput(() => signedRoot(body, signer));
  }
}
