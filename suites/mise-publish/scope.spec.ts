import { recordset, type Markings } from '../../fixtures/mise/records.js';
import { anyOf, expect, fail, setUp } from '../harness/index.js';
import type { Draft } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { restrictedTypeOf } from '../common/mise/settings.js';
import { expectRefusal, withUnknownElement } from './spoil.js';
import { check, type Fixtures } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

function lockOut({ scope, given, consumer }: Fixtures): Promise<Markings> {
  consumer.require();
  return scope.lock(
    (records) => given.allPublished(records),
    (record) => consumer.canRetrieve(record),
  );
}

function opensInScope({ scope, consumer, context }: Fixtures, record: Draft): Promise<void> {
  const under = (name: string) => async (): Promise<void> => {
    if (await consumer.canRetrieve(record, { [name]: scope.name })) return;
    fail(`the consumer cannot retrieve ${record.id} within the scope ${scope.name}`);
  };
  return context.eventually('scoped publication', () => anyOf(under('Scope'), under('scope')));
}

publishingCheck('scoped-publish', ['scope.201'], async ({ scope, draft }) => {
  const response = await scope.publish([draft.position()]);

  expect(response).toHaveStatus(201);
  expect(response).toHaveNoBody();
});

publishingCheck('scoped-publish-to-several-nations', ['scope.201'], async ({ mise, scope, draft }) => {
  await setUp('publish with a scope', () => scope.confirm());

  const query = scope.query({ Releasable: 'T', Nation: 'USA,CAN' });

  expect(await mise.publish([draft.position()], { query })).toHaveStatus(201);
});

publishingCheck('scoped-publish-without-options', ['scope.201'], async ({ mise, scope, draft }) => {
  await setUp('publish with a scope', () => scope.confirm());

  const query = scope.query({ Releasable: undefined, Nation: undefined });

  expect(await mise.publish([draft.position()], { query })).toHaveStatus(201);
});

publishingCheck('scope-opens-every-record', ['scope.applies-to-batch'], async (fixtures) => {
  const { scope, draft } = fixtures;
  const markings = await lockOut(fixtures);
  const records = [draft.position({ markings }), draft.position({ markings }), draft.position({ markings })];

  expect(await scope.publish(records)).toHaveStatus('2xx');

  for (const record of records) await opensInScope(fixtures, record);
});

publishingCheck('scope-is-added-to-an-existing-record', ['scope.updates-existing'], async (fixtures) => {
  const { scope, draft, given } = fixtures;
  const record = draft.position({ markings: await lockOut(fixtures) });
  await given.allPublished([record, draft.position()]);

  expect(await scope.publish([record])).toHaveStatus('2xx');

  await opensInScope(fixtures, record);
});

publishingCheck('scope-keeps-to-its-nations', ['scope.nations'], async (fixtures) => {
  const { scope, draft, consumer } = fixtures;
  const markings = await lockOut(fixtures);
  const [foreign, shared] = [draft.position({ markings }), draft.position({ markings })];

  expect(await scope.publish([foreign], { query: { Nation: 'ISL,NZL' } })).toHaveStatus('2xx');
  expect(await scope.publish([shared], { query: { Nation: 'ISL,USA' } })).toHaveStatus('2xx');

  await opensInScope(fixtures, shared);
  for (const name of ['Scope', 'scope']) {
    if (await consumer.canRetrieve(foreign, { [name]: scope.name }))
      fail('a US consumer got a record scoped to ISL,NZL');
  }
});

publishingCheck('scope-without-data-attribute', ['scope.needs-data-attribute'], async ({ mise, scope, draft }) => {
  await setUp('publish with a scope', () => scope.confirm());

  expectRefusal(await mise.publish([draft.position()], { query: scope.query({ DataAttribute: undefined }) }));
});

publishingCheck('scoped-publish-is-validated', ['scope.400-when-invalid'], async ({ mise, scope, draft }) => {
  await setUp('publish with a scope', () => scope.confirm());
  const record = draft.position();

  const response = await mise.publish([record], {
    query: scope.query(),
    body: recordset([withUnknownElement(record.xml)]),
  });

  expect(response).toHaveStatus(400);
});

publishingCheck(
  'scoped-publish-needs-credentials',
  ['scope.401-without-credentials'],
  async ({ callers, scope, draft }) => {
    await setUp('publish with a scope', () => scope.confirm());

    expect(await callers.anonymous().publish([draft.position()], { query: scope.query() })).toHaveStatus(401);
  },
);

publishingCheck(
  'scoped-publish-type-not-allowed',
  ['scope.403-type-not-allowed'],
  async ({ callers, scope, draft, context }) => {
    const restricted = callers.restricted();
    await setUp('publish with a scope', () => scope.confirm());

    const response = await restricted.publish([draft.ofType(restrictedTypeOf(context))], { query: scope.query() });

    expect(response).toHaveStatus(403);
  },
);

publishingCheck('publish-type-not-allowed', ['scope.403-type-not-allowed'], async ({ callers, draft, context }) => {
  const response = await callers.restricted().publish([draft.ofType(restrictedTypeOf(context))]);

  expect(response).toHaveStatus(403);
});
