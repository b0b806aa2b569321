/** Finds the feed, and reads one page of it. */
import { createHash } from 'node:crypto';
import { ACTION_SCHEME, ATOM, ATOM_MEDIA_TYPE, ATOM_PUBLISHING } from '../../formats/atom/namespaces.js';
import { contentKind, strictFindings } from '../../formats/atom/strict.js';
import { InputError } from '../../formats/errors.js';
import type { Envelope } from '../../formats/geopackage/model.js';
import type { Finding } from '../../formats/judging/finding.js';
import { parseInstant } from '../../formats/time.js';
import { parseXml, XmlSyntaxError, type XmlElement } from '../../formats/xml/index.js';
import {
  expect,
  fail,
  firstContact,
  NoResponse,
  quietly,
  Untested,
  type Context,
  type Reply,
} from '../harness/index.js';
import { xmlExcess } from '../harness/transport/density.js';
import { actionsIn, type Action } from './actions.js';
import { geoRssOf } from './places.js';
import { settingsOf } from './settings.js';

export interface Entry {
  id: string;
  /** NaN when it cannot be read. */
  at: number;
  /** Of its time and its actions: the same in every reading. */
  digest: string;
  actions?: Action[];
  categories: string[];
  geoRss: (Envelope | undefined)[];
  /** The page that it was on. */
  url: string;
}

export interface Page {
  url: string;
  entries: Entry[];
  links: Record<string, string | undefined>;
  findings: Finding[];
}

const NS = { atom: ATOM, app: ATOM_PUBLISHING };
const ACCEPT = `${ATOM_MEDIA_TYPE}, application/atomsvc+xml, application/xml;q=0.5, */*;q=0.1`;

export const fetchDocument = ({ http }: Context, url: string): Promise<Reply> =>
  http.send({ url: new URL(url), headers: { Accept: ACCEPT, 'Cache-Control': 'no-cache' } });

/** A link leads to another origin, which wants credentials or a trust that we do not have. That shows no defect. */
export class Withheld extends Untested {}

/** Follows a link wherever it leads. The transport sends no credentials beyond the target's origin. */
async function fetchLinked(context: Context, link: string): Promise<Reply> {
  const url = new URL(link);
  if (context.http.isTarget(url)) return fetchDocument(context, link);
  const withheld = (answer: string): Withheld =>
    new Withheld(
      `${link} is at another origin, which gets no credentials (${answer}): set --target and --ca for that origin`,
    );
  const reply = await fetchDocument(context, link).catch((error: unknown) => {
    const isOfTls = error instanceof NoResponse && ['handshake', 'dropped', 'untrusted'].includes(error.kind);
    throw isOfTls && url.protocol === 'https:' ? withheld(error.message) : error;
  });
  // Credentials that went to an https target could never be sent to such a link.
  const isDowngrade = url.protocol === 'http:' && context.target.url.startsWith('https:');
  if ([401, 403].includes(reply.status) && !isDowngrade) throw withheld(`it answered ${reply.status}`);
  return reply;
}

export function feedIn(reply: Reply): XmlElement {
  expect(reply).toHaveStatus(200);
  const root = reply.xml();
  if (!root.is('atom:feed', NS))
    fail(`expected an Atom <feed>, got <${root.localName}> in the namespace "${root.namespace}"`, reply);
  return root;
}

/** Resolves a reference against the xml:base of the elements around it, outermost first. */
function resolved(reference: string | undefined, base: string, ...around: XmlElement[]): string | undefined {
  const inner = around.reduce((outer, node) => URL.parse(node.attribute('*:base') ?? '', outer)?.href ?? outer, base);
  return reference === undefined ? undefined : URL.parse(reference, inner)?.href;
}

function collectionIn(service: XmlElement, base: string): string | undefined {
  const all = service.all('app:workspace/app:collection', NS);
  const named = all.filter((each) => /replicat/i.test(`${each.textOf('atom:title', NS)} ${each.attribute('href')}`));
  const [only, another] = named.length > 0 ? named : all;
  if (another) throw new InputError('the service document lists several feeds. Name one with options.feed.');
  return only && resolved(only.attribute('href'), base, service, only);
}

/** The target always comes with a final slash, which the feed's own URL may not have. */
export async function findFeed(context: Context): Promise<string> {
  const { url } = context.target;
  const { feed } = settingsOf(context);
  const bare = url.replace(/\/$/, '');
  const named = feed === undefined ? undefined : URL.parse(feed, feed.startsWith('?') ? bare : url);
  if (named === null) throw new InputError('options.feed is not a URL.');
  const answers = new Map<string, Reply>();
  const candidates = named ? [named.href] : [bare, url];
  await firstContact(
    context,
    candidates.map((each) => async () => answers.set(each, await fetchDocument(context, each)).get(each) as Reply),
  );
  for (const candidate of candidates) {
    const reply = answers.get(candidate);
    const root = reply?.status === 200 ? await quietly(() => reply.xml()) : undefined;
    if (root?.localName === 'feed') return candidate;
    if (reply && root?.is('app:service', NS)) return collectionIn(root, reply.url.href) ?? candidate;
  }
  return candidates.find((each) => answers.get(each)?.status !== 404) ?? url;
}

/** The XML in an entry's content when that is escaped, encoded or behind a link. */
async function unwrapped(context: Context, content: XmlElement, source?: string): Promise<XmlElement | undefined> {
  if (source) return quietly(async () => (await fetchLinked(context, source)).xml());
  const bytes = Buffer.from(content.text, contentKind(content) === 'base64' ? 'base64' : 'utf8');
  try {
    return xmlExcess(bytes, context.target.maxResponseBytes) ? undefined : parseXml(bytes);
  } catch (error) {
    if (error instanceof XmlSyntaxError) return undefined;
    throw error;
  }
}

async function readEntry(context: Context, entry: XmlElement, url: string, base: string): Promise<Entry> {
  const content = entry.first('atom:content', NS);
  let actions = actionsIn(entry);
  if (!actions && content) {
    const inner = await unwrapped(context, content, resolved(content.attribute('src'), base, entry, content));
    actions = inner && actionsIn(inner);
  }
  const updated = entry.textOf('atom:updated', NS) ?? '';
  const told = JSON.stringify([updated, actions], (_, value: unknown) => (value instanceof Map ? [...value] : value));
  return {
    id: entry.textOf('atom:id', NS) ?? '',
    at: parseInstant(updated) ?? NaN,
    digest: createHash('sha256').update(told).digest('base64'),
    actions,
    categories: entry
      .all('atom:category', NS)
      .filter((each) => each.attribute('scheme') === ACTION_SCHEME)
      .map((each) => each.attribute('term')?.toLowerCase() ?? ''),
    geoRss: geoRssOf(entry),
    url,
  };
}

export async function readPage(context: Context, url: string): Promise<Page> {
  const reply = await fetchLinked(context, url);
  const feed = feedIn(reply);
  const base = resolved('', reply.url.href, feed) ?? url;
  const entries: Entry[] = [];
  for (const entry of feed.all('atom:entry', NS)) entries.push(await readEntry(context, entry, url, base));
  const links = feed.all('atom:link', NS).map((link) => {
    const relation = (link.attribute('rel') ?? 'alternate').replace('http://www.iana.org/assignments/relation/', '');
    return [relation === 'prev' ? 'previous' : relation, resolved(link.attribute('href'), base, link)] as const;
  });
  return { url, entries, links: Object.fromEntries(links), findings: strictFindings(feed) };
}
