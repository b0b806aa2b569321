import { expect, fail, setUp, statusMatches, untested } from '../harness/index.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { place, trackOf, type RecordView } from '../common/mise/view.js';
import { check } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

publishingCheck('replace-answers-201', ['replace.201'], async ({ mise, draft, given }) => {
  const { id } = await given.published();

  expect(await mise.publish([draft.position({ id })])).toHaveStatus(201);
});

publishingCheck('replace-leaves-nothing-of-the-old', ['replace.entirely'], async ({ mise, draft, given, readBack }) => {
  const old = await given.published(
    draft.position({ vessel: draft.vessel(), positions: [draft.point(20), draft.point(10)] }),
  );
  const renamed = { VesselName: draft.word(), VesselMMSIText: undefined };
  const replacement = draft.position({ id: old.id, vessel: renamed });

  expect(await mise.publish([replacement])).toHaveStatus('2xx');

  await readBack.shows(
    old,
    (view) => expect(view.vessel.VesselName, 'VesselName').toEqual(renamed.VesselName),
    'replacement',
  );
  const stored = await readBack.present(old);
  expect(stored.vessel, 'the vessel').toEqual({ VesselName: renamed.VesselName });
  expect(trackOf(stored.positions), 'the positions').toHaveMembers(trackOf(replacement.positions));
});

publishingCheck('replace-drops-updated-positions', ['replace.entirely'], async ({ mise, draft, given, readBack }) => {
  readBack.require();
  const old = await given.published();
  await given.settledTrack(old);
  const replacement = draft.position({ id: old.id });

  expect(await mise.publish([replacement])).toHaveStatus('2xx');

  const isReplaced = ({ positions }: RecordView): void =>
    expect(positions.map(place), 'the positions').toContain(replacement.positions.map(place).join());
  await setUp('see the replacement', () => readBack.shows(old, isReplaced, 'replacement'));
  expect(await given.settledTrack(replacement), 'the positions').toHaveMembers(replacement.positions.map(place));
});

publishingCheck('replace-takes-the-new-expiry-date', ['replace.entirely'], async ({ mise, draft, given, readBack }) => {
  readBack.require();
  const { id } = await given.published();
  const expired = draft.position({ id, expires: draft.date(-2), vessel: { VesselName: draft.word() } });

  const response = await mise.publish([expired]);

  if (statusMatches(response.status, '2xx')) return readBack.loses(expired, 'expiry');
  // A target may refuse a record that has already expired. It must then not serve it either.
  await setUp('publish a record', () => expect(response).toHaveStatus(400, 500));
  await given.settled();
  expect((await readBack.view(expired))?.vessel.VesselName, 'VesselName').toDifferFrom(expired.values.VesselName);
});

publishingCheck('batch-creates-and-replaces', ['replace.within-batch'], async ({ mise, draft, given, readBack }) => {
  const { id } = await given.published();
  const named = (): { VesselName: string } => ({ VesselName: draft.word() });
  const records = [
    draft.position({ vessel: named() }),
    draft.position({ id, vessel: named() }),
    draft.position({ vessel: named() }),
  ];

  expect(await mise.publish(records)).toHaveStatus('2xx');

  for (const record of records) {
    const { VesselName } = record.values;
    await readBack.shows(
      record,
      (view) => expect(view.vessel.VesselName, 'VesselName').toEqual(VesselName),
      'replacement',
    );
  }
});

publishingCheck('republish-adds-no-copy', ['publish.idempotent'], async ({ draft, given, reader, context }) => {
  const record = await given.published();
  await given.published(record);
  const marker = await given.published();

  const results = await setUp('search', () =>
    context.eventually('indexing', async () => {
      const response = await reader.search('pos', { VesselName: draft.vesselName });
      if (response.status !== 200) untested('needs credentials that may search: set accounts.reader');
      return response.text().includes(marker.id) ? response.xml() : fail('no search finds a later record');
    }),
  );

  // An Atom feed or a recordset, by the edition.
  const found = results.elements.filter(({ localName }) => localName === 'entry' || localName === 'Message');
  expect(found.length, 'the number of records with the name, after two were published').toEqual(2);
});

publishingCheck('publish-is-idempotent', ['publish.idempotent'], async ({ mise, draft, given, readBack }) => {
  const record = await given.published(draft.position({ positions: [draft.point(20), draft.point(10)] }));

  expect(await mise.publish([record])).toHaveStatus('2xx');

  if (!readBack.available) return;
  await given.settled();
  const stored = await readBack.present(record);
  expect(trackOf(stored.positions), 'the positions').toHaveMembers(trackOf(record.positions));
});
