/** Other lawful ways to write replies and to run sessions. */
import { ATOM, MISE } from '../../../../formats/mise/namespaces.js';
import { element, parseXml, type XmlElement } from '../../../../formats/xml/index.js';
import type { Variant } from '../../../host/variant.js';
import { status } from '../../../host/responses.js';
import { anyCall, onBody, onXml, withHeader, type Calls } from '../../core/alterations.js';
import { COOKIE } from '../../core/authentication.js';
import { chunked, DECLARATION, whole } from '../../core/replies.js';
import { dialect, inEntry, inFeedHead, newestFirst, together } from '../alterations.js';
import { KML_TYPES } from '../reference/feed.js';

const documents: Calls = ({ operation }) => ['version', 'search', 'retrieve', 'positSearch'].includes(operation);
const PREFIXES = new Map([ATOM, ...Object.values(MISE)].map((namespace, index) => [namespace, `ns${index + 1}`]));
const DECLARED = Object.fromEntries([...PREFIXES].map(([namespace, prefix]) => [prefix, namespace]));

function renamed({ name, namespace }: { name: string; namespace: string }): string {
  const prefix = PREFIXES.get(namespace);
  return prefix ? `${prefix}:${name.replace(/.*:/, '')}` : name;
}

/** The prefixes that a data binding would make up. */
function withOtherPrefixes(node: XmlElement): XmlElement {
  return node.rewrite(withOtherPrefixes).with({
    name: renamed(node),
    scope: { ...Object.fromEntries(Object.entries(node.scope).filter(([, uri]) => !PREFIXES.has(uri))), ...DECLARED },
    attributes: node.attributes.map((attribute) => ({ ...attribute, name: renamed(attribute) })),
  });
}

function indented(node: XmlElement, margin = '\n'): XmlElement {
  if (node.elements.length === 0) return node;
  const inner = `${margin}  `;
  return node.with({ children: [...node.elements.flatMap((child) => [inner, indented(child, inner)]), margin] });
}

const relative = (link: XmlElement): XmlElement =>
  element('link', { rel: 'alternate', href: link.attribute('href')?.replace(/^\w+:\/\/[^/]+/, '') });

