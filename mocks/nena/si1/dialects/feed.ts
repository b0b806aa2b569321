import { OGC } from '../../../../formats/ows/namespaces.js';
import { declare, element, leaf, toXml, type XmlElement } from '../../../../formats/xml/index.js';
import { noSuchPath } from '../../../host/breach.js';
import { defineVariants } from '../../../host/variant.js';
import { together, type Alteration } from '../../../host/parts.js';
import type { LoggedChange } from '../../core/ledger.js';
import { CLASSES, paged, rewriting, type Parts } from '../alterations.js';
import { idOfFeature } from '../reference/actions.js';
import { START } from '../reference/paging.js';

const { dialect } = defineVariants('nena-si1', CLASSES);

const equalTo = ({ properties }: LoggedChange, field: string): XmlElement =>
  element(
    'fes:PropertyIsEqualTo',
    {},
    leaf('fes:ValueReference', `nena:${field}`),
    leaf('fes:Literal', String(properties[field])),
  );

/** The action as a document of its own. */
const standalone = (live: Parts, change: LoggedChange): string =>
  toXml(element('wfs:Transaction', declare(live.namespaces()), live.action(change)));

/** An update is two entries of one time. `listedFirst` is the upper one on a page that has the newest first. */
const deletingAndInserting =
  (listedFirst: 'Delete' | 'Insert'): Alteration<Parts> =>
  (reference) => ({
    changes: (cursor) =>
      reference.changes(cursor).flatMap((change) => {
        if (change.operation !== 'Update') return change;
        const pair: LoggedChange[] = [
          { ...change, operation: 'Delete', geometry: undefined },
          { ...change, operation: 'Insert' },
        ];
        return (cursor.heading === 'after') === (listedFirst === 'Insert') ? pair : pair.toReversed();
      }),
    entryId: (change) =>
      reference.entryId(change.operation === 'Delete' ? { ...change, position: -change.position } : change),
  });

