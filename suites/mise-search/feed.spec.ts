import { metadataFindings } from '../../formats/atom/rules.js';
import { expect, fail, setUp, statusMatches, untested } from '../harness/index.js';
import type { Draft } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { entriesFor, feedOf, NS, resultsOf } from '../common/mise/feed.js';
import { OTHER_TYPES } from '../common/mise/settings.js';
import { viewOf } from '../common/mise/view.js';
import { echoes } from './pages.js';
import { Search } from './search.js';
import { check } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

publishingCheck('search-returns-an-atom-feed', ['feed.atom'], async ({ search, given }) => {
  const record = await given.record();

  const response = await search.ask(record, Search.byName(record));

  expect(response).toHaveStatus(200);
  expect(entriesFor(feedOf(response), record)[0], `the entry of ${record.id}`).toBePresent();
});

check('no-match-is-an-empty-feed', ['feed.atom'], async ({ mise, draft }) => {
  const response = await mise.search('pos', { VesselName: draft.vesselName });

  expect(response).toHaveStatus(200);
  expect(
    feedOf(response).entries.map(({ id }) => id),
    'the entries',
  ).toBeEmpty();
});

publishingCheck('feed-has-an-xml-media-type', ['feed.media-type'], async ({ search, given }) => {
  const record = await given.record();

  const response = await search.ask(record, Search.byName(record));

  expect(response).toHaveMediaType('application/atom+xml', 'application/xml', 'text/xml');
});

publishingCheck('feed-has-atom-metadata', ['feed.metadata'], async ({ search, given }) => {
  const { root } = await search.feed(await given.record());

  const departures = metadataFindings(root).map(({ message }) => message);

  expect(departures, "the feed's departures from RFC 4287").toBeEmpty();
});

publishingCheck('feed-link-echoes-the-query', ['feed.link-echoes-query'], async ({ search, given }) => {
  const record = await given.record();
  const query = { ...Search.byName(record), num: '2' };

  const { links } = await search.feed(record, query);

  const echoed = (): boolean => links.some((link) => echoes(link, query));
  expect(links.map(String), "the feed's links").toSatisfy(echoed, 'the URL of the query');
});

for (const [name, text] of [
  ['markup', `Smith & O'Neil <II> +1`],
  ['non-ascii', 'Ærøskøbing Žuvėdra 北斗'],
]) {
  publishingCheck(`feed-carries-${name}-text`, ['feed.escapes-text'], async ({ search, draft, given }) => {
    const VesselName = `${draft.vesselName} ${text}`;
    const [record] = await given.planted(draft.position({ vessel: { VesselName } }));

    const response = await search.ask(record, { VesselName });

    expect(response).toHaveStatus(200);
    const entry = expect(entriesFor(resultsOf(response), record)[0], `the entry of ${record.id}`).toBePresent();
    const shown = viewOf(entry.content).vessel.VesselName;
    if (shown !== undefined) expect(shown, 'VesselName').toEqual(VesselName);
    else if (entry.content.text.includes(draft.vesselName))
      expect(entry.content.text, 'the entry').toContain(VesselName);
  });
}

publishingCheck('one-entry-for-each-record', ['feed.one-entry-per-record'], async ({ search, draft, given }) => {
  const vessel = draft.vessel();
  const tracked = (): Draft => draft.position({ vessel, positions: [draft.point(3), draft.point(2), draft.point(1)] });
  const records = [tracked(), tracked()] as const;
  await given.published(records);
  await given.published(records); // Publishing again must not add entries.
  await given.settled();

  const feed = await search.feed(records[0]);

  for (const record of records) expect(entriesFor(feed, record).length, `the entries for ${record.id}`).toEqual(1);
});

publishingCheck(
  'deleted-record-leaves-the-feed',
  ['feed.current-records'],
  async ({ search, draft, given, context }) => {
    const [kept, deleted] = await given.planted(draft.position(), draft.position());

    await given.deleted(deleted);

    await context.eventually('deletion', async () => {
      if (await search.has(deleted)) fail(`the feed still has the deleted record ${deleted.id}`);
    });
    await search.expect(Search.byName(kept), { finds: [kept] });
  },
);

