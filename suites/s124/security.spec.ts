import type { X509Certificate } from 'node:crypto';
import { readPublicKey, revocationOf } from '../../formats/certificates.js';
import { readUserFile } from '../../formats/files.js';
import { verifyMessage } from '../../formats/s124/signature.js';
import {
  expect,
  fail,
  hasCredentials,
  NoResponse,
  notApplicable,
  untested,
  withoutCredentials,
  withWrongCredentials,
  type Client,
  type Context,
  type Reply,
} from '../harness/index.js';
import { Consumer } from './consumer.js';
import { anyDelivery } from './deliveries.js';
import { datasetIdentifier } from './properties.js';
import { answerTo, Service } from './service.js';
import { optionsOf } from './settings.js';
import { check, type Fixtures } from './suite.js';

const usesHeaders = ({ target }: Context): boolean => Object.keys(target.headers ?? {}).length > 0;

/** Where a certificate is the credential, ending the connection is a refusal too. */
async function expectRefused(context: Context, request: Promise<Reply>): Promise<void> {
  try {
    expect(await request).toHaveStatus('4xx');
  } catch (error) {
    const hungUp = error instanceof NoResponse && ['handshake', 'dropped'].includes(error.kind);
    if (!hungUp || usesHeaders(context)) throw error;
  }
}

const strangers = {
  anonymous: [
    'auth.refuses-anonymous',
    (context: Context) => (usesHeaders(context) ? withoutCredentials(context) : context.http.as({})),
  ],
  impostor: ['auth.refuses-wrong-credentials', withWrongCredentials],
} as const;

for (const [name, [requirement, stranger]] of Object.entries(strangers)) {
  const clientFor = (context: Context): Client => {
    if (!hasCredentials(context))
      untested('needs credentials to leave out or spoil: set --header, or --cert and --key');
    if (name === 'impostor' && !usesHeaders(context) && !context.target.accounts.wrong) {
      notApplicable('the credential is a certificate; to try another, set accounts.wrong');
    }
    return stranger(context);
  };

  check(`${name}-cannot-read`, [requirement], async ({ context, specimens }) => {
    const service = new Service(context, clientFor(context));

    await expectRefused(context, service.list());
    await expectRefused(context, service.get(...specimens.all.slice(0, 1).map(({ id }) => datasetIdentifier(id))));
    for (const { id } of specimens.all.slice(0, 1)) await expectRefused(context, service.status(id));
  });

  check(`${name}-cannot-subscribe`, [requirement], async ({ context }) => {
    const consumer = new Consumer(context, clientFor(context));

    // A session by itself gives nothing away, so the refusal may come at either step.
    const subscribing = consumer
      .createSession()
      .then((reply) => (reply.status < 300 ? consumer.startSubscription() : reply));

    await expectRefused(context, subscribing);
  });
}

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

check('served-signature-verifies', ['NF001.signature-verifies'], async (fixtures) => {
  const verify = expectVerifies(fixtures);

  const { reply } = await answerTo(fixtures.service.get(datasetIdentifier(fixtures.specimens.one().id)));

  verify(reply);
});

check('delivered-signature-verifies', ['NF001.signature-verifies'], async (fixtures) => {
  const verify = expectVerifies(fixtures);

  const [{ reply }] = await anyDelivery(fixtures);

  verify(reply);
});

check('signatures-differ', ['NF002.signature-varies'], async ({ service, specimens }) => {
  const first = specimens.one();
  const second =
    [...specimens.all, ...specimens.found].find(({ id }) => id !== first.id) ??
    specimens.one('besides one', () => false);

  const { signatureValue } = await answerTo(service.get(datasetIdentifier(first.id)));
  const other = await answerTo(service.get(datasetIdentifier(second.id)));

  if (!signatureValue) notApplicable('the messages are not signed, which another check reports');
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