export const dialects = [
  dialect('si1-pages-oldest-first', 'The feed starts with the oldest change.', (reference) => ({
    page(cursor = START) {
      const { changes, links } = reference.page(cursor);
      return { changes: changes.toReversed(), links: { next: links.previous, previous: links.next } };
    },
  })),
  dialect('si1-pages-archived', 'Older entries are in archives, each with its oldest entry first.', (reference) => ({
    page(cursor) {
      const { changes, links } = reference.page(cursor);
      return { changes: changes.toReversed(), links: { 'prev-archive': links.next } };
    },
  })),
  dialect('si1-pages-overlap', 'A page repeats the last entry of the one before.', (reference) => ({
    page: (cursor) => reference.page(cursor && { ...cursor, position: cursor.position + 1 }),
  })),
  dialect(
    'si1-pages-in-one',
    'The whole feed is one document, oldest first.',
    together(
      () => ({ pageSize: () => Infinity }),
      paged((changes) => changes.toReversed()),
    ),
  ),
  dialect(
    'si1-actions-of-wfs-1',
    'The actions are of WFS 1.1, and select by GmlObjectId or FeatureId.',
    together(
      rewriting('wfs:ValueReference', (node) => node.with({ name: 'wfs:Name' })),
      (reference) => ({
        namespaces: () => ({
          ...reference.namespaces(),
          wfs: 'http://www.opengis.net/wfs',
          gml: 'http://www.opengis.net/gml',
          ogc: OGC,
        }),
        filter: (change) =>
          element(
            'ogc:Filter',
            {},
            change.operation === 'Delete'
              ? element('ogc:FeatureId', { fid: idOfFeature(change) })
              : element('ogc:GmlObjectId', { 'gml:id': idOfFeature(change) }),
          ),
      }),
    ),
  ),
  dialect('si1-actions-replace', 'An update is a Replace, and filters select by NGUID.', (reference, live) => ({
    action: (change) =>
      change.operation === 'Update'
        ? element('wfs:Replace', {}, live.feature(change), live.filter(change))
        : reference.action(change),
    filter: (change) => element('fes:Filter', {}, equalTo(change, 'NGUID')),
  })),
  dialect(
    'si1-actions-with-logic',
    'A filter selects by NGUID and agency, or else by an id that is out of use.',
    (reference) => ({
      filter(change) {
        const both = element('fes:And', {}, equalTo(change, 'DiscrpAgID'), equalTo(change, 'NGUID'));
        const unknown = reference.filter({ ...change, properties: { NGUID: 'retired' } }).elements;
        return element('fes:Filter', {}, element('fes:Or', {}, ...unknown, both));
      },
    }),
  ),
  dialect(
    'si1-actions-delete-and-insert',
    'An update is two entries of one time: a Delete and an Insert.',
    deletingAndInserting('Insert'),
  ),
  dialect(
    'si1-actions-delete-listed-first',
    'An update is a Delete and an Insert of one time, listed in that order though the newest is first.',
    deletingAndInserting('Delete'),
  ),
  dialect('si1-content-is-a-transaction', 'The action is inside a wfs:Transaction.', (_, live) => ({
    content: (change) =>
      element('content', { type: 'text/xml' }, element('wfs:Transaction', { service: 'WFS' }, live.action(change))),
  })),
  dialect('si1-content-is-escaped', 'The action is escaped text.', (_, live) => ({
    content: (change) => element('content', {}, standalone(live, change)),
  })),
  dialect('si1-content-is-base64', 'The action is in Base64, in lines.', (_, live) => ({
    content: (change) =>
      element(
        'content',
        { type: 'application/octet-stream' },
        Buffer.from(standalone(live, change)).toString('base64').replace(/.{76}/g, '$&\n'),
      ),
  })),
  dialect('si1-content-is-linked', 'An action other than an Insert is behind a relative src.', (reference, live) => {
    const linked = new Map<string | null, string>();
    return {
      content(change) {
        if (change.operation === 'Insert') return reference.content(change);
        linked.set(String(change.position), standalone(live, change));
        return element('content', { type: 'application/xml', src: `?action=${change.position}` });
      },
      serve(call) {
        const action = linked.get(call.url.searchParams.get('action'));
        return action
          ? new Response(action, { headers: { 'Content-Type': 'application/xml' } })
          : reference.serve(call);
      },
    };
  }),
  dialect('si1-georss-is-gml', 'The place is a GML envelope in georss:where.', () => ({
    geoRss: ([west, south, east, north]) =>
      element(
        'georss:where',
        {},
        element(
          'gml:Envelope',
          {},
          leaf('gml:lowerCorner', `${south} ${west}`),
          leaf('gml:upperCorner', `${north} ${east}`),
        ),
      ),
  })),
  dialect('si1-georss-is-a-point', 'The place is the middle of the feature, to four decimals.', () => ({
    geoRss: ([west, south, east, north]) =>
      leaf('georss:point', `${((south + north) / 2).toFixed(4)} ${((west + east) / 2).toFixed(4)}`),
  })),
  dialect(
    'si1-bare-entries',
    'Entries have no author or category, and times in whole seconds.',
    together(
      rewriting('author', () => []),
      rewriting('category', () => []),
      (reference) => ({
        updated: (change) => reference.updated(change).replace(/\.\d+Z/, '+00:00'),
      }),
    ),
  ),
  dialect(
    'si1-behind-a-service-document',
    'The target, only with a final slash, is a service document.',
    (reference) => ({
      serve(call) {
        const feed = `${call.root}/replication`;
        if (call.path === 'replication') return reference.serve({ ...call, root: feed, path: '' });
        return call.url.pathname.endsWith('/')
          ? reference.serve({ ...call, root: feed, path: 'service' })
          : noSuchPath('None.');
      },
    }),
  ),
];
