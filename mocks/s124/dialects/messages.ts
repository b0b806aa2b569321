/** Other valid ways to write a message or a refusal. */
import { randomBytes } from 'node:crypto';
import { PropertyType } from '../../../formats/s124/message.js';
import { parseXml } from '../../../formats/xml/index.js';
import type { Variant } from '../../host/variant.js';
import {
  ANY,
  dialect,
  GET,
  onDraft,
  onEnvelope,
  onProperty,
  onReply,
  onSignature,
  onText,
  refusesWith,
  STATUS,
  together,
  withContentType,
} from '../alterations.js';

export const messageDialects: Variant[] = [
  dialect('fresh-message-ids', "Gives a reply an id of its own instead of the request's.", (reference, live) => ({
    reply: (request, draft) => reference.reply({ ...request, id: live.newMessageId() }, draft),
  })),
  dialect('short-message-ids', 'Makes message ids of hexadecimal digits, as in the examples.', () => ({
    newMessageId: () => randomBytes(8).toString('hex'),
  })),
  dialect(
    'status-reply-is-renamed',
    'Names the status reply getDataSetInformation, as in the example.',
    onDraft(STATUS, () => ({ operation: 'getDataSetInformation' })),
  ),
  dialect(
    'status-is-an-int',
    'Gives StatusCode the type 0.',
    onProperty('StatusCode', () => ({ type: PropertyType.Int })),
  ),
  dialect(
    'padded-values',
    'Puts white space round property values.',
    onProperty(ANY, ({ value }) => ({ value: ` ${value}\n` })),
  ),
  dialect(
    'properties-reversed',
    'Writes properties in the opposite order.',
    onDraft(ANY, ({ properties = [] }) => ({ properties: [...properties].reverse() })),
  ),
  dialect('get-echoes-criteria', "Repeats a get's properties in the reply, as in the example.", (reference) => ({
    reply: (request, draft) =>
      reference.reply(
        request,
        GET.test(request.operation ?? '') ? { properties: request.properties, ...draft } : draft,
      ),
  })),
  dialect(
    'prefixes-on-the-envelope',
    "Declares the datasets' prefixes on the envelope, as in the examples.",
    together(
      () => ({ payloadOf: ({ xml }) => parseXml(xml) }),
      onEnvelope((root) => {
        const { '': _default, ...prefixes } = root.first('composedOf')?.elements[0]?.scope ?? {};
        return root.with({ scope: prefixes });
      }),
    ),
  ),
  dialect(
    'no-xml-declaration',
    'Sends messages with no XML declaration.',
    onText((xml) => xml.replace(/^<\?xml.*?\?>\s*/, '')),
  ),
  dialect(
    'local-issue-time',
    'Writes issueTime with a fraction and no zone, as in the examples.',
    onText((xml) => xml.replace('Z</issueTime>', '.0</issueTime>')),
  ),
  dialect(
    'empty-composed-of-is-left-out',
    'Has no composedOf when there is no dataset.',
    onDraft(GET, ({ datasets }) => ({ datasets: datasets?.length ? datasets : undefined })),
  ),
  dialect('bare-content-type', 'Sends text/xml with no charset.', withContentType('text/xml')),
  dialect(
    'signature-in-hex',
    'Writes signatures in hexadecimal on a line of their own, as in the examples.',
    onSignature((value) => `\n${Buffer.from(value, 'base64').toString('hex').toUpperCase()}\n`),
  ),
  dialect('signature-covers-datasets', 'Signs the datasets instead of the whole message.', () => ({
    signatureCovers: () => 'datasets',
  })),
  dialect(
    'refusals-are-422',
    'Refuses bad messages with 422.',
    refusesWith(['malformed', 'unknown-operation', 'bad-parameter'], 422),
  ),
  dialect(
    'strangers-get-403',
    'Refuses missing and wrong credentials with 403.',
    refusesWith(['no-credentials', 'wrong-credentials'], 403),
  ),
  dialect('root-needs-credentials', 'Asks for credentials at the root too.', () => ({ isPublic: () => false })),
  dialect(
    'root-has-a-message',
    'Answers the root with a service message.',
    onReply('root', (_reply, _call, live) => live.respondWith(live.compose({ operation: 'getStatus' }))),
  ),
  dialect(
    'description-is-plain-text',
    'Describes itself in plain text.',
    onReply('description', () => new Response('A test service for S-124 navigational warnings.')),
  ),
];
