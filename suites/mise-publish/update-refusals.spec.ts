import { expect, setUp } from '../harness/index.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { place } from '../common/mise/view.js';
import { expectRefusal, unclosed, withImpossibleTime, withUnknownElement } from './spoil.js';
import { check } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

publishingCheck('update-is-for-positions-only', ['update.pos-only'], async ({ mise, draft, given }) => {
  const record = await given.published();

  const response = await mise.update(record, draft.update([draft.point()]), { type: 'noa' });

  expect(response).toHaveStatus('4xx', 501);
});

for (const name of ['entityid', 'recordid']) {
  publishingCheck(`update-without-${name}`, ['update.needs-both-ids'], async ({ mise, draft, given }) => {
    const record = await given.published();

    const response = await mise.update(record, draft.update([draft.point()]), { query: { [name]: undefined } });

    // With half a key, "no such record" and "not yours" are as true as "badly formed".
    expect(response).toHaveStatus(400, 403, 404);
  });
}

publishingCheck('update-malformed-xml', ['update.400-when-malformed'], async ({ mise, draft, given }) => {
  const record = await given.published();

  expect(await mise.update(record, unclosed(draft.update([draft.point()])))).toHaveStatus(400);
});

for (const [name, spoil] of [
  ['unknown-element', withUnknownElement],
  ['impossible-time', withImpossibleTime],
] as const) {
  publishingCheck(`update-${name}`, ['update.400-when-invalid'], async ({ mise, draft, given, readBack }) => {
    const record = await given.published();
    const point = draft.point();

    const response = await mise.update(record, spoil(draft.update([point])));

    expect(response).toHaveStatus(400);
    if (readBack.available) expect(await given.settledTrack(record), 'the positions').toLack(place(point));
  });
}

publishingCheck('update-without-positions', ['update.refuses-no-positions'], async ({ mise, draft, given }) => {
  const record = await given.published();

  expectRefusal(await mise.update(record, draft.update([])));
});

publishingCheck('update-needs-credentials', ['update.401-without-credentials'], async ({ callers, draft, given }) => {
  const record = await given.published();

  expect(await callers.anonymous().update(record, draft.update([draft.point()]))).toHaveStatus(401);
});

publishingCheck(
  'update-refuses-wrong-credentials',
  ['update.403-wrong-credentials'],
  async ({ callers, draft, given }) => {
    const record = await given.published();

    expect(await callers.impostor().update(record, draft.update([draft.point()]))).toHaveStatus(403);
  },
);

publishingCheck(
  'refused-update-adds-nothing',
  ['auth.refusal-changes-nothing'],
  async ({ callers, draft, given, readBack }) => {
    readBack.require();
    const record = await given.published();
    const point = draft.point();

    for (const caller of [callers.anonymous(), callers.impostor()]) {
      const response = await caller.update(record, draft.update([point]));
      await setUp('have an update refused', () => expect(response).toHaveStatus('4xx'));
    }

    expect(await given.settledTrack(record), 'the positions').toLack(place(point));
  },
);

publishingCheck('update-unknown-record', ['update.404-when-absent'], async ({ mise, draft, given, readBack }) => {
  const record = draft.position();

  const response = await mise.update(record, draft.update([draft.point()]));

  expect(response).toHaveStatus(404);
  if (readBack.available) await given.settled().then(() => readBack.absent(record));
});

publishingCheck('update-deleted-record', ['update.404-when-absent'], async ({ mise, draft, given, context }) => {
  const record = await given.published();
  await given.deleted(record);

  await context.eventually('deletion, as updates see it', async () => {
    expect(await mise.update(record, draft.update([draft.point()]))).toHaveStatus(404);
  });
});
