/** The recordset, its pages, and what the later edition changes in a search. */
import { DAY, HOUR, SECOND } from '../../../../formats/time.js';
import type { Variant } from '../../../host/variant.js';
import { problem, status } from '../../../host/responses.js';
import { onBody, refusesWith, withHeader } from '../../core/alterations.js';
import { ALWAYS } from '../../core/model.js';
import { where } from '../../core/tables.js';
import {
  byPositionTime,
  fault,
  onAttributes,
  onNextQuery,
  onPage,
  onSearchListing,
  together,
  type Alter,
} from '../alterations.js';

const defaultsTo =
  (length: number): Alter =>
  (_, live) => ({ defaultPeriod: () => ({ from: live.now() - length, to: ALWAYS.to }) });

const nextQueryDrops = (...names: string[]): Alter =>
  onNextQuery((query, { operation }) => {
    if (operation === 'search') for (const name of names) query.delete(name);
  });

const oldestFirst = onSearchListing((listing) => ({ ...listing, time: where('-updated') }));

export const recordsetFaults: Variant[] = [
  fault(
    'recordset-has-another-name',
    'recordset.root',
    'The root element is called recordset.',
    onBody('search', (body) => body.replace(/(?<=<\/?)mise-recordset/g, 'recordset')),
  ),
  fault('empty-recordset-is-204', 'recordset.root', 'A search that finds nothing has no body.', (reference) => ({
    sendPage: (call, listing, page) => (page.items.length > 0 ? reference.sendPage(call, listing, page) : status(204)),
  })),
  fault(
    'recordset-is-html-type',
    'recordset.media-type',
    'A recordset is sent as text/html.',
    withHeader('search', 'Content-Type', () => 'text/html; charset=UTF-8'),
  ),
  fault('recordset-trims-tracks', 'recordset.whole-records', 'A record has five positions at most.', (reference) => ({
    baseTrack: (record) => reference.baseTrack(record).slice(-5),
  })),
  fault('search-shows-updates', 'recordset.base-position', 'A search returns the whole track.', (_, live) => ({
    baseTrack: (record) => live.wholeTrack(record),
  })),
  fault(
    'page-elements-is-the-limit',
    'page.elements',
    'pageElements is always 250.',
    onAttributes((attributes) => ({ ...attributes, pageElements: 250 })),
  ),
  fault(
    'page-elements-counts-the-look-ahead',
    'page.elements',
    'pageElements counts the first record of the next page.',
    onAttributes((page) => ({ ...page, pageElements: (page.pageElements ?? 0) + (page.nextQuery ? 1 : 0) })),
  ),
  fault(
    'query-attribute-drops-parameters',
    'page.query',
    'The query attribute has no query string.',
    onAttributes((attributes, { url }) => ({ ...attributes, query: url.origin + url.pathname })),
  ),
  fault(
    'page-range-in-local-time',
    'page.range',
    'pageStart and pageEnd are five hours early.',
    onPage((page) => ({ ...page, items: page.items.map((item) => ({ ...item, time: item.time - 5 * HOUR })) })),
  ),
  fault('page-holds-251', 'page.limit', 'A page has one record too many.', () => ({ pageSize: () => 251 })),
  fault(
    'paging-stops-after-two-pages',
    'page.every-record-once',
    'Only the first page has a nextQuery.',
    onPage((page, { cursor }) => (cursor ? { items: page.items } : page)),
  ),
  fault(
    'page-repeats-its-last-record',
    'page.every-record-once',
    'The next page begins with the last record of this one.',
    onPage(({ items, next }) => ({ items, next: next && items.at(-1) })),
  ),
  fault(
    'next-time-in-whole-seconds',
    'page.every-record-once',
    'nextTime loses its milliseconds, and the records between are skipped.',
    onPage(({ items, next }) => ({ items, next: next && { time: next.time - (next.time % SECOND), row: 0 } })),
  ),
  fault('next-time-ignored', 'page.every-record-once', 'Every page is the first.', () => ({
    readCursor: () => undefined,
  })),
  fault(
    'paging-skips-ties',
    'page.ties',
    'The next page begins a millisecond before the last record of this one.',
    onPage(({ items, next }) => ({ items, next: next && { time: (items.at(-1) ?? next).time, row: 0 } })),
  ),
  fault('pages-run-oldest-first', 'page.newest-first', 'The oldest records are on the first page.', oldestFirst),
  fault(
    'page-lists-oldest-first',
    'page.order-within',
    'Each page lists its oldest record first.',
    onPage((page) => ({ ...page, items: page.items.toReversed() })),
  ),
  fault(
    'last-page-has-next-query',
    'page.last',
    'Every page that has a record links to another.',
    onPage(({ items, next }) => ({ items, next: next ?? (items[0] && { time: 0, row: 0 }) })),
  ),
  fault(
    'full-last-page-has-next-query',
    'page.no-empty-page',
    'A full page links to another, even if no record is left.',
    onPage(({ items, next }) => ({ items, next: next ?? (items[249] && { time: 0, row: 0 }) })),
  ),
  fault('next-query-drops-terms', 'page.carries-query', 'nextQuery loses the terms.', nextQueryDrops('VesselName')),
  fault(
    'next-query-drops-the-box',
    'page.carries-query',
    'nextQuery loses the box.',
    nextQueryDrops('ulat', 'ulng', 'llat', 'llng'),
  ),
  fault('next-query-drops-start', 'page.carries-query', 'nextQuery loses start.', nextQueryDrops('start')),
  fault('default-period-is-a-week', 'time.default', 'With no period, a week is searched.', defaultsTo(7 * DAY)),
  fault('default-period-is-an-hour', 'time.default', 'With no period, one hour is searched.', defaultsTo(HOUR)),
  fault(
    'default-period-takes-old-positions',
    'time.default-as-explicit',
    'A period goes by the times of positions, but there is no default one.',
    together(byPositionTime, defaultsTo(365 * DAY)),
  ),
  fault('box-keeps-the-terms', 'box.overrides-terms', 'Terms are applied together with a box.', () => ({
    governing: (criteria) => criteria,
  })),
  fault('terms-override-the-box', 'box.overrides-terms', 'With a term, the box is dropped.', () => ({
    governing: (criteria) =>
      criteria.some(({ kind }) => kind === 'term') ? criteria.filter(({ kind }) => kind !== 'box') : criteria,
  })),
  fault('search-lacks-vinfo', 'types.vinfo', 'There is no search endpoint for vinfo.', (reference) => ({
    search: (call, caller) => (call.typeName === 'vinfo' ? problem(404, 'Not found.') : reference.search(call, caller)),
  })),
  fault(
    'search-stranger-is-401',
    'search.403-wrong-credentials',
    'Wrong credentials get 401.',
    refusesWith('search', ['wrong-credentials'], 401),
  ),
];
