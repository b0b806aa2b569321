/** Faults in the security, the messages and the parameters of its requests. */
import { PropertyType } from '../../../../formats/s124/message.js';
import { excusing } from '../../alterations.js';
import { fault, onProperties, onProperty, onRequest, onText, withHeader } from '../alterations.js';

const security = [
  fault(
    'acks-have-no-credentials',
    'auth.authenticates',
    'Takes the cookie to be enough at pack/.',
    withHeader(/pack/, 'Authorization'),
  ),
  fault('falls-back-to-http', 'tls.used', 'Tries plain HTTP when the handshake fails.', (reference, live) => ({
    exchange: (outgoing) =>
      reference.exchange(outgoing).catch(async (error: unknown) => {
        const { method, url, headers } = outgoing;
        await (
          await fetch(new URL(url, live.serviceRoot().href.replace(/^https/, 'http')), { method, headers })
        ).arrayBuffer();
        throw error;
      }),
  })),
  fault(
    'trusts-any-certificate',
    'tls.trusted-authority',
    "Does not verify the server's certificate.",
    (reference) => ({
      tlsOptions: () => ({ ...reference.tlsOptions(), rejectUnauthorized: false }),
    }),
  ),
  fault('ignores-the-host-name', 'tls.right-host', 'Verifies the chain but not the name.', (reference) => ({
    tlsOptions: () => ({ ...reference.tlsOptions(), checkServerIdentity: () => undefined }),
  })),
  fault(
    'ignores-expiry',
    'tls.not-expired',
    'Makes an exception for an expired certificate.',
    excusing(/CERT_HAS_EXPIRED/),
  ),
  fault('any-signature-will-do', 'signature.verified', 'Checks only that a signature is there.', (_, live) => ({
    isAuthentic: (body) => Boolean(live.read(body)?.signatureValue),
  })),
];

const messages = [
  fault(
    'text-is-not-escaped',
    'message.envelope',
    'Pastes values into a template.',
    onText((xml) => xml.replaceAll('&amp;', '&')),
  ),
  fault(
    'end-tag-as-in-the-examples',
    'message.envelope',
    "Copies the examples' end tag, with its space.",
    onText((xml) => xml.replace('</S100_', '</ S100_')),
  ),
  fault(
    'issue-date-has-a-time',
    'message.envelope',
    'Writes a date and time in issueDate.',
    onText((xml) => xml.replace('</issueDate>', 'T00:00:00Z$&')),
  ),
  fault(
    'acks-are-application-xml',
    'message.content-type',
    'Sends acknowledgements as application/xml.',
    withHeader(/pack/, 'Content-Type', 'application/xml'),
  ),
  fault(
    'reference-is-typed-int',
    'message.property-types',
    'Gives Reference the type 0.',
    onProperty('Reference', () => ({ type: PropertyType.Int })),
  ),
  fault(
    'acks-go-to-cack',
    'message.address',
    'Takes cack/ for the place where a consumer acknowledges.',
    onRequest(/pack/, () => ({ url: 'cack/' })),
  ),
  fault(
    'operation-is-misspelt',
    'message.address',
    'Writes sendAck for sendACK.',
    onText((xml) => xml.replace('sendACK', 'sendAck')),
  ),
  fault('one-message-id', 'message.unique-id', 'Gives every message the same id.', (reference) => {
    const id = reference.newMessageId();
    return { newMessageId: () => id };
  }),
  fault(
    'signature-is-empty',
    'message.signature-fields',
    'Leaves digitalSignatureValue empty.',
    onText((xml) => xml.replace(/(?<=<digitalSignatureValue>)[^<]*/, '')),
  ),
  fault(
    'values-are-not-trimmed',
    'message.any-spelling',
    'Does not know "true" with white space round it.',
    (reference) => ({
      read: (body) => reference.read(Buffer.from(body.toString().replace(/<value>\s+true\s*</g, '<value>false<'))),
    }),
  ),
];

const parameters = [
  fault(
    'search-has-no-criterion',
    'get.criteria',
    'Leaves the area out of a search.',
    onProperties(/^getS124/, (all) => all.filter(({ key }) => key !== 'AreaName')),
  ),
  fault(
    'area-is-encoded-twice',
    'get.criteria',
    'Takes the UTF-8 of a name for Latin-1.',
    onProperty('AreaName', ({ value }) => ({ value: Buffer.from(value).toString('latin1') })),
  ),
  fault(
    'get-uses-the-subscription-key',
    'get.identifier',
    'Names a dataset in S124Identifier.',
    onProperty('S124DatasetIdentifier', () => ({ key: 'S124Identifier' })),
  ),
  fault(
    'status-uses-the-reply-key',
    'get.status',
    'Asks for a status with DatasetID.',
    onProperty('S124DatasetIdentifier', () => ({ key: 'DatasetID' }), /Status/),
  ),
  fault('reads-the-first-dataset', 'get.every-dataset', 'Reads one dataset of each reply.', (reference) => ({
    numbersIn: (message) => reference.numbersIn(message).slice(0, 1),
  })),
  fault(
    'subscription-key-is-lower-case',
    'subscribe.criteria',
    'Subscribes with areaName.',
    onProperty('AreaName', () => ({ key: 'areaName' }), /^start/),
  ),
  fault(
    'identifier-is-only-in-the-path',
    'subscribe.identifier',
    'Leaves out S124Identifier.',
    onProperties(/^start/, (all) => all.filter(({ key }) => key !== 'S124Identifier')),
  ),
  fault(
    'removes-by-the-warning-id',
    'subscribe.removal',
    'Removes by the id that it subscribed to.',
    (reference, live) => ({
      leave: (id) => reference.leave(live.criteria('id').find(({ key }) => key === 'id')?.value ?? id),
    }),
  ),
  fault(
    'removal-is-only-in-the-path',
    'subscribe.removal',
    'Leaves out SubscriptionIdentifier.',
    onProperties(/^remove/, () => []),
  ),
];

export const messageFaults = [security, messages, parameters].flat();
