/** The Atom feed and the record types. */
import { RECORD_TYPES } from '../../../../formats/mise/namespaces.js';
import { element, toXml } from '../../../../formats/xml/index.js';
import type { Variant } from '../../../host/variant.js';
import { problem, status } from '../../../host/responses.js';
import { despite, keyText, onBody, withHeader } from '../../core/alterations.js';
import type { Term } from '../../core/model.js';
import { joined, where } from '../../core/tables.js';
import { fault, inEntry, inFeedHead, onMatches, type Alter } from '../alterations.js';
import { utilityFaults } from './utilities.js';

const whenEmpty =
  (reply: () => Response): Alter =>
  (reference) => ({
    feedOf: (call, matches) => (matches.length > 0 ? reference.feedOf(call, matches) : reply()),
  });

export const feedFaults: Variant[] = [
  fault(
    'feed-has-no-namespace',
    'feed.atom',
    'The feed is not in the Atom namespace.',
    onBody('search', (body) => body.replace(/<feed xmlns="[^"]*"/, '<feed')),
  ),
  fault(
    'no-match-is-404',
    'feed.atom',
    'A search that finds nothing answers 404.',
    whenEmpty(() => problem(404, 'Nothing found.')),
  ),
  fault(
    'no-match-is-204',
    'feed.atom',
    'A search that finds nothing has no body.',
    whenEmpty(() => status(204)),
  ),
  fault(
    'feed-is-html-type',
    'feed.media-type',
    'The feed is sent as text/html.',
    withHeader('search', 'Content-Type', () => 'text/html; charset=UTF-8'),
  ),
  fault(
    'feed-lacks-updated',
    'feed.metadata',
    'The feed has no updated element.',
    inFeedHead('updated', () => []),
  ),
  fault(
    'entry-lacks-title',
    'feed.metadata',
    'Entries have no title.',
    inEntry('title', () => []),
  ),
  fault(
    'feed-link-drops-query',
    'feed.link-echoes-query',
    "The feed's link has no query string.",
    inFeedHead('link', (_, { url }) => [element('link', { rel: 'alternate', href: url.origin + url.pathname })]),
  ),
  fault(
    'feed-lacks-link',
    'feed.link-echoes-query',
    'The feed has no link of its own.',
    inFeedHead('link', () => []),
  ),
  fault(
    'title-not-escaped',
    'feed.escapes-text',
    "An entry's title is pasted in unescaped.",
    inEntry('title', (title) => title.with({ children: [{ verbatim: title.text }] })),
  ),
  fault(
    'feed-is-ascii',
    'feed.escapes-text',
    'Letters outside ASCII become question marks.',
    onBody('search', (body) => body.replace(/\P{ASCII}/gu, '?')),
  ),
  fault('query-read-as-latin-1', 'feed.escapes-text', 'Percent-escapes are decoded as Latin-1.', (reference) => ({
    decodeQuery: (encoded) => Buffer.from(reference.decodeQuery(encoded)).toString('latin1'),
  })),
  fault(
    'entry-per-position',
    'feed.one-entry-per-record',
    'A join gives one entry for each position.',
    onMatches((matches) => matches.flatMap((match) => (match.track.length > 0 ? match.track.map(() => match) : match))),
  ),
  fault(
    'feed-stops-at-ten',
    'feed.all-matches',
    'Only the first ten matches are returned.',
    onMatches((matches) => matches.slice(0, 10)),
  ),
  fault(
    'feed-drops-last',
    'feed.all-matches',
    'The last of several matches is left out.',
    onMatches((matches) => matches.slice(0, Math.max(1, matches.length - 1))),
  ),
  fault(
    'index-keeps-old-terms',
    'feed.current-records',
    'A replaced record is still found by its old values.',
    (reference) => {
      const indexed = new Map<string, Term[]>();
      return {
        saveRecord(record) {
          const terms = [...(indexed.get(keyText(record)) ?? []), ...record.terms];
          indexed.set(keyText(record), terms);
          reference.saveRecord({ ...record, terms });
        },
      };
    },
  ),
  fault(
    'index-keeps-deleted',
    'feed.current-records',
    'A deleted record stays in the search index.',
    (reference, live) => ({
      removeRecord(key) {
        const record = live.lookUp(key);
        if (record) live.amend(record, { expires: Number.MAX_SAFE_INTEGER });
      },
      lookUp: (key) => [reference.lookUp(key)].find((record) => record?.expires !== Number.MAX_SAFE_INTEGER),
    }),
  ),
  fault(
    'index-keeps-expired',
    'feed.current-records',
    'An expired record stays in the search index.',
    (reference, live) => ({
      unexpired: () => where('TRUE'),
      purgeExpired: () => undefined,
      lookUp: (key) => [reference.lookUp(key)].find((record) => record && record.expires > live.now()),
    }),
  ),
  fault(
    'entry-id-is-row-number',
    'entry.id',
    "An entry's id is a database key.",
    inEntry('id', (id, { record }) => id.with({ children: [String(record.row)] })),
  ),
  fault(
    'entry-link-in-cdata',
    'entry.link',
    'The link is hidden in a CDATA section.',
    inEntry('link', (link) => ({ verbatim: `<![CDATA[${toXml(link)}]]>` })),
  ),
  fault('entry-link-has-wrong-type', 'entry.link', 'Every link points at ian.', (reference) => ({
    linkTo: (call, key) => reference.linkTo(call, { ...key, type: 'ian' }),
  })),
  fault(
    'entry-lacks-summary',
    'entry.summary',
    'Entries have no summary.',
    inEntry('summary', () => []),
  ),
  fault(
    'summary-of-another-record',
    'entry.summary',
    'Every summary shows the oldest record in the store.',
    (reference, live) => ({
      summaryOf: ({ record }) =>
        reference.summaryOf(live.fullRecord(live.select(where('TRUE'), Infinity).at(-1) ?? record)),
    }),
  ),
  ...RECORD_TYPES.slice(1).map((type) =>
    fault(`search-lacks-${type}`, 'types.all-four', `There is no search endpoint for ${type}.`, (reference, live) => ({
      search: (call, caller) =>
        live.readType(call) === type ? problem(404, 'Not found.') : reference.search(call, caller),
    })),
  ),
  fault('search-mixes-types', 'types.one-per-endpoint', 'Every endpoint searches all types.', (reference) => ({
    conditionOf: (query) =>
      joined(
        'OR',
        RECORD_TYPES.map((type) => reference.conditionOf({ ...query, type })),
      ),
  })),
  fault('unknown-type-searched-as-pos', 'types.refuses-unknown', 'An unknown type is taken for pos.', (reference) => ({
    readType: (call) =>
      call.operation === 'search'
        ? despite(
            'unknown-type',
            () => reference.readType(call),
            () => 'pos',
          )
        : reference.readType(call),
  })),
  fault(
    'updates-not-indexed',
    'feed.updated-positions',
    'Positions that came by update are in no box.',
    (reference) => ({
      appendFixes: (record, fixes) =>
        reference.appendFixes(
          record,
          fixes.map((fix) => ({ ...fix, lat: null, lng: null })),
        ),
    }),
  ),
  ...utilityFaults,
];
