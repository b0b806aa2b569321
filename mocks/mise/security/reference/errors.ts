/** The MISE error codes, and the body that carries one. */
import { element, leaf, toXmlDocument } from '../../../../formats/xml/index.js';
import type { Reason, Refusal } from '../../core/refusal.js';
import { Refusals } from '../../core/refusals.js';
import { XML_TYPE } from '../../core/replies.js';

const CODES: Partial<Record<Reason, number>> = {
  'no-certificate': 100,
  'certificate-not-in-fabric': 102,
  'cookie-of-another-system': 103,
  'no-login': 104,
  'bad-signature': 201,
  'signer-not-in-fabric': 202,
  'signer-is-another-system': 203,
  'other-issuer': 204,
  'has-subject': 205,
  'has-authn-statement': 206,
  'no-conditions': 207,
  'too-early': 208,
  'too-late': 209,
  'not-one-restriction': 210,
  'wrong-audience': 211,
  'attribute-not-allowed': 212,
  'not-a-consumer': 213,
};

export class ErrorDocuments extends Refusals {
  override refusalReply(refusal: Refusal): Response {
    const code = this.errorCodeOf(refusal.reason);
    if (code === undefined) return super.refusalReply(refusal);
    const { status, message } = refusal;
    return new Response(this.errorBody(code, message), { status, headers: { 'Content-Type': XML_TYPE } });
  }

  errorCodeOf(reason: Reason): number | undefined {
    return CODES[reason];
  }

  errorBody(code: number, description: string): string {
    return toXmlDocument(element('MISEError', {}, leaf('Code', code), leaf('Description', description)));
  }
}