publishingCheck(
  'replaced-record-is-found-as-it-is-now',
  ['feed.current-records'],
  async ({ search, draft, given, context }) => {
    const [old] = await given.planted(draft.position());
    const renamed = draft.position({ id: old.id, vessel: { VesselName: draft.word() } });

    await given.published([renamed]);

    await context.eventually('replacement', async () => {
      await search.expect(Search.byName(renamed), { finds: [renamed] });
      await search.expect(Search.byName(old), { misses: [renamed] });
    });
  },
);

publishingCheck(
  'expired-record-is-not-in-the-feed',
  ['feed.current-records'],
  async ({ search, draft, given, context }) => {
    const expired = await given.expired();

    await given.settled();
    await context.eventually('expiry', async () => {
      if (await search.has(expired)) fail(`the feed has the record ${expired.id}, which expired on ${draft.date(-2)}`);
    });
  },
);

publishingCheck('entry-id-is-the-record-id', ['entry.id'], async ({ search, given }) => {
  const record = await given.record();

  const entry = await search.entry(record);

  expect(entry.id, "the entry's <id>").toEqual(record.id);
});

publishingCheck('entry-link-retrieves-the-record', ['entry.link'], async ({ mise, search, given }) => {
  const record = await given.record();
  const link = expect((await search.entry(record)).link, "the entry's <link>").toBePresent();

  const response = await mise.follow(link);

  expect(response).toHaveStatus(200);
  expect(viewOf(response.xml()).id, 'RecordIDURI').toEqual(record.id);
});

publishingCheck('entry-summary-describes-the-record', ['entry.summary'], async ({ search, given }) => {
  const record = await given.record();

  const { element } = await search.entry(record);

  // Which elements make a summary is the server's choice, so any one of them will do.
  const marks = [record.id, ...Object.values(record.values), ...record.positions.map(({ lat }) => String(lat))];
  const describes = (text = ''): boolean => marks.some((mark) => mark && text.includes(mark));
  expect(element.textOf('atom:summary', NS), "the entry's <summary>").toSatisfy(describes, 'something from the record');
});

for (const type of OTHER_TYPES) {
  publishingCheck(`search-and-retrieve-${type}`, ['types.all-four'], async ({ mise, draft, given, context, paged }) => {
    const planted = given.canPlant ? [draft.ofType(type)] : [];
    if (given.canPlant) await given.published(planted);
    const record = planted[0] ?? (await given.record(type));

    await context.eventually(`indexing of ${type}`, async () => {
      const response = await mise.search(type, Search.byName(record));
      expect(response).toHaveStatus(200);
      expect(entriesFor(resultsOf(response), record)[0], `the entry of ${record.id}`).toBePresent();
    });
    if (paged) return; // That edition has no retrieve.

    const retrieved = await mise.retrieve(record);
    expect(retrieved).toHaveStatus(200);
    expect(viewOf(retrieved.xml()).id, 'RecordIDURI').toEqual(record.id);
  });
}

publishingCheck('positions-stay-out-of-other-feeds', ['types.one-per-endpoint'], async ({ mise, given }) => {
  const record = await given.record();

  const responses = await Promise.all(OTHER_TYPES.map((type) => mise.search(type, Search.byName(record))));

  for (const response of responses.filter(({ status }) => status === 200)) {
    const feed = await setUp('read the feed', () => resultsOf(response));
    const isPosition = entriesFor(feed, record).some(
      ({ content }) => given.canPlant || content.is('posex:Message', NS) || content.first('//posex:Message', NS),
    );
    if (isPosition) fail(`the feed has the Position record ${record.id}`, response);
  }
  if (responses.some(({ status }) => statusMatches(status, 401, 403)))
    untested('needs credentials that may search noa, ian and loa');
});

check('search-unknown-type', ['types.refuses-unknown'], async ({ mise, draft }) => {
  expect(await mise.search('nosuchtype', { VesselName: draft.vesselName })).toHaveStatus('4xx');
});
