/** The answer of a search in the later edition, while it fits on one page. */
import { MINUTE, parseInstant } from '../../formats/time.js';
import { expect, notApplicable, setUp, statusMatches, untested } from '../harness/index.js';
import type { Draft } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { entriesFor, pageOf } from '../common/mise/feed.js';
import { place, trackOf, viewOf } from '../common/mise/view.js';
import { echoes, expectTrueCount } from './pages.js';
import { MINUTES_AGO, placesOf } from './positions.js';
import { Search } from './search.js';
import { check } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

/** Allows for clocks that differ, and is less than any time zone's offset. */
const MARGIN = 10 * MINUTE;

publishingCheck('search-returns-a-recordset', ['recordset.root'], async ({ search, given }) => {
  const record = await given.record();

  // The edition's section on headers still names Atom as the default, against all of its tables and examples.
  for (const headers of [undefined, { Accept: '*/*' }]) {
    const response = await search.ask(record, Search.byName(record), headers);

    expect(response).toHaveStatus(200);
    expect(entriesFor(pageOf(response), record)[0], `the record ${record.id}`).toBePresent();
  }
});

check('no-match-is-an-empty-recordset', ['recordset.root'], async ({ mise, draft }) => {
  const response = await mise.search('pos', { VesselName: draft.vesselName });

  expect(response).toHaveStatus(200);
  expect(pageOf(response).entries.length, 'the number of records').toEqual(0);
});

publishingCheck('recordset-has-an-xml-media-type', ['recordset.media-type'], async ({ search, given }) => {
  const record = await given.record();

  const response = await search.ask(record, Search.byName(record));

  expect(response.mediaType, 'the media type').toMatch(/[/+]xml$/, 'an XML media type');
});

publishingCheck('recordset-holds-whole-records', ['recordset.whole-records'], async ({ search, draft, given }) => {
  const positions = MINUTES_AGO.map((minutes) => draft.underWay(minutes));
  const [record] = await given.planted(draft.position({ vessel: draft.vessel(), positions }));

  const shown = viewOf((await search.entry(record)).content);

  expect(shown.vessel, 'the vessel').toEqual(record.values);
  expect(trackOf(shown.positions), 'the positions').toHaveMembers(trackOf(positions));
});

publishingCheck(
  'search-leaves-out-updated-positions',
  ['recordset.base-position'],
  async ({ search, positions, draft, given }) => {
    const [record] = await given.planted(draft.position({ positions: [draft.point(5)] }));
    const point = draft.point(1);
    await given.updated(record, [point]);
    await setUp('see the update', () =>
      positions.expectTrack(record, positions.period(), [...record.positions, point]),
    );

    const feed = await search.feed(record);

    expect(placesOf(feed, record), 'the positions').toEqual(record.positions.map(place));
  },
);

check('vessel-information-can-be-searched', ['types.vinfo'], async ({ mise, draft }) => {
  const response = await mise.search('vinfo', { VesselName: draft.vesselName });

  if (statusMatches(response.status, 401, 403)) untested('needs credentials that may search vinfo');
  expect(response).toHaveStatus(200);
  expect(pageOf(response).entries.length, 'the number of records').toEqual(0);
});

publishingCheck('page-elements-counts-the-records', ['page.elements'], async ({ search, draft, given }) => {
  const tracked = (): [Draft, Draft] => [
    draft.position({ positions: [draft.point(2), draft.point(1)] }),
    draft.position(),
  ];
  const [record] = await given.records(tracked, { description: 'at all', suits: () => true });

  for (const query of [Search.byName(record), { VesselName: draft.word() }]) {
    const response = await search.ask(record, query);

    expectTrueCount(await setUp('read the recordset', () => pageOf(response)));
  }
});

publishingCheck('query-attribute-echoes-the-query', ['page.query'], async ({ search, given }) => {
  const record = await given.record();
  const { VesselName, VesselMMSIText } = record.values;
  const response = await search.ask(record, { VesselName, VesselMMSIText });

  const { root } = await setUp('read the recordset', () => pageOf(response));

  const isEcho = (text: string | undefined): boolean => {
    const url = text && URL.parse(text, response.url.href);
    return !!url && echoes(url, { VesselName, VesselMMSIText });
  };
  expect(root.attribute('query'), 'the query attribute').toSatisfy(isEcho, 'the URL of the query');
});

publishingCheck('page-range-covers-the-records', ['page.range'], async ({ search, draft, given, context }) => {
  const [record] = await given.planted(draft.position({ positions: [draft.point(2)] }), draft.position());

  const { root } = await search.feed(record);

  const texts = [root.attribute('pageStart'), root.attribute('pageEnd')];
  if (texts.every((text) => text === undefined)) notApplicable('the recordset has neither, like the example');
  const [start = NaN, end = NaN] = texts.map((text) => parseInstant(text ?? '') ?? NaN);
  const covers = (): boolean => start <= end && start <= context.now() + MARGIN && end >= record.earliest - MARGIN;
  expect(texts, 'pageStart and pageEnd').toSatisfy(covers, 'two times, in order, around those of the records');
});

publishingCheck('only-page-has-no-next-query', ['page.last'], async ({ search, draft, given }) => {
  const [record] = await given.planted(draft.position());

  for (const query of [Search.byName(record), { VesselName: draft.word() }]) {
    const response = await search.ask(record, query);

    const { root } = await setUp('read the recordset', () => pageOf(response));
    expect(root.attribute('nextQuery'), 'nextQuery').toEqual(undefined);
  }
});
