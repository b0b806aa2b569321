/** The envelope, statuses, availability, and what the service says of itself. */
import { PropertyType } from '../../../formats/s124/message.js';
import type { Variant } from '../../host/variant.js';
import { problem, status } from '../../host/responses.js';
import {
  ANY,
  fault,
  onDraft,
  onEnvelope,
  onProperty,
  onReply,
  onText,
  refusesWith,
  withContentType,
  type Alter,
} from '../alterations.js';

const onPayload =
  (edit: (xml: string) => string): Alter =>
  (reference) => ({ payloadOf: (entry) => reference.payloadOf({ ...entry, xml: edit(entry.xml) }) });

export const messageFaults: Variant[] = [
  fault(
    'end-tag-has-a-space',
    'message.envelope',
    "Closes the root as the design's examples do, which is not well-formed.",
    (reference) => ({
      sign: (xml) => reference.sign(xml).replace('</S100_Service_Message>', '</ S100_Service_Message>'),
    }),
  ),
  fault(
    'root-is-misnamed',
    'message.envelope',
    'Calls the root element S100_ServiceMessage.',
    onText((xml) => xml.replaceAll('S100_Service_Message', 'S100_ServiceMessage')),
  ),
  fault(
    'message-id-is-missing',
    'message.envelope',
    'Leaves out messageID.',
    onEnvelope((root) => root.rewrite(({ name }) => (name === 'messageID' ? [] : undefined))),
  ),
  fault(
    'content-type-is-html',
    'message.content-type',
    "Sends messages with its framework's default type.",
    withContentType('text/html; charset=UTF-8'),
  ),
  fault(
    'property-types-are-all-int',
    'message.property-types',
    'Gives every property the type 0.',
    onProperty(ANY, () => ({ type: PropertyType.Int })),
  ),
  fault(
    'property-types-count-from-one',
    'message.property-types',
    'Numbers the property types from 1.',
    onProperty(ANY, ({ type }) => ({ type: type + 1 })),
  ),
  fault(
    'operation-name-is-generic',
    'message.operation-name',
    'Names every reply "response".',
    onDraft(/^get/, () => ({ operation: 'response' })),
  ),
  fault(
    'dataset-time-is-not-xsd',
    'message.valid-datasets',
    'Writes the publication time with a space in place of the T.',
    onPayload((xml) => xml.replace(/(?<=publication(?:Time|Date)>[\d-]+)T/, ' ')),
  ),
  fault(
    'dataset-lacks-gml-id',
    'message.valid-datasets',
    'Drops the gml:id attributes, so that they cannot clash.',
    onPayload((xml) => xml.replace(/ gml:id="[^"]*"/g, '')),
  ),
  fault('every-third-request-fails', 'NF003.available', 'Has one dead server among three.', (reference) => {
    let count = 0;
    return {
      answer: async (call) =>
        ++count % 3 === 0 && count > 3 ? problem(503, 'No server is available.') : reference.answer(call),
    };
  }),
  fault('root-is-404', 'root.200', 'Has nothing at the root.', () => ({ root: () => problem(404, 'Not found.') })),
  fault('root-is-204', 'root.200', 'Answers the root with no content.', () => ({ root: () => status(204) })),
  fault(
    'malformed-body-is-500',
    'errors.malformed',
    "Lets the parser's exception become a server error.",
    refusesWith(['malformed'], 500),
  ),
  fault(
    'malformed-body-is-200',
    'errors.malformed',
    'Reports an unreadable body with the status 200.',
    refusesWith(['malformed'], 200),
  ),
  fault(
    'unknown-operation-is-500',
    'errors.unknown-operation',
    'Fails on an operation that it does not know.',
    refusesWith(['unknown-operation'], 500),
  ),
  fault(
    'capabilities-need-a-session',
    'capabilities.properties',
    'Refuses getCapabilities outside a session.',
    (reference, live) => ({
      capabilities: (call) => live.requiredSession(call) && reference.capabilities(call),
    }),
  ),
  fault('capabilities-are-empty', 'capabilities.properties', 'Answers getCapabilities with no properties.', () => ({
    serviceMetadata: () => [],
  })),
  fault(
    'timeout-is-not-advertised',
    'session.timeout-advertised',
    'Leaves the time-out out of the capabilities.',
    onProperty(/timeout/i, () => undefined),
  ),
  fault(
    'description-is-empty',
    'description.provided',
    'Answers the Description interface with no body.',
    onReply('description', () => status(200)),
  ),
  fault(
    'description-is-missing',
    'description.provided',
    'Has nothing at the path that it gives for its description.',
    () => ({
      description: () => problem(404, 'Not found.'),
    }),
  ),
];
