import { expect, setUp } from '../harness/index.js';
import type { Draft } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { Scope } from '../common/mise/scope.js';
import { viewOf } from '../common/mise/view.js';
import { inAnySpelling } from '../common/mise/spellings.js';
import { Search } from './search.js';
import { check, type Fixtures } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

interface Scene {
  /** Closed to the consumer, but opened within the scope. */
  opened: Draft;
  /** Closed to the consumer, and in no scope. */
  closed: Draft;
  Scope: string;
}

async function scene({ context, callers, draft, given }: Fixtures): Promise<Scene> {
  const scope = new Scope(context, given.publisher, draft);
  const consumer = new Search(callers.unprivileged());
  const markings = await scope.lock(
    (records) => given.published(records).then(() => given.indexed(records.slice(-1))),
    (record) => setUp('search as the consumer', () => consumer.has(record)),
  );
  const [opened, closed] = [draft.position({ markings }), draft.position({ markings })];
  await given.published([closed]);
  await setUp('publish with a scope', async () => expect(await scope.publish([opened])).toHaveStatus('2xx'));
  await given.settled();
  return { opened, closed, Scope: scope.name };
}

publishingCheck('scope-opens-a-record-to-search', ['scope.search'], async (fixtures) => {
  const { opened, closed, Scope } = await scene(fixtures);

  const consumer = new Search(fixtures.callers.unprivileged());

  await consumer.expect({ ...Search.byName(opened), Scope }, { finds: [opened], misses: [closed] });
});

publishingCheck('scope-applies-only-when-named', ['scope.only-when-named'], async (fixtures) => {
  const { opened } = await scene(fixtures);
  const consumer = fixtures.callers.unprivileged();

  await new Search(consumer).expect(Search.byName(opened), { misses: [opened] });
  await new Search(consumer).expectMissOrRefusal({ ...Search.byName(opened), Scope: fixtures.draft.word() }, opened);
  if (fixtures.paged) return; // That edition has no retrieve.
  expect(await consumer.retrieve(opened), 'retrieving it without the scope').toHaveStatus('4xx');
});

publishingCheck('scope-opens-a-record-to-retrieve', ['scope.retrieve'], async (fixtures) => {
  const { opened, closed, Scope } = await scene(fixtures);
  const consumer = fixtures.callers.unprivileged();

  await inAnySpelling({ Scope }, async (query) => {
    const response = await consumer.retrieve(opened, query);

    expect(response).toHaveStatus(200);
    expect(viewOf(response.xml()).id, 'RecordIDURI').toEqual(opened.id);
    expect(await consumer.retrieve(closed, query), 'a record outside the scope').toHaveStatus('4xx');
  });
});
