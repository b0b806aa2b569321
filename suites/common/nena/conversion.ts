/** The client of a conversion service, which takes a document in a JSON string and answers with another. */
import { InputError } from '../../../formats/errors.js';
import { readPresence, type Civic, type PidfLo } from '../../../formats/pidf-lo/index.js';
import { judgePidfLo } from '../../../formats/pidf-lo/judge.js';
import { PIDF } from '../../../formats/pidf-lo/namespaces.js';
import { parseXml, toXml, XmlSyntaxError, type XmlElement } from '../../../formats/xml/index.js';
import {
  credentialsRefused,
  expect,
  fail,
  firstContact,
  quietly,
  statusMatches,
  type Context,
  type Reply,
} from '../../harness/index.js';
import { DEFAULT_MAX_RESPONSE_BYTES } from '../../harness/target.js';
import { xmlExcess } from '../../harness/transport/density.js';
import { endsInVersion } from './versions.js';

export interface Operation {
  name: string;
  /** The member of the answer that holds the converted document. */
  member: string;
}

/** What the probe works out. The paths are relative to the target's URL. */
export interface Addressing {
  prefix: string;
  versions: string;
  /** The target takes only bare XML. One check reports that, and the others go on. */
  bareXml: boolean;
}

export interface Answer {
  reply: Reply;
  /** As it was sent, for a validator. */
  text: string;
  root: XmlElement;
}

const UNDERSTOOD = [200, 307, 468, 469];

/** The document in an answer, wherever it is. One check is strict about the form, so the others need not be. */
export function textIn(reply: Reply, member: string): string {
  if (/^\s*[{"]/.test(reply.text())) {
    const body = reply.json() as string | Record<string, unknown>;
    const values = typeof body === 'string' ? [body] : [body[member], ...Object.values(body)];
    return values.find((each) => typeof each === 'string') ?? fail(`the answer has no ${member}`, reply);
  }
  const root = reply.xml();
  const all = [root, ...root.descendants()];
  const holder =
    all.find(({ localName }) => localName === member) ??
    all.find(({ elements, text }) => elements.length === 0 && text.startsWith('<'));
  if (!holder) return toXml(root);
  return holder.elements[0] ? toXml(holder.elements[0]) : holder.text;
}

/** Expects a 200, and reads the document in it. */
export function answerIn(reply: Reply, { name, member }: Operation): Answer {
  expect(reply, name).toHaveStatus(200);
  const text = textIn(reply, member).trim();
  const excess = xmlExcess(Buffer.from(text), DEFAULT_MAX_RESPONSE_BYTES);
  if (excess) fail(`${member} ${excess}`, reply);
  try {
    return { reply, text, root: parseXml(text) };
  } catch (error) {
    if (!(error instanceof XmlSyntaxError)) throw error;
    return fail(`${member} is not well-formed XML: ${error.message}`, reply);
  }
}

export function pidfLoIn({ reply, root }: Answer): PidfLo {
  try {
    return readPresence(root);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return fail(`the answer is not a usable PIDF-LO: ${error.message}`, reply);
  }
}

export class ConversionClient {
  constructor(
    private readonly context: Context,
    private readonly addressing: Addressing,
  ) {}

  versions(): Promise<Reply> {
    return this.context.http.send({ url: this.addressing.versions, headers: { Accept: 'application/json' } });
  }

  /** Sends a body as it is. A referral is never followed; a redirect that only adds a final slash is. */
  async post({ name }: Operation, body: string, type = 'application/json'): Promise<Reply> {
    const headers = { 'Content-Type': type, Accept: 'application/xml' };
    const send = (url: string | URL): Promise<Reply> =>
      this.context.http.send({ method: 'POST', url, headers, body, writes: false, followRedirects: false });
    const reply = await send(this.addressing.prefix + name);
    const next = statusMatches(reply.status, 307, 308)
      ? URL.parse(reply.header('location') ?? '', reply.url.href)
      : null;
    return next?.href === `${reply.url.href}/` ? send(next) : reply;
  }

  send(operation: Operation, document: string): Promise<Reply> {
    return this.addressing.bareXml
      ? this.post(operation, document, 'application/xml')
      : this.post(operation, JSON.stringify(document));
  }

  async convert(operation: Operation, document: string): Promise<Answer> {
    return answerIn(await this.send(operation, document), operation);
  }
}

/** Makes first contact, with a well-formed document for one operation. The target's URL may end in `v1` or not. */
export async function findService(context: Context, operation: Operation, document: string): Promise<Addressing> {
  const isVersioned = endsInVersion(context);
  const prefixes = isVersioned ? ['', 'v1/'] : ['v1/', ''];
  const send = (prefix: string, bareXml = false): Promise<Reply> =>
    new ConversionClient(context, { prefix, versions: 'Versions', bareXml }).send(operation, document);
  const replies = new Map<string, Reply>();
  const noted = (key: string, request: () => Promise<Reply>) => async (): Promise<Reply> => {
    const reply = await request();
    replies.set(key, reply);
    return reply;
  };
  const listings = isVersioned ? ['../Versions', 'Versions'] : ['Versions'];
  await firstContact(context, [
    ...prefixes.map((prefix) => noted(prefix, () => send(prefix))),
    ...listings.map((path) => noted(path, () => context.http.get(path))),
  ]);

  const statusAt = (key: string): number => replies.get(key)?.status ?? 404;
  const pick = (keys: string[]): string =>
    keys.find((key) => UNDERSTOOD.includes(statusAt(key))) ??
    keys.find((key) => ![404, 405].includes(statusAt(key))) ??
    keys[0] ??
    '';
  const prefix = pick(prefixes);
  const reply = replies.get(prefix);
  if (reply && statusMatches(reply.status, 401, 403)) credentialsRefused(reply);
  const bare = reply && !UNDERSTOOD.includes(reply.status) ? await quietly(() => send(prefix, true)) : undefined;
  return {
    prefix,
    versions: prefix === '' ? pick(listings) : 'Versions',
    bareXml: UNDERSTOOD.includes(bare?.status ?? 0),
  };
}

export function civicIn(answer: Answer): Civic {
  const { locations } = pidfLoIn(answer);
  return locations.find(({ civic }) => civic)?.civic ?? fail('the PIDF-LO has no civic address', answer.reply);
}

export function expectLawfulPidfLo({ target }: Context, { root, text }: Answer): void {
  expect(root.is('pidf:presence', PIDF), `whether the root, ${root.name}, is PIDF's presence`).toEqual(true);
  const { findings = [] } = judgePidfLo(root, text, { schemas: target.schemas }) ?? {};
  const errors = findings.filter(({ level }) => level === 'error').map(({ message }) => message);
  expect(errors, 'errors in the PIDF-LO').toBeEmpty();
}
