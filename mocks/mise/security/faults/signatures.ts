import { X509Certificate } from 'node:crypto';
import { readAssertion } from '../../../../formats/saml/assertion.js';
import { readAttributes } from '../../../../formats/saml/attributes.js';
import { SAML } from '../../../../formats/saml/namespaces.js';
import { parseXml, toXml } from '../../../../formats/xml/index.js';
import type { Variant } from '../../../host/variant.js';
import { status } from '../../../host/responses.js';
import { despite, refusesWith } from '../../core/alterations.js';
import { fault, skips, together, type Alter } from '../alterations.js';

/** Goes on with the body as it came, after one kind of failure. */
const overlooking =
  (failure: RegExp): Alter =>
  (reference) => ({
    verifiedRoot: (body, signer) =>
      despite(
        'bad-signature',
        () => reference.verifiedRoot(body, signer),
        (refusal) => {
          if (failure.test(refusal.message)) return parseXml(body);
          throw refusal;
        },
      ),
  });

/** The classic mistake: the signature holds for some element, and the root is what is read. */
const readsTheRoot: Alter = (reference) => ({
  signerOf(body) {
    const named = parseXml(body).textOf('//ds:X509Certificate', SAML);
    return named ? new X509Certificate(Buffer.from(named, 'base64')) : reference.signerOf(body);
  },
  verifiedRoot(body, signer) {
    const root = parseXml(body);
    const [inner, signature] = [root.first('//saml:Assertion', SAML), root.first('//ds:Signature', SAML)];
    if (!inner || !signature) return reference.verifiedRoot(body, signer);
    const bare = signature.rewrite(({ localName }) => (localName === 'Object' ? [] : undefined));
    const children = [bare, ...inner.children.filter((child) => child !== signature)];
    reference.verifiedRoot(Buffer.from(toXml(inner.with({ children }))), signer);
    return root;
  },
});

const readsEveryAttribute: Alter = (reference) => ({
  acceptAssertion: (body, sender) => ({
    ...reference.acceptAssertion(body, sender),
    attributeStatements: [readAttributes(parseXml(body).all('//saml:Attribute', SAML))],
  }),
});

export const signatureFaults: Variant[] = [
  fault('digest-is-not-compared', 'login.201-signature', 'Only SignedInfo is verified.', overlooking(/changed after/)),
  fault(
    'signature-value-is-not-verified',
    'login.201-signature',
    'Only the digest is compared.',
    overlooking(/did not make it/),
  ),
  fault(
    'bad-signature-is-403',
    'login.201-signature',
    'A bad signature gets 403.',
    refusesWith('login', ['bad-signature'], 403),
  ),
  fault(
    'any-signer-is-trusted',
    'login.202-signer-unknown',
    "The signature's own certificate is trusted.",
    skips('checkSignerKnown'),
  ),
  fault(
    'unknown-signer-is-400',
    'login.202-signer-unknown',
    'An unknown signer gets 400.',
    refusesWith('login', ['signer-not-in-fabric'], 400),
  ),
  fault(
    'any-member-may-sign',
    'login.203-signer-other',
    "Any member's signature will do.",
    skips('checkSignerIsSender'),
  ),
  fault(
    'assertion-is-a-bearer-token',
    'login.203-signer-other',
    'An assertion is not tied to the system that sends it.',
    together(skips('checkSignerIsSender'), skips('checkIssuer')),
  ),
  fault('signature-is-optional', 'assertion.signed', 'A signature is verified only if there is one.', (reference) => ({
    acceptAssertion(body, sender) {
      const text = Buffer.from(body).toString();
      const isBare = text.startsWith('<') && !text.includes('Signature');
      return isBare ? readAssertion(parseXml(body)) : reference.acceptAssertion(body, sender);
    },
  })),
  fault(
    'unreadable-login-is-200',
    'assertion.signed',
    'A body that cannot be read gets 200.',
    refusesWith('login', ['bad-assertion'], () => status(200)),
  ),
  fault(
    'wrapped-root-is-read',
    'assertion.signed-attributes-only',
    'The signed element is verified, and the root is read.',
    readsTheRoot,
  ),
  fault(
    'attributes-read-from-anywhere',
    'assertion.signed-attributes-only',
    'Every Attribute in the document counts.',
    readsEveryAttribute,
  ),
];
