/** SIP messages (RFC 3261 7): reading, writing and answering. */
import { randomBytes } from 'node:crypto';
import { InputError } from '../errors.js';
import { clip } from '../text.js';
import { parseParameterised, splitOutside, tagOf } from './fields.js';

/** In order, with each name as it is written. */
export type SipHeaders = (readonly [name: string, value: string])[];

export interface SipRequest {
  method: string;
  uri: string;
  headers: SipHeaders;
  body: string;
}

export interface SipResponse {
  status: number;
  reason: string;
  headers: SipHeaders;
  body: string;
}

export type SipMessage = SipRequest | SipResponse;

/** An undefined value stands for no such field. */
export type HeaderChanges = Record<string, string | number | undefined>;

export class SipSyntaxError extends InputError {
  /** `head` is what could be read, which may be enough to address an answer with that `status`. */
  constructor(
    message: string,
    readonly status = 400,
    readonly head?: SipMessage,
  ) {
    super(message);
  }
}

/** The one-letter names of RFC 3261 7.3.3 and RFC 6665 8.2. */
export const COMPACT_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    c: 'content-type',
    e: 'content-encoding',
    f: 'from',
    i: 'call-id',
    k: 'supported',
    l: 'content-length',
    m: 'contact',
    o: 'event',
    s: 'subject',
    t: 'to',
    u: 'allow-events',
    v: 'via',
  }),
);

const REASONS: Partial<Record<number, string>> = {
  100: 'Trying',
  200: 'OK',
  202: 'Accepted',
  400: 'Bad Request',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  406: 'Not Acceptable',
  415: 'Unsupported Media Type',
  416: 'Unsupported URI Scheme',
  420: 'Bad Extension',
  423: 'Interval Too Brief',
  481: 'Call/Transaction Does Not Exist',
  482: 'Loop Detected',
  488: 'Not Acceptable Here',
  489: 'Bad Event',
  500: 'Server Internal Error',
  503: 'Service Unavailable',
  505: 'Version Not Supported',
  513: 'Message Too Large',
  603: 'Decline',
};

const TOKEN = /^[\w.!%*+`'~-]+$/;

export const isRequest = (message: SipMessage): message is SipRequest => 'method' in message;

/** For a tag or a Call-ID. */
export const newToken = (): string => randomBytes(9).toString('hex');

export const newBranch = (): string => `z9hG4bK${newToken()}`;

/** The long name, in lower case. */
export const canonicalName = (name: string): string => COMPACT_NAMES.get(name.toLowerCase()) ?? name.toLowerCase();

/** The value of each line with this name, in any case or in its compact form. */
export function headerLines({ headers }: SipMessage, name: string): string[] {
  const wanted = canonicalName(name);
  return headers.filter(([each]) => canonicalName(each) === wanted).map(([, value]) => value);
}

export const header = (message: SipMessage, name: string): string | undefined => headerLines(message, name)[0];

/** The items of a list, whether they share a line or not. */
export function headerList(message: SipMessage, name: string): string[] {
  return headerLines(message, name).flatMap((line) => splitOutside(line, ',').filter(Boolean));
}

/** The transaction's identifier, from the first Via. */
export function branchOf(message: SipMessage): string | undefined {
  return parseParameterised(headerList(message, 'Via')[0]).parameters.get('branch');
}

/** A copy in which these fields are set, replaced or removed. */
export function withHeaders<Message extends SipMessage>(message: Message, changes: HeaderChanges): Message {
  const changed = new Set(Object.keys(changes).map(canonicalName));
  const headers = message.headers.filter(([name]) => !changed.has(canonicalName(name)));
  for (const [name, value] of Object.entries(changes)) if (value !== undefined) headers.push([name, String(value)]);
  return { ...message, headers };
}

/** RFC 3261 8.2.6. To gets `tag` unless it has one. */
export function responseTo(
  request: SipRequest,
  status: number,
  fields: HeaderChanges = {},
  tag = newToken(),
): SipResponse {
  const headers = ['Via', 'From', 'To', 'Call-ID', 'CSeq'].flatMap((name) =>
    headerLines(request, name).map(
      (value) => [name, name === 'To' && tagOf(value) === undefined ? `${value};tag=${tag}` : value] as const,
    ),
  );
  return withHeaders({ status, reason: REASONS[status] ?? 'Unknown', headers, body: '' }, fields);
}

function startOf(line: string, headers: SipHeaders): SipMessage {
  const [, status, reason = ''] = /^SIP\/2\.0 ([1-6]\d\d)(?: (.*))?$/is.exec(line) ?? [];
  if (status) return { status: Number(status), reason, headers, body: '' };
  const [, method = '', uri = '', version] = /^(\S+) (\S+) SIP\/(\d+\.\d+)$/i.exec(line) ?? [];
  if (!TOKEN.test(method)) throw new SipSyntaxError(`${JSON.stringify(clip(line, 60))} does not start a SIP message.`);
  const request = { method, uri, headers, body: '' };
  if (version !== '2.0') throw new SipSyntaxError('The version of SIP must be 2.0.', 505, request);
  return request;
}

/** Reads what comes before the empty line. Values are kept as text, so a bad one spoils no other. */
export function parseHead(text: string): SipMessage {
  const [start = ''] = text.split('\r\n', 1); // Only a field can be folded.
  const lines = start === text ? [] : text.slice(start.length + 2).split(/\r\n(?![ \t])/);
  const headers: SipHeaders = [];
  let bad: string | undefined;
  for (const folded of lines) {
    const line = folded.replace(/\r\n[ \t]+/g, ' ');
    const colon = line.indexOf(':');
    const name = line.slice(0, Math.max(colon, 0)).trimEnd();
    if (TOKEN.test(name) && !/[\r\n]/.test(line)) headers.push([name, line.slice(colon + 1).trim()]);
    else bad ??= line;
  }
  if (/[\r\n]/.test(start)) throw new SipSyntaxError('The first line does not end in CR LF.');
  const head = startOf(start, headers);
  if (bad !== undefined) throw new SipSyntaxError(`${JSON.stringify(clip(bad, 60))} is not a header field.`, 400, head);
  return head;
}

function startLine(message: SipMessage): string {
  return isRequest(message)
    ? `${message.method} ${message.uri} SIP/2.0`
    : `SIP/2.0 ${message.status} ${message.reason}`;
}

/** Content-Length is always the body's, under the name that the message has for it. A value may be folded. */
export function writeMessage(message: SipMessage): string {
  const isLength = ([name]: SipHeaders[number]): boolean => canonicalName(name) === 'content-length';
  const lines = [
    startLine(message),
    ...message.headers.filter((field) => !isLength(field)).map(([name, value]) => `${name}: ${value}`),
    `${message.headers.find(isLength)?.[0] ?? 'Content-Length'}: ${Buffer.byteLength(message.body)}`,
  ];
  const broken = lines.find((line) => /[\r\n]/.test(line.replace(/\r\n[ \t]/g, '')));
  if (broken) throw new SipSyntaxError(`${JSON.stringify(clip(broken, 60))} has a line break in it.`);
  return `${lines.join('\r\n')}\r\n\r\n${message.body}`;
}
