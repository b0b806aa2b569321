/** Reads and writes the S100_Service_Message, design 6.1. */
import { randomUUID } from 'node:crypto';
import {
  MESSAGE_ROOT,
  messageElement,
  readMessage,
  type Message,
  type MessageContent,
} from '../../../formats/s124/message.js';
import { clip } from '../../../formats/text.js';
import { parseXml, toXmlDocument, XmlSyntaxError, type XmlElement } from '../../../formats/xml/index.js';
import type { Call } from './model.js';
import type { Parts } from '../parts.js';
import { Refusal } from './refusal.js';

/** A message before it is dated and signed. */
export type Draft = Omit<MessageContent, 'issued'>;

export interface MessageParts {
  readRequest(call: Call): Message;
  reply(request: Message, draft: Draft): Response;
  newMessageId(): string;
  /** The signed text of a message. */
  compose(draft: Draft): string;
  envelope(content: MessageContent): XmlElement;
  serialize(envelope: XmlElement): string;
  respondWith(xml: string): Response;
}

/** Reads a request, and hands it to the handler of the operation that it names. */
export function dispatch(live: Parts, call: Call, handlers: Record<string, (request: Message) => Response>): Response {
  const request = live.readRequest(call);
  const { operation = '' } = request;
  const handler = Object.hasOwn(handlers, operation) ? handlers[operation] : undefined;
  if (handler) return handler(request);
  const known = Object.keys(handlers).join(', ');
  throw new Refusal('unknown-operation', `${call.endpoint}/ has no operation "${clip(operation, 80)}". Use: ${known}.`);
}

function parseBody(body: Uint8Array): XmlElement {
  try {
    return parseXml(body);
  } catch (error) {
    if (error instanceof XmlSyntaxError) throw new Refusal('malformed', `The body is not XML: ${error.message}`);
    throw error;
  }
}

export function messages(live: Parts): MessageParts {
  return {
    readRequest({ body }) {
      const root = parseBody(body);
      if (root.localName !== MESSAGE_ROOT) {
        throw new Refusal('malformed', `The root element is ${clip(root.name, 80)}, not ${MESSAGE_ROOT}.`);
      }
      const request = readMessage(root);
      if (request.id && request.operation) return request;
      throw new Refusal('malformed', `The message has no ${request.id ? 'operationName' : 'messageID'}.`);
    },

    reply: ({ id, operation }, draft) => live.respondWith(live.compose({ id, operation, ...draft })),
    newMessageId: () => randomUUID(),

    compose(draft) {
      const id = draft.id ?? live.newMessageId();
      const content = { signatureValue: 'unsigned', signatureReference: 'ecdsa', ...draft, id, issued: live.now() };
      return live.sign(live.serialize(live.envelope(content)));
    },

    envelope: messageElement,
    serialize: toXmlDocument,
    respondWith: (xml) => new Response(xml, { headers: { 'Content-Type': 'text/xml; charset=UTF-8' } }),
  };
}
