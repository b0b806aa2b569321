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
import { Refusal } from './refusal.js';
import type { Signing } from './signing.js';
import type { Time } from './time.js';

/** A message before it is dated and signed. */
export type Draft = Omit<MessageContent, 'issued'>;

function parseBody(body: Uint8Array): XmlElement {
  try {
    return parseXml(body);
  } catch (error) {
    if (error instanceof XmlSyntaxError) throw new Refusal('malformed', `The body is not XML: ${error.message}`);
    throw error;
  }
}

export class Messages {
  constructor(
    private readonly time: Time,
    private readonly signing: Signing,
  ) {}

  readRequest({ body }: Call): Message {
    const root = parseBody(body);
    if (root.localName !== MESSAGE_ROOT) {
      throw new Refusal('malformed', `The root element is ${clip(root.name, 80)}, not ${MESSAGE_ROOT}.`);
    }
    const request = readMessage(root);
    if (request.id && request.operation) return request;
    throw new Refusal('malformed', `The message has no ${request.id ? 'operationName' : 'messageID'}.`);
  }

  reply({ id, operation }: Message, draft: Draft): Response {
    return this.respondWith(this.compose({ id, operation, ...draft }));
  }

  newMessageId(): string {
    return randomUUID();
  }

  /** The signed text of a message. */
  compose(draft: Draft): string {
    const id = draft.id ?? this.newMessageId();
    const content = { signatureValue: 'unsigned', signatureReference: 'ecdsa', ...draft, id, issued: this.time.now() };
    return this.signing.sign(this.serialize(this.envelope(content)));
  }

  envelope(content: MessageContent): XmlElement {
    return messageElement(content);
  }

  serialize(envelope: XmlElement): string {
    return toXmlDocument(envelope);
  }

  respondWith(xml: string): Response {
    return new Response(xml, { headers: { 'Content-Type': 'text/xml; charset=UTF-8' } });
  }

  /** Reads a request, and hands it to the handler of the operation that it names. */
  dispatch(call: Call, handlers: Record<string, (request: Message) => Response>): Response {
    const request = this.readRequest(call);
    const { operation = '' } = request;
    const handler = Object.hasOwn(handlers, operation) ? handlers[operation] : undefined;
    if (handler) return handler(request);
    const known = Object.keys(handlers).join(', ');
    throw new Refusal(
      'unknown-operation',
      `${call.endpoint}/ has no operation "${clip(operation, 80)}". Use: ${known}.`,
    );
  }
}
