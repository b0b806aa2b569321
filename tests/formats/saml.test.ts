import { generateKeyPairSync, X509Certificate } from 'node:crypto';
import { expect, it } from 'vitest';
import { signedAssertion, userAssertion } from '../../fixtures/mise/assertions.js';
import { createAuthority, selfSignedRsa } from '../../fixtures/pki.js';
import { readClearance } from '../../formats/mise/attributes.js';
import { readTrustFabric } from '../../formats/mise/trust-fabric.js';
import { readAssertion } from '../../formats/saml/assertion.js';
import { claimedSigner, SignatureError, signedRoot, signXml } from '../../formats/saml/signature.js';
import { parseXml, toXml } from '../../formats/xml/index.js';
import { clearanceIn, USER_ATTRIBUTES } from '../../mocks/mise/security/reference/attributes.js';
import { signsFor, trustFabricElement } from '../../mocks/mise/security/reference/fabric.js';

const [rsa, ecdsa] = await Promise.all([selfSignedRsa('signer'), createAuthority('other signer')]);
const certificateOf = ({ cert }) => new X509Certificate(cert);
const lawful = userAssertion('https://a.example/?x=1&y=<2>', { indicators: ['PPI'], nations: ['USA', 'CAN'] });

it.each([
  ['RSA', rsa, ecdsa],
  ['ECDSA', ecdsa, rsa],
])('reads back all of an assertion that was signed with %s, by that key only', (_, signer, other) => {
  const assertion = {
    ...lawful,
    subject: 'someone',
    authnStatement: true,
    authzDecisionStatement: true,
    encryptedAttribute: true,
    attributeStatements: [...lawful.attributeStatements, { 'a"b\tc': ['<é>\r\n&\u2028\u0085"𝄞', ''] }],
  };
  const xml = signedAssertion(assertion, signer);
  expect(claimedSigner(xml).fingerprint256).toBe(certificateOf(signer).fingerprint256);
  expect(readAssertion(signedRoot(xml, certificateOf(signer)))).toEqual(assertion);
  expect(readAssertion(signedRoot(Buffer.from(`\uFEFF${xml}`, 'utf16le'), certificateOf(signer)))).toEqual(assertion);
  expect(() => signedRoot(xml, certificateOf(other))).toThrow(SignatureError);
});

it('says why a key cannot sign', () => {
  const edwards = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
  expect(() => signedAssertion(lawful, { ...rsa, key: edwards })).toThrow(/RSA or ECDSA key, but this key is ed25519/);
  expect(() => signedAssertion(lawful, { ...rsa, key: 'nothing' })).toThrow(/PEM/);
  expect(() => signedAssertion(lawful, { ...rsa, cert: 'nothing' })).toThrow(/certificate.*PEM/);
});

it('holds an indicator only when all of its values are true', () => {
  const attributes = {
    'mise:1.4:user:COIIndicator': ['true'],
    'mise:1.4:user:PrivacyProtectedIndicator': [],
    'mise:1.4:user:LawEnforcementIndicator': ['True', 'False'],
  };
  expect(readClearance('user', attributes)).toEqual({ indicators: ['COI'], nations: [] });
  expect(clearanceIn(attributes, USER_ATTRIBUTES)).toEqual({ indicators: ['COI'], nations: [] });
  expect(readClearance('entity', attributes).indicators).toEqual([]);
});

const member = {
  entityId: 'a',
  attributes: { b: ['c'] },
  roles: [{ kind: 'provider', certificates: [certificateOf(ecdsa)] }],
} as const;
const contact = { company: 'c', givenName: 'g', surname: 's', email: 'e', telephone: 't' };
const fabric = trustFabricElement({ name: 'n', validUntil: Date.UTC(2040, 0), entities: [member] }, contact);

it('reads a trust fabric only as it was signed', () => {
  const xml = signXml(fabric, rsa);
  const read = readTrustFabric(signedRoot(xml, certificateOf(rsa)));
  expect(read).toMatchObject({ name: 'n', validUntil: Date.UTC(2040, 0), entities: [{ attributes: { b: ['c'] } }] });
  expect(signsFor(read.entities[0], certificateOf(ecdsa), 'provider')).toBe(true);
  expect(signsFor(read.entities[0], certificateOf(ecdsa), 'consumer')).toBe(false);
  expect(signsFor(read.entities[0], certificateOf(rsa))).toBe(false);
  expect(() => signedRoot(xml.replace('MISEProvider', 'MISEConsumer'), certificateOf(rsa))).toThrow(/changed/);
});

it('counts only the keys of a fabric whose use is signing', () => {
  const { entities } = readTrustFabric(parseXml(toXml(fabric).replace('use="signing"', 'use="encryption"')));
  expect(signsFor(entities[0], certificateOf(ecdsa))).toBe(false);
});
