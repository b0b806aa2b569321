import type { X509Certificate } from 'node:crypto';
import { readPublicKey, revocationOf } from '../../formats/certificates.js';
import { readUserFile } from '../../formats/files.js';
import { verifyMessage } from '../../formats/s124/signature.js';
import { SESSIONS, TEST_WARNINGS } from '../common/s124/effects.js';
import { datasetIdentifier } from '../common/s124/properties.js';
import { answerTo } from '../common/s124/service.js';
import { optionsOf } from '../common/s124/settings.js';
import { expect, fail, setUp, untested, type Context, type Reply } from '../harness/index.js';
import { anyDelivery } from './deliveries.js';
import type { Fixtures } from './fixtures.js';
import { check } from './suite.js';

check('tls-is-used', ['tls.used'], async ({ service }) => {
  const response = await service.list();

  if (!response.tls) fail('the service is offered over plain HTTP', response);
});

function expectVerifies({ context }: Fixtures): (reply: Reply) => void {
  const { key: file, ...scheme } =
    optionsOf(context).signature ?? untested('needs the key and the scheme: set options.signature');
  const { key } = readPublicKey(readUserFile(file, 'signing key'));
  return (reply) => {
    if (!verifyMessage(reply.body, key, scheme)) fail(`the signature does not verify over the ${scheme.covers}`, reply);
  };
}

check.with(TEST_WARNINGS)('served-signature-verifies', ['NF001.signature-verifies'], async (fixtures) => {
  const verify = expectVerifies(fixtures);

  const { reply } = await answerTo(fixtures.service.get(datasetIdentifier(fixtures.specimens.one().id)));

  verify(reply);
});

check.with(SESSIONS, TEST_WARNINGS)('delivered-signature-verifies', ['NF001.signature-verifies'], async (fixtures) => {
  const verify = expectVerifies(fixtures);

  const [{ reply }] = await anyDelivery(fixtures);

  verify(reply);
});

check.with(TEST_WARNINGS)('signatures-differ', ['NF002.signature-varies'], async ({ service, specimens }) => {
  const first = specimens.one();
  const second =
    [...specimens.all, ...specimens.found].find(({ id }) => id !== first.id) ??
    specimens.one('besides one', () => false);

  const { signatureValue } = await answerTo(service.get(datasetIdentifier(first.id)));
  const other = await answerTo(service.get(datasetIdentifier(second.id)));

  await setUp('read a signature', () => expect(signatureValue, 'digitalSignatureValue').toBePresent());
  expect(other.signatureValue, 'the signature on another dataset').toDifferFrom(signatureValue);
});

function signingCertificate(context: Context): X509Certificate | undefined {
  const file = optionsOf(context).signature?.key;
  return file === undefined ? undefined : readPublicKey(readUserFile(file, 'signing key')).certificate;
}

check('signing-certificate-is-current', ['certificate.valid'], async ({ context }) => {
  if (!optionsOf(context).signature) untested('needs the key and the scheme: set options.signature');
  const { validFrom, validTo } =
    signingCertificate(context) ?? untested('needs a certificate, not a bare key: set options.signature.key');

  const isCurrent = Date.parse(validFrom) <= Date.now() && Date.now() <= Date.parse(validTo);

  if (!isCurrent) fail(`the certificate is valid only from ${validFrom} to ${validTo}`);
});

check('certificates-are-not-revoked', ['certificate.not-revoked'], async ({ service, context }) => {
  const crl = readUserFile(
    optionsOf(context).crl ?? untested('needs a revocation list: set options.crl'),
    'revocation list',
  );
  const certificates = { signing: signingCertificate(context), TLS: (await service.list()).tls?.certificate };

  let judged = 0;
  for (const [name, certificate] of Object.entries(certificates)) {
    const standing = certificate && (await revocationOf(certificate, crl));
    if (standing === 'revoked') fail(`the ${name} certificate, serial number ${certificate?.serialNumber}, is revoked`);
    if (standing === 'good') judged++;
  }

  if (judged === 0)
    untested("the revocation list is not from the issuer of the service's certificates: change options.crl");
});
