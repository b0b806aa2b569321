import { expect, setUp } from '../harness/index.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { restrictedTypeOf } from '../common/mise/settings.js';
import { place } from '../common/mise/view.js';
import { check } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

publishingCheck('delete-answers-204', ['delete.204'], async ({ mise, given }) => {
  const record = await given.published();

  const response = await mise.delete(record);

  expect(response).toHaveStatus(204);
  expect(response.header('Content-Length') ?? '0', 'Content-Length').toEqual('0');
});

publishingCheck('delete-removes-the-record', ['delete.removes'], async ({ mise, given, readBack }) => {
  const record = await given.published();

  expect(await mise.delete(record)).toHaveStatus('2xx');

  await readBack.loses(record, 'deletion');
});

publishingCheck('delete-removes-the-track', ['delete.removes'], async ({ mise, draft, given, readBack }) => {
  readBack.require();
  const record = await given.published();
  await given.updated(record, [draft.point(5)]);
  await given.settledTrack(record);
  await given.deleted(record);

  const successor = draft.position({ id: record.id });
  expect(await mise.publish([successor]), 'publishing the id again').toHaveStatus('2xx');

  await readBack.shows(successor, undefined, 'publication after a deletion');
  expect(await given.settledTrack(successor), 'the positions').toHaveMembers(successor.positions.map(place));
});

publishingCheck('delete-spares-other-records', ['delete.named-record-only'], async ({ draft, given, readBack }) => {
  const vessel = draft.vessel();
  const record = draft.position({ vessel });
  const neighbour = draft.position({ vessel, id: `${record.id}0` });
  await given.published(record);
  await given.published(neighbour);

  await given.deleted(record);

  await given.settled();
  await readBack.present(neighbour);
});

publishingCheck('delete-decodes-the-id', ['delete.decodes-id'], async ({ mise, draft, given, readBack }) => {
  // No slash, because many web servers refuse an encoded one in a path.
  const record = await given.published(draft.position({ id: `urn:${draft.newId()}:a+b=c&d@e` }));

  expect(await mise.delete(record)).toHaveStatus('2xx');

  await readBack.loses(record, 'deletion');
});

publishingCheck('delete-is-idempotent', ['delete.204-when-absent'], async ({ mise, given }) => {
  const record = await given.published();
  await given.deleted(record);

  const response = await mise.delete(record);

  expect(response).toHaveStatus(204);
});

publishingCheck('delete-unknown-record', ['delete.204-when-absent'], async ({ mise, draft }) => {
  expect(await mise.delete(draft.position())).toHaveStatus(204);
});

publishingCheck('delete-needs-credentials', ['delete.401-without-credentials'], async ({ callers, given }) => {
  const record = await given.published();

  expect(await callers.anonymous().delete(record)).toHaveStatus(401);
});

publishingCheck(
  'delete-refuses-wrong-credentials',
  ['delete.refuses-wrong-credentials'],
  async ({ callers, given }) => {
    const record = await given.published();

    expect(await callers.impostor().delete(record)).toHaveStatus(401, 403);
  },
);

publishingCheck(
  'refused-delete-removes-nothing',
  ['auth.refusal-changes-nothing'],
  async ({ callers, given, readBack }) => {
    const record = await given.published();
    for (const caller of [callers.anonymous(), callers.impostor()]) {
      await setUp('have a delete refused', async () => expect(await caller.delete(record)).toHaveStatus('4xx'));
    }

    await given.settled();

    await readBack.present(record);
  },
);

publishingCheck('delete-type-not-allowed', ['delete.403-type-not-allowed'], async ({ callers, draft, context }) => {
  const response = await callers.restricted().delete({ type: restrictedTypeOf(context), id: draft.newId() });

  expect(response).toHaveStatus(403);
});
