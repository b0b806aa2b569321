import type { X509Certificate } from 'node:crypto';
import { readUserFile } from '../../formats/files.js';
import { FABRIC, readTrustFabric } from '../../formats/mise/trust-fabric.js';
import { claimedSigner, SignatureError, signedRoot } from '../../formats/saml/signature.js';
import { parseInstant } from '../../formats/time.js';
import { parseXml, XmlSyntaxError, type XmlElement } from '../../formats/xml/index.js';
import { expect, fail, notApplicable, setUp, untested, type Context } from '../harness/index.js';
import { certificateAt, federationOf, securityOptionsOf } from '../common/mise/federation.js';
import { FABRIC_RULES } from './fabric-rules.js';
import { check } from './suite.js';

const NAMED_DEFECTS = 5;

async function sourceOf(context: Context): Promise<URL | string> {
  return (await federationOf(context)).source ?? untested('needs the trust fabric: set options.trustFabric');
}

async function fabricDocument(context: Context): Promise<{ bytes: Buffer; root: XmlElement }> {
  const source = await sourceOf(context);
  return setUp('read the trust fabric', async () => {
    if (typeof source !== 'string') {
      const reply = await context.http.get(source);
      expect(reply).toHaveStatus(200);
      return { bytes: reply.body, root: reply.xml() };
    }
    const bytes = readUserFile(source, 'trust fabric');
    return { bytes, root: judging(() => parseXml(bytes)) };
  });
}

/** A defect in the document is the target's, and not a mistake in the user's settings. */
function judging<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof SignatureError || error instanceof XmlSyntaxError) fail(`the trust fabric: ${error.message}`);
    throw error;
  }
}

async function serverCertificate(context: Context): Promise<X509Certificate> {
  const { tls } = await setUp('reach the target', () => context.http.get('publish/version'));
  return tls?.certificate ?? untested('needs a TLS connection: give an https URL as --target');
}

check('fabric-is-public', ['fabric.public'], async ({ context }) => {
  const source = await sourceOf(context);
  if (typeof source === 'string') untested("needs the fabric's URL, not a file: change options.trustFabric");

  const response = await context.http.as({}).get(source);

  expect(response).toHaveStatus(200);
  expect(response.url.protocol, "the scheme of the fabric's URL").toEqual('https:');
  expect(response.xml().localName, 'the root element').toEqual('EntitiesDescriptor');
});

check('fabric-signature-verifies', ['fabric.signed'], async ({ context }) => {
  const { bytes, root } = await fabricDocument(context);
  const { fabricSigner } = securityOptionsOf(context);
  if (!root.first('ds:Signature', FABRIC)) fail('the trust fabric is not signed');
  if (fabricSigner === undefined) {
    const named = root.first('ds:Signature//ds:X509Certificate', FABRIC);
    if (!named) untested('the signature names no certificate: set options.fabricSigner');
    context.notes.push('The signature is checked against the certificate that it names: set options.fabricSigner.');
  }

  judging(() => signedRoot(bytes, fabricSigner === undefined ? claimedSigner(bytes) : certificateAt(fabricSigner)));
});

for (const { name, requirement, defectsIn } of FABRIC_RULES) {
  check(name, [requirement], async ({ context }) => {
    const defects = defectsIn((await fabricDocument(context)).root);

    const more = defects.length > NAMED_DEFECTS ? `; and ${defects.length - NAMED_DEFECTS} more` : '';
    if (defects.length > 0) fail(`${defects.slice(0, NAMED_DEFECTS).join('; ')}${more}`);
  });
}

check('fabric-is-in-date', ['fabric.in-date'], async ({ context }) => {
  const { root } = await fabricDocument(context);

  const validUntil = root.attribute('validUntil') ?? notApplicable('the trust fabric has no validUntil');

  expect(validUntil, 'validUntil').toSatisfy((text) => (parseInstant(text) ?? 0) > context.now(), 'a time to come');
});

check('server-certificate-is-in-the-fabric', ['tls.server-in-fabric'], async ({ context }) => {
  const { root } = await fabricDocument(context);
  const { raw, fingerprint256 } = await serverCertificate(context);

  const roles = judging(() => readTrustFabric(root)).entities.flatMap((entity) => entity.roles);

  if (!roles.some(({ certificates }) => certificates.some((each) => each.raw.equals(raw)))) {
    fail(`no role has the server's certificate (SHA-256 ${fingerprint256}) for signing`);
  }
});

check('keys-are-rsa-2048', ['keys.rsa-2048'], async ({ context }) => {
  const roles = (await federationOf(context)).fabric?.entities.flatMap((entity) => entity.roles) ?? [];
  const listed = roles.filter(({ kind }) => kind === 'infrastructure').flatMap(({ certificates }) => certificates);

  for (const { publicKey, subject } of [await serverCertificate(context), ...listed]) {
    const { modulusLength, namedCurve } = publicKey.asymmetricKeyDetails ?? {};
    const kind = [publicKey.asymmetricKeyType, modulusLength ?? namedCurve].filter(Boolean).join(' ');
    expect(kind, `the key of ${subject}`).toEqual('rsa 2048');
  }
});