export const replyDialects: Variant[] = [
  dialect('other-prefixes', 'Replies use generated prefixes, for Atom too.', onXml(documents, withOtherPrefixes)),
  dialect(
    'pretty-printed',
    'Replies are indented.',
    onXml(documents, (root) => indented(root)),
  ),
  dialect(
    'byte-order-mark',
    'Replies start with a byte-order mark.',
    onBody(documents, (body) => `\uFEFF${body}`),
  ),
  dialect('summary-is-escaped', 'A summary holds its record as escaped text, which RFC 4287 allows.', (_, live) => ({
    summaryOf: (match) => element('summary', { type: 'text' }, live.writeRecord(match)),
  })),
  dialect(
    'summary-is-brief',
    'A summary has only what the example shows: name, IMO number, flag and positions.',
    (_, live) => ({
      summaryOf(match) {
        const shown = /^(Vessel|VesselAugmentation|VesselName|VesselIMONumberText|VesselNationalFlag.*)$/;
        const record = parseXml(live.writeRecord(match));
        const brief = record.rewrite((each) =>
          each.is('mda:Position', MISE) ? each : shown.test(each.localName) ? undefined : [],
        );
        return element('summary', { type: 'text/xml' }, brief);
      },
    }),
  ),
  dialect(
    'titles-name-the-type',
    "An entry's title is its record type, as in the example.",
    inEntry('title', (title, { record }) => title.with({ children: [record.type.toUpperCase()] })),
  ),
  dialect(
    'links-are-relative',
    'Links have no scheme or host.',
    together(
      inEntry('link', relative),
      inFeedHead('link', (link) => [relative(link)]),
    ),
  ),
  dialect(
    'links-have-no-rel',
    'Links leave out rel, whose default is alternate.',
    onBody('search', (body) => body.replaceAll('<link rel="alternate"', '<link')),
  ),
  dialect(
    'feed-link-is-reordered',
    "The feed's link is a self link, with the query sorted and encoded afresh.",
    inFeedHead('link', (_, call) => {
      const url = new URL(call.url);
      url.searchParams.sort();
      return [element('link', { rel: 'self', href: url.href })];
    }),
  ),
  dialect(
    'entries-have-more-links',
    'An entry has a related link before its own.',
    inEntry('link', (link) => [element('link', { rel: 'related', href: 'urn:example:mise:help' }), link]),
  ),
  dialect('retrieve-newest-first', 'A retrieved record lists its positions newest first.', (_, live) => ({
    fullRecord: (record) => ({ record, track: newestFirst(live.wholeTrack(record)) }),
  })),
  dialect(
    'generic-xml-types',
    'Feeds and records are sent as text/xml.',
    withHeader(
      ({ operation }) => operation === 'search' || operation === 'retrieve',
      'Content-Type',
      (type) => type.replace(/^application\/(atom\+)?xml/, 'text/xml'),
    ),
  ),
  dialect(
    'registered-kml-type',
    'KML is sent under its registered media type.',
    withHeader('search', 'Content-Type', (type) => type.replace(KML_TYPES[0], KML_TYPES[1])),
  ),
  dialect('kml-points-only', 'A placemark shows only the latest position.', (reference) => ({
    placemarkOf: ({ record, track }) => reference.placemarkOf({ record, track: track.slice(0, 1) }),
  })),
  dialect('never-chunked', 'Every answer has a Content-Length.', () => ({
    send: (pieces, type) => whole(DECLARATION + pieces.join(''), type),
  })),
  dialect('always-chunked', 'Every feed and record is chunked.', () => ({
    send: (pieces, type) => chunked([DECLARATION, ...pieces], type),
  })),
  dialect('documentation-is-a-bare-link', 'The documentation endpoint answers with a URL as text.', (reference) => ({
    documentation: (call, caller) =>
      call.rest
        ? reference.documentation(call, caller)
        : whole(`${call.root}/search/${call.typeName}/documentation/mda.xsd`, 'text/plain'),
  })),
  dialect('rendering-is-css', 'The rendering endpoint answers with a CSS stylesheet.', () => ({
    rendering: () => whole('Vessel, Position { display: block; }', 'text/css'),
  })),
  dialect('specification-redirects', 'The specification endpoint redirects to the document.', (reference) => ({
    specification: (call) =>
      call.rest ? reference.specification(call) : status(302, { Location: `${call.root}/specification/endpoints` }),
  })),
  dialect(
    'final-slash-redirects',
    'A search or retrieve is redirected to the path with a final slash.',
    (reference) => ({
      answer(call) {
        const { operation, url } = call;
        const moved = (operation === 'search' || operation === 'retrieve') && !url.pathname.endsWith('/');
        return moved ? status(307, { Location: `${url.pathname}/${url.search}` }) : reference.answer(call);
      },
    }),
  ),
  dialect('cookie-needs-credentials', 'The cookie does not replace the Authorization header.', () => ({
    sessionOf: () => undefined,
  })),
  dialect(
    'cookie-has-max-age',
    'The cookie states its lifetime.',
    withHeader(anyCall, 'Set-Cookie', (cookie) =>
      cookie.startsWith(COOKIE) ? `${cookie}; Max-Age=1200; SameSite=Strict` : undefined,
    ),
  ),
  dialect('cookie-issued-once', 'A client that returns its cookie is not given another.', (reference, live) => ({
    cookieFor(call, account) {
      const session = live.sessionOf(call);
      return session && !live.hasLapsed(session) ? undefined : reference.cookieFor(call, account);
    },
  })),
  dialect('cleartext-redirects', 'Plain HTTP is redirected to HTTPS.', () => ({
    serveCleartext: ({ url }) => status(308, { Location: url.replace(/^http:/, 'https:') }),
  })),
];
