import { randomUUID } from 'node:crypto';
import { encodeGeometry } from '../../../../formats/geopackage/geometry.js';
import { ADDRESSES, ROADS } from '../../../../formats/nena/layers.js';
import { element, leaf } from '../../../../formats/xml/index.js';
import { defineVariants } from '../../../host/variant.js';
import type { Alteration } from '../../../host/parts.js';
import type { LoggedChange } from '../../core/ledger.js';
import { CLASSES, paged, rewriting, type Parts } from '../alterations.js';

const { fault } = defineVariants('nena-si1', CLASSES, 'si1-');

const omitting = (isLeftOut: (change: LoggedChange) => boolean): Alteration<Parts> =>
  paged((changes) => changes.filter((change) => !isLeftOut(change)));

const atom = [
  fault('no-namespace', 'feed.atom', 'The feed is in no namespace.', (reference) => ({
    namespaces: () => ({ ...reference.namespaces(), '': '' }),
  })),
  fault('served-as-text', 'feed.media-type', 'The feed is served as text/plain.', () => ({
    mediaType: () => 'text/plain',
  })),
  fault('no-self-link', 'feed.self-link', 'The feed does not link to itself.', (reference) => ({
    feed: (...given) => reference.feed(...given).rewrite((node) => (node.attribute('rel') === 'self' ? [] : undefined)),
  })),
  fault(
    'deletion-untitled',
    'atom.metadata',
    'The entry of a deletion has no title.',
    rewriting('title', (node, { operation }) => (operation === 'Delete' ? [] : node)),
  ),
  fault('time-has-no-zone', 'atom.dates', 'Times have no zone.', (reference) => ({
    updated: (change) => reference.updated(change).replace('Z', ''),
  })),
  fault('id-is-bare', 'atom.ids', 'An id is a UUID without urn:uuid:.', (reference) => ({
    entryId: (change) => reference.entryId(change).replace('urn:uuid:', ''),
  })),
  fault('id-is-random', 'atom.permanent-ids', 'Ids are made anew for each request.', () => ({
    entryId: () => `urn:uuid:${randomUUID()}`,
  })),
  fault('id-is-the-transaction', 'atom.distinct-ids', 'The entries of a transaction share one id.', (reference) => ({
    entryId: (change) => reference.entryId({ ...change, position: change.transaction.number }),
  })),
  fault(
    'content-untyped',
    'atom.content',
    'Content with XML in it has no type, and so is text.',
    rewriting('content', (node) => node.with({ attributes: [] })),
  ),
];

const pages = [
  fault(
    'sorted-by-action',
    'order.by-time',
    'A page is sorted by the kind of action.',
    paged((changes) => changes.toSorted((a, b) => a.operation.localeCompare(b.operation))),
  ),
  fault('next-for-ever', 'paging.ends', 'The last page names itself as the next.', (reference) => ({
    page(cursor) {
      const { changes, links } = reference.page(cursor);
      return { changes, links: { ...links, next: links.next ?? cursor } };
    },
  })),
  fault(
    'links-are-plain-http',
    'paging.ends',
    'Links to other pages have http://, as behind a TLS proxy.',
    (reference) => ({
      feed: (page, root, self) => reference.feed(page, root.replace('https:', 'http:'), self),
    }),
  ),
  fault('next-skips-one', 'paging.lossless', 'One entry is lost between two pages.', (reference) => ({
    page: (cursor) => reference.page(cursor && { ...cursor, position: cursor.position - 1 }),
  })),
];

const actions = [
  fault(
    'deletion-in-words',
    'actions.wfs',
    'A deletion is described, with no action.',
    rewriting('wfs:Delete', (_, { properties }) => `Deleted ${String(properties.NGUID)}`),
  ),
  fault(
    'no-type-name',
    'actions.form',
    'An Update does not name its feature type.',
    rewriting('wfs:Update', (node) => node.with({ attributes: [] })),
  ),
  fault(
    'category-is-insert',
    'actions.category',
    'Every entry is in the category "insert".',
    rewriting('category', (node) => element('category', { scheme: node.attribute('scheme'), term: 'insert' })),
  ),
  fault(
    'only-points-are-placed',
    'georss.present',
    'Lines and polygons have no GeoRSS.',
    rewriting('georss:box', () => []),
  ),
  fault('longitude-first', 'georss.place', 'GeoRSS has the longitude first.', (reference) => ({
    geoRss: ([west, south, east, north]) => reference.geoRss([south, west, north, east]),
  })),
];

