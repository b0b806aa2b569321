import { recordset } from '../../fixtures/mise/records.js';
import { expect, setUp } from '../harness/index.js';
import { TEST_RECORDS, NAMELESS_RECORD } from '../common/mise/effects.js';
import { expectRefusal, setOf, unclosed, withImpossibleTime, withoutRecordId, withUnknownElement } from './spoil.js';
import { check } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

publishingCheck('publish-251-records', ['publish.refuses-251'], async ({ mise, draft, given, readBack }) => {
  const records = Array.from({ length: 251 }, () => draft.position());

  expectRefusal(await mise.publish(records));

  // Sparing the target 251 deletes takes proof that it kept neither the start of the batch nor the end.
  if (!readBack.available) return;
  await given.settled();
  const kept = await Promise.all([...records.slice(0, 1), ...records.slice(-1)].map((each) => readBack.view(each)));
  if (!kept.some(Boolean)) mise.forget(records);
});

publishingCheck('publish-no-records', ['publish.refuses-empty-set'], async ({ mise }) => {
  expectRefusal(await mise.publish([]));
});

for (const [name, pageElements] of [
  ['high', 3],
  ['low', 1],
] as const) {
  publishingCheck(`publish-count-too-${name}`, ['publish.refuses-wrong-count'], async ({ mise, draft }) => {
    const records = [draft.position(), draft.position()];

    expectRefusal(await mise.publish(records, { body: setOf(records, pageElements) }));
  });
}

check.with(NAMELESS_RECORD, TEST_RECORDS)(
  'publish-without-record-id',
  ['publish.refuses-missing-id'],
  async ({ mise, draft, context }) => {
    // A target that stores it gives us no id to delete it by, so it comes already expired.
    const record = draft.position({ expires: draft.date(-2) });
    context.causes(NAMELESS_RECORD);
    const what = `an expired record for the vessel ${draft.vesselName}`;
    const entry = context.cleanup.cannotRemove(what, 'it has no id to delete it by');

    const response = await mise.publish([], { body: recordset([withoutRecordId(record.xml)]) });

    if (response.status < 300) context.notes.push(`The target may hold ${what}.`);
    else entry.forget();
    expectRefusal(response);
  },
);

publishingCheck('publish-unknown-type', ['publish.refuses-unknown-type'], async ({ mise, draft }) => {
  const record = draft.position();
  mise.deleteLater([record]);

  expectRefusal(await mise.publish([record], { type: 'nosuchtype' }));
});

publishingCheck('publish-malformed-xml', ['publish.400-when-malformed'], async ({ mise, draft }) => {
  const record = draft.position();

  expect(await mise.publish([record], { body: unclosed(setOf([record])) })).toHaveStatus(400);
});

publishingCheck('publish-empty-body', ['publish.400-when-malformed'], async ({ mise }) => {
  expect(await mise.publish([], { body: '' })).toHaveStatus(400);
});

publishingCheck('publish-wrong-root', ['publish.400-when-malformed'], async ({ mise, draft }) => {
  const record = draft.position();

  expect(await mise.publish([record], { body: setOf([record]).with({ name: 'not-a-recordset' }) })).toHaveStatus(400);
});

for (const [name, spoil] of [
  ['unknown-element', withUnknownElement],
  ['impossible-time', withImpossibleTime],
] as const) {
  publishingCheck(`publish-${name}`, ['publish.validates'], async ({ mise, draft, given, readBack }) => {
    const record = draft.position();

    const response = await mise.publish([record], { body: recordset([spoil(record.xml)]) });

    expectRefusal(response, 400);
    if (readBack.available) await given.settled().then(() => readBack.absent(record));
  });
}

publishingCheck(
  'publish-invalid-record-in-a-batch',
  ['publish.validates'],
  async ({ mise, draft, given, readBack }) => {
    const [first, invalid, last] = [draft.position(), draft.position(), draft.position()];

    const body = recordset([first.xml, withUnknownElement(invalid.xml), last.xml]);
    const response = await mise.publish([first, invalid, last], { body });

    // Whether the valid ones are kept is the server's choice.
    expectRefusal(response, 400);
    if (readBack.available) await given.settled().then(() => readBack.absent(invalid));
  },
);

publishingCheck('publish-position-as-notice', ['publish.validates'], async ({ mise, draft }) => {
  const record = draft.position();
  mise.deleteLater([record]);

  expectRefusal(await mise.publish([record], { type: 'noa' }));
});

publishingCheck('publish-needs-credentials', ['publish.401-without-credentials'], async ({ callers, draft }) => {
  expect(await callers.anonymous().publish([draft.position()])).toHaveStatus(401);
});

publishingCheck('publish-refuses-wrong-credentials', ['publish.403-wrong-credentials'], async ({ callers, draft }) => {
  expect(await callers.impostor().publish([draft.position()])).toHaveStatus(403);
});

publishingCheck(
  'refused-publish-stores-nothing',
  ['auth.refusal-changes-nothing'],
  async ({ callers, draft, given, readBack }) => {
    const record = draft.position();
    for (const caller of [callers.anonymous(), callers.impostor()]) {
      await setUp('have a publish refused', async () => expect(await caller.publish([record])).toHaveStatus('4xx'));
    }

    await given.settled();

    await readBack.absent(record);
  },
);
