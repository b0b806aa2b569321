import { expect, setUp } from '../harness/index.js';
import type { Draft } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { place, trackOf } from '../common/mise/view.js';
import { check, type Provider } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

async function expectOwnContent({ readBack }: Pick<Provider, 'readBack'>, record: Draft): Promise<void> {
  const { positions } = await readBack.present(record);
  expect(trackOf(positions), `the positions of ${record.id}`).toHaveMembers(trackOf(record.positions));
}

publishingCheck('same-vessel-different-records', ['identity.by-record-id'], async ({ draft, given, readBack }) => {
  const vessel = draft.vessel();
  const first = await given.published(draft.position({ vessel }));

  const second = await given.published(draft.position({ vessel, id: `${first.id}0` }));

  await given.settled();
  await expectOwnContent({ readBack }, first);
  await expectOwnContent({ readBack }, second);
});

publishingCheck('record-ids-keep-their-case', ['identity.case-sensitive'], async ({ draft, given, readBack }) => {
  const id = draft.newId();
  const lower = await given.published(draft.position({ id: `${id}-a` }));

  await given.published(draft.position({ id: `${id}-A` }));

  await given.settled();
  await expectOwnContent({ readBack }, lower);
});

publishingCheck(
  'providers-share-a-record-id',
  ['identity.by-entity-id'],
  async ({ draft, given, readBack, secondProvider }) => {
    const other = secondProvider();
    const ours = await given.published();
    const theirs = draft.position({ id: ours.id });

    expect(await other.mise.publish([theirs])).toHaveStatus('2xx');

    await other.given.settled();
    await expectOwnContent({ readBack }, ours);
    await expectOwnContent(other, theirs);
  },
);

publishingCheck(
  'delete-spares-other-providers',
  ['identity.by-entity-id'],
  async ({ draft, given, secondProvider }) => {
    const other = secondProvider();
    const theirs = await other.given.published();
    const ours = await given.published(draft.position({ id: theirs.id }));

    await given.deleted(ours);

    await given.settled();
    await expectOwnContent(other, theirs);
  },
);

publishingCheck(
  'update-spares-other-providers',
  ['update.named-record-only'],
  async ({ draft, given, secondProvider }) => {
    const other = secondProvider();
    other.readBack.require();
    const theirs = await other.given.published();
    const ours = await given.published(draft.position({ id: theirs.id }));
    const point = draft.point();

    await given.updated(ours, [point]);

    expect(await other.given.settledTrack(theirs), "the other provider's positions").toLack(place(point));
  },
);

publishingCheck(
  'update-cannot-reach-other-providers',
  ['identity.own-records-only'],
  async ({ mise, draft, secondProvider }) => {
    const other = secondProvider();
    const theirs = await other.given.published();
    await setUp('update as the owner', () => other.given.updated(theirs, [draft.point(5)]));

    const response = await mise.update({ ...theirs, entityId: other.mise.entityId }, draft.update([draft.point()]));

    expect(response).toHaveStatus('4xx');
  },
);