const changes = [
  fault(
    'one-entry-per-upload',
    'changes.insert',
    "Only the first of a transaction's changes on a page is told.",
    paged((all) => all.filter(({ transaction }, index) => transaction.number !== all[index + 1]?.transaction.number)),
  ),
  fault(
    'text-escaped-twice',
    'changes.insert',
    'An ampersand is escaped twice.',
    rewriting('wfs:Insert', (node) =>
      node.rewrite((field) =>
        field.elements.length === 0 ? field.with({ children: [field.text.replaceAll('&', '&amp;')] }) : undefined,
      ),
    ),
  ),
  fault('insert-is-replace', 'changes.insert', 'A new feature is sent as a Replace.', (reference, live) => ({
    action: (change) =>
      change.operation === 'Insert'
        ? element('wfs:Replace', {}, live.feature(change), live.filter(change))
        : reference.action(change),
  })),
  fault('update-is-insert', 'changes.update', 'An update is sent as a second Insert.', (reference) => ({
    action: (change) => reference.action(change.operation === 'Update' ? { ...change, operation: 'Insert' } : change),
  })),
  fault('update-keeps-shape', 'changes.update', 'An Update leaves the geometry out.', (reference) => ({
    property: (name, value) => (name === 'Shape' ? undefined : reference.property(name, value)),
  })),
  fault('update-never-empties', 'changes.emptied', 'An Update lists only the fields that are filled.', (reference) => ({
    property: (name, value) => (value === undefined ? undefined : reference.property(name, value)),
  })),
  fault(
    'deletions-untold',
    'changes.delete',
    'Deletions are not in the feed.',
    omitting(({ operation }) => operation === 'Delete'),
  ),
  fault(
    'deletes-by-row',
    'changes.delete',
    'A Delete names an id that no Insert gave.',
    rewriting('fes:ResourceId', (node, { operation, position }) =>
      operation === 'Delete' ? element('fes:ResourceId', { rid: `row.${position}` }) : node,
    ),
  ),
  fault('deletes-the-street', 'changes.delete', 'A Delete selects by street name.', (reference) => ({
    filter(change) {
      const test = [leaf('fes:ValueReference', 'nena:St_Name'), leaf('fes:Literal', String(change.properties.St_Name))];
      return change.operation === 'Delete'
        ? element('fes:Filter', {}, element('fes:PropertyIsEqualTo', {}, test))
        : reference.filter(change);
    },
  })),
];

const data = [
  fault(
    'ranges-swapped',
    'copy.faithful',
    "A road's left range starts with the right one's number.",
    rewriting('nena:FromAddr_L', (node, { properties }) => node.with({ children: [String(properties.FromAddr_R)] })),
  ),
  fault(
    'shapes-coarse',
    'copy.faithful',
    'Lines and polygons are rounded to two decimals.',
    rewriting('gml:posList', (node) =>
      node.with({ children: [node.text.replace(/\S+/g, (each) => Number(each).toFixed(2))] }),
    ),
  ),
  fault(
    'roads-untold',
    'copy.complete',
    'The centre lines are not in the feed.',
    omitting(({ layer }) => layer === ROADS),
  ),
  fault(
    'fire-untold',
    'copy.from-the-start',
    'One layer is not in the feed.',
    omitting(({ layer }) => layer === 'FirePolygon'),
  ),
  fault(
    'field-untold',
    'copy.fields',
    'The service URI is left out.',
    rewriting('nena:ServiceURI', () => []),
  ),
  fault(
    'behind-si-v2',
    'copy.agrees',
    'SIv2 has updates that the feed lacks.',
    omitting(({ operation }) => operation === 'Update'),
  ),
  fault(
    'foreign-address',
    'boundary.inside',
    'Some addresses are far outside the boundary.',
    paged((all) =>
      all.map((change) =>
        change.layer === ADDRESSES && change.position % 50 === 0
          ? { ...change, geometry: encodeGeometry({ type: 'Point', coordinates: [-100, 40] }) }
          : change,
      ),
    ),
  ),
  fault(
    'area-unserved',
    'boundary.covered',
    'Every other fire boundary is missing.',
    omitting(({ layer, position }) => layer === 'FirePolygon' && position % 2 === 0),
  ),
];

export const faults = [atom, pages, actions, changes, data].flat();
