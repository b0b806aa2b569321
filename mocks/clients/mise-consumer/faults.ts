import { once } from 'node:events';
import type { Variant } from '../../host/variant.js';
import { excusing, withoutHeader } from '../alterations.js';
import { fault, inAddress, inSearchUrl } from './alterations.js';

const session = [
  fault(
    'cookie-replaces-credentials',
    'auth.header',
    'Authorization is left out once there is a cookie.',
    (reference) => ({
      exchange: (outgoing) =>
        reference.exchange({ ...outgoing, ...(outgoing.headers?.Cookie && withoutHeader(outgoing, 'Authorization')) }),
    }),
  ),
  fault(
    'trusts-any-server',
    'tls.verifies-server',
    'A certificate from an unknown authority is accepted.',
    excusing(/UNABLE_TO|SELF_SIGNED/),
  ),
  fault('host-name-unchecked', 'tls.verifies-server', "The certificate's host name is not checked.", (reference) => ({
    tlsOptions: () => ({ ...reference.tlsOptions(), checkServerIdentity: () => undefined }),
  })),
  fault('no-cookies', 'cookie.returned', 'Cookies are not kept.', () => ({ keepCookies: () => undefined })),
  fault('cookie-only-on-search', 'cookie.returned', 'A retrieve goes without the cookie.', (reference) => ({
    cookiesFor: (url) => (url.pathname.includes('/retrieve/') ? '' : reference.cookiesFor(url)),
  })),
  fault('first-set-cookie-only', 'cookie.returned', "Only an answer's first Set-Cookie is read.", (reference) => ({
    keepCookies: (cookies, url) => reference.keepCookies(cookies.slice(0, 1), url),
  })),
  fault('cookie-never-renewed', 'cookie.renewed', 'The first cookie is kept for good.', (reference) => ({
    keepCookies: (cookies, url) => reference.keepCookies(reference.cookiesFor(url) ? [] : cookies, url),
  })),
  fault('set-cookie-echoed', 'cookie.no-attributes', 'Set-Cookie is sent back whole.', () => {
    let kept = '';
    return { keepCookies: (cookies) => void (kept = cookies.join('; ') || kept), cookiesFor: () => kept };
  }),
];

const search = [
  fault(
    'unknown-parameter',
    'request.form',
    'A search has a parameter that the interface lacks.',
    inSearchUrl((url) => `${url}&format=atom`),
  ),
  fault(
    'ampersand-not-encoded',
    'query.encodes-values',
    'Values are encoded as if they were whole URLs.',
    inSearchUrl((url) => url.replaceAll('%26', '&').replaceAll('%2B', '+')),
  ),
  fault('offset-cut-off', 'query.times-in-gmt', 'A local time is labelled as GMT.', () => ({
    timeOf: (local) => `${local.slice(0, 19)}Z`,
  })),
  fault('local-times', 'query.times-in-gmt', 'Times keep their offset.', () => ({ timeOf: (local) => local })),
  fault('upper-means-greater', 'query.box-corners', 'ulng is the greater longitude.', (reference) => ({
    queryOf: ({ box, ...rest }) =>
      reference.queryOf({ ...rest, box: box && { ...box, west: box.east, east: box.west } }),
  })),
  fault(
    'flag-is-true',
    'query.flags',
    'A flag is spelled true.',
    inSearchUrl((url) => url.replace(/=T\b/, '=true')),
  ),
  fault('search-drops-scope', 'scope.on-search', 'The scope is not sent.', (reference) => ({
    queryOf: (given) => reference.queryOf({ ...given, scope: undefined }),
  })),
  fault('gives-up-after-413', 'too-large.narrows', 'A 413 is taken for an empty result.', () => ({ narrow: () => [] })),
  fault('same-query-after-413', 'too-large.narrows', 'The same query is sent twice more.', () => {
    let repeats = 0;
    return { narrow: (given) => (repeats++ < 2 ? [given] : []) };
  }),
  fault('narrows-only-once', 'too-large.narrows', 'A second 413 is taken for an empty result.', (reference) => {
    let splits = 0;
    return { narrow: (given) => (splits++ === 0 ? reference.narrow(given).slice(1) : []) };
  }),
  fault('other-query-after-413', 'too-large.narrows', 'The period is halved, but the box is lost.', (reference) => {
    let splits = 0;
    return { narrow: (given) => (splits++ < 2 ? reference.narrow({ ...given, box: undefined }) : []) };
  }),
];

const reading = [
  fault('entries-by-tag-name', 'feed.reads-entries', 'An entry with a prefix is not seen.', (reference) => ({
    entriesOf: (feed) =>
      reference.entriesOf(feed.with({ children: feed.elements.filter(({ name }) => name === 'entry') })),
  })),
  fault('needs-content-length', 'transfer.reads-chunks', 'Only Content-Length bytes are read.', (reference) => ({
    readBody: async (response) =>
      (await reference.readBody(response)).subarray(0, Number(response.headers['content-length'] ?? 0)),
  })),
  fault(
    'record-needs-content-length',
    'transfer.reads-chunks',
    'A chunked record is taken to be empty.',
    (reference) => ({
      async get(address) {
        const answer = await reference.get(address);
        const isLost = String(address).includes('/retrieve/') && !answer.headers['content-length'];
        return isLost ? { ...answer, body: Buffer.alloc(0) } : answer;
      },
    }),
  ),
  fault('chunks-decoded-singly', 'transfer.reads-chunks', 'Each chunk is decoded as UTF-8 by itself.', () => ({
    async readBody(response) {
      let text = '';
      await once(
        response.on('data', (chunk: Buffer) => (text += chunk.toString())),
        'end',
      );
      return Buffer.from(text);
    },
  })),
];

const retrieve = [
  fault('link-not-unescaped', 'retrieve.follows-links', 'A link is used with its &amp; in place.', (reference) => ({
    retrieve: (address, scope) => reference.retrieve(address.replaceAll('&', '&amp;'), scope),
  })),
  fault(
    'ids-not-encoded',
    'retrieve.encodes-ids',
    'The ids go into the query as they are.',
    inAddress(decodeURIComponent),
  ),
  fault('ids-encoded-twice', 'retrieve.encodes-ids', 'The ids are encoded twice.', inAddress(encodeURI)),
  fault(
    'slashes-not-encoded',
    'retrieve.encodes-as-shown',
    'The slashes of an entity id stay as they are.',
    inAddress((url) => url.replaceAll('%2F', '/')),
  ),
  fault('missing-record-is-fatal', 'retrieve.gone', 'One 404 ends the whole task.', () => ({ isGone: () => false })),
  fault('retrieve-drops-scope', 'scope.on-retrieve', 'Links are followed without the scope.', (reference) => ({
    retrieve: (address) => reference.retrieve(address),
  })),
];

export const faults: Variant[] = [session, search, reading, retrieve].flat();
