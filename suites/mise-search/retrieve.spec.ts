import { expect, setUp, type Reply } from '../harness/index.js';
import { UNKNOWN_PROVIDER, type Draft } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { parameterOf } from '../common/mise/feed.js';
import { restrictedTypeOf } from '../common/mise/settings.js';
import { trackOf, viewOf, type RecordView } from '../common/mise/view.js';
import { awkwardId } from './near-miss.js';
import { check, type Fixtures } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

function recordOf(response: Reply): RecordView {
  expect(response).toHaveStatus(200);
  return viewOf(response.xml());
}

function linkOf({ search }: Fixtures, record: Draft): Promise<URL> {
  return setUp("read the entry's link", async () => expect((await search.entry(record)).link, '<link>').toBePresent());
}

publishingCheck('link-is-a-retrieve-url', ['retrieve.link-form'], async ({ mise, search, given }) => {
  const record = await given.record();

  const link = expect((await search.entry(record)).link, "the entry's <link>").toBePresent();

  expect(link.pathname, "the link's path").toMatch(/\/retrieve\/(pos|track)\/?$/i, 'retrieve/pos');
  expect(parameterOf(link, 'recordid'), 'recordid').toEqual(record.id);
  const entityId = expect(parameterOf(link, 'entityid'), 'entityid').toBePresent();
  expect(entityId, 'entityid').toEqual(record.entityId ?? mise.entityId);
  expect(link.search, "the link's query, where an entity id is URL-encoded").toLack('://');
});

publishingCheck('link-names-the-provider', ['retrieve.link-form'], async (fixtures) => {
  const { draft, given, context } = fixtures;
  const second = given.publisher.provider(context.account('second', 'a second provider'));
  const record = draft.position();
  await given.published([record], second);
  await given.indexed([record]);

  const link = await linkOf(fixtures, record);

  expect(parameterOf(link, 'entityid'), 'entityid').toEqual(second.entityId);
});

publishingCheck('retrieve-under-another-type', ['retrieve.by-type'], async ({ mise, draft, given }) => {
  const [record] = await given.planted(draft.position());

  expect(await mise.retrieve({ ...record, type: 'noa' })).toHaveStatus('4xx');
});

publishingCheck('retrieve-returns-the-whole-record', ['retrieve.full-record'], async ({ mise, draft, given }) => {
  const positions = [7, 6, 5, 4, 3, 2, 1].map((minutes) => draft.underWay(minutes));
  const [record] = await given.records(() => [draft.position({ vessel: draft.vessel(), positions })], {
    description: 'at all',
    suits: () => true,
  });

  const retrieved = recordOf(await mise.retrieve(record));

  expect(retrieved.root.localName, 'the root element').toEqual('Message');
  expect(retrieved.id, 'RecordIDURI').toEqual(record.id);
  expect(retrieved.vessel, 'the vessel').toEqual(record.values);
  // A record that we found may have moved on since.
  if (given.canPlant) expect(trackOf(retrieved.positions), 'the positions').toHaveMembers(trackOf(positions));
});

publishingCheck('retrieved-record-has-an-xml-media-type', ['retrieve.media-type'], async ({ mise, given }) => {
  const response = await mise.retrieve(await given.record());

  await setUp('retrieve a record', () => expect(response).toHaveStatus(200));
  expect(response.mediaType, 'the media type').toMatch(/[/+]xml$/, 'an XML media type');
});

publishingCheck('retrieve-decodes-the-ids', ['retrieve.encoded-ids'], async ({ mise, draft, given }) => {
  const [record] = await given.planted(draft.position({ id: awkwardId(draft.newId()) }));

  expect(recordOf(await mise.retrieve(record)).id, 'RecordIDURI').toEqual(record.id);
});

publishingCheck('link-encodes-the-ids', ['retrieve.encoded-ids'], async (fixtures) => {
  const { draft, given } = fixtures;
  const [record] = await given.planted(draft.position({ id: awkwardId(draft.newId()) }));

  const link = await linkOf(fixtures, record);

  expect(parameterOf(link, 'recordid'), `recordid in ${link.href}`).toEqual(record.id);
});

publishingCheck('link-survives-replacement', ['retrieve.stable-link'], async (fixtures) => {
  const { mise, draft, given, context } = fixtures;
  const [record] = await given.planted(draft.position());
  const link = await linkOf(fixtures, record);
  const VesselName = draft.word();

  await given.published([draft.position({ id: record.id, vessel: { VesselName } })]);

  await context.eventually('replacement, through a link', async () => {
    expect(recordOf(await mise.follow(link)).vessel.VesselName, 'VesselName').toEqual(VesselName);
  });
});

publishingCheck('retrieve-unknown-record', ['retrieve.404-when-gone'], async ({ mise, draft, given }) => {
  const record = await given.record();

  expect(await mise.retrieve({ ...record, id: draft.newId() })).toHaveStatus(404);
});

publishingCheck('retrieve-deleted-record', ['retrieve.404-when-gone'], async ({ mise, draft, given, context }) => {
  const [record] = await given.planted(draft.position());
  await setUp('retrieve a record', async () => recordOf(await mise.retrieve(record)));

  await given.deleted(record);

  // Only a record that is still served is worth waiting for; any other status is the final answer.
  const response = await context.eventually('deletion, as retrieve sees it', async () => {
    const reply = await mise.retrieve(record);
    expect(reply.status, 'the status for a deleted record').toDifferFrom(200);
    return reply;
  });
  expect(response).toHaveStatus(404);
});

publishingCheck('retrieve-under-another-provider', ['retrieve.by-entity-id'], async ({ mise, given, context }) => {
  const record = await given.record();
  const second = given.canPlant ? context.target.accounts.second?.entityId : undefined;

  const response = await mise.retrieve({ ...record, entityId: second ?? UNKNOWN_PROVIDER });

  expect(response).toHaveStatus('4xx');
});

for (const name of ['entityid', 'recordid']) {
  publishingCheck(`retrieve-without-${name}`, ['retrieve.needs-both-ids'], async ({ mise, given }) => {
    const response = await mise.retrieve(await given.record(), { [name]: undefined });

    // With half a key, "no such record" is as true as "badly formed".
    expect(response).toHaveStatus(400, 404);
  });
}

publishingCheck('retrieve-needs-credentials', ['retrieve.401-without-credentials'], async ({ callers, given }) => {
  expect(await callers.anonymous().retrieve(await given.record())).toHaveStatus(401);
});

publishingCheck(
  'retrieve-refuses-wrong-credentials',
  ['retrieve.refuses-wrong-credentials'],
  async ({ callers, given }) => {
    expect(await callers.impostor().retrieve(await given.record())).toHaveStatus(401, 403);
  },
);

publishingCheck('retrieve-type-not-allowed', ['retrieve.403-type-not-allowed'], async ({ callers, given, context }) => {
  const restricted = callers.restricted();

  expect(await restricted.retrieve(await given.record(restrictedTypeOf(context)))).toHaveStatus(403);
});
