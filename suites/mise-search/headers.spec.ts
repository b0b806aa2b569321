import { expect, untested } from '../harness/index.js';
import type { Draft } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { entriesFor, feedOf } from '../common/mise/feed.js';
import { optionsOf } from '../common/mise/settings.js';
import { place } from '../common/mise/view.js';
import { WITH_POSITIONS } from './boxes.js';
import { KML, placesInKml } from './kml.js';
import { Search } from './search.js';
import { check } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

/** More than the page sizes that search engines cut a result to when nobody tells them otherwise. */
const LARGE = 120;

publishingCheck('atom-for-any-accept', ['accept.atom'], async ({ search, given }) => {
  const record = await given.record();

  for (const headers of [undefined, { Accept: '*/*' }, { Accept: 'application/atom+xml' }]) {
    const response = await search.ask(record, Search.byName(record), headers);

    expect(response).toHaveStatus(200);
    expect(entriesFor(feedOf(response), record)[0], `the entry of ${record.id}`).toBePresent();
  }
});

publishingCheck('kml-shows-the-matches', ['accept.kml'], async ({ search, draft, given }) => {
  const make = (): [Draft, Draft] => [draft.position(), draft.position({ vessel: { VesselName: draft.word() } })];
  const [match, miss] = await given.records(make, WITH_POSITIONS);

  const places = placesInKml(await search.ask(match, Search.byName(match), KML));

  const own = match.positions.map(place);
  const shows = (all: string[]): boolean => own.some((each) => all.includes(each));
  expect(places, 'the places in the KML, latitude first').toSatisfy(shows, `to find ${own[0]}`);
  for (const fix of miss?.positions ?? []) expect(places, 'the places in the KML').toLack(place(fix));
});

publishingCheck('kml-shows-every-match', ['accept.kml'], async ({ search, draft, given }) => {
  const records = await given.planted(draft.position(), draft.position(), draft.position());

  const places = placesInKml(await search.ask(records[0], Search.byName(records[0]), KML));

  for (const fix of records.flatMap(({ positions }) => positions))
    expect(places, 'the places in the KML').toContain(place(fix));
});

publishingCheck('kml-carries-markup-text', ['accept.kml'], async ({ search, draft, given }) => {
  const vessel = { VesselName: `${draft.vesselName} Sea & Søn <II>` };
  const [record] = await given.planted(draft.position({ vessel }));

  const response = await search.ask(record, { VesselMMSIText: record.values.VesselMMSIText }, KML);

  for (const fix of record.positions) expect(placesInKml(response), 'the places in the KML').toContain(place(fix));
});

publishingCheck(
  'large-result-arrives-whole',
  ['feed.all-matches', 'transfer.chunked'],
  async ({ mise, draft, given, context }) => {
    const records = await given.crowd(Math.min(LARGE, optionsOf(context).resultLimit ?? LARGE));

    // The transport itself refuses a chunked answer that is cut short or also has a Content-Length.
    await context.eventually('indexing of a large batch', async () => {
      const response = await mise.search('pos', { VesselName: draft.vesselName });
      if (response.status === 413 && optionsOf(context).resultLimit === undefined)
        untested(`the target refuses a result of ${records.length} records as too large: set options.resultLimit`);
      expect(response).toHaveStatus(200);
      const feed = feedOf(response);
      const found = records.filter((record) => entriesFor(feed, record).length > 0);
      expect(found.length, 'the number of matching records in the feed').toEqual(records.length);
    });
  },
);

publishingCheck('oversized-result-is-413', ['limit.413'], async ({ mise, search, draft, given, context }) => {
  const limit = optionsOf(context).resultLimit ?? untested("needs the target's limit: set options.resultLimit");
  const [one] = await given.crowd(limit + 1);

  await context.eventually('indexing of an oversized batch', async () => {
    expect(await mise.search('pos', { VesselName: draft.vesselName })).toHaveStatus(413);
  });

  await search.expect({ VesselName: draft.vesselName, VesselMMSIText: one.values.VesselMMSIText }, { finds: [one] });
});
