import { OPEN_MARKINGS, recordset } from '../../fixtures/mise/records.js';
import { MISE } from '../../formats/mise/namespaces.js';
import { declare, element, toXml } from '../../formats/xml/index.js';
import { expect, quietly, setUp } from '../harness/index.js';
import type { Draft, Drafts } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { OTHER_TYPES } from '../common/mise/settings.js';
import { trackOf } from '../common/mise/view.js';
import { check } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

const batch = (draft: Drafts, size: number): Draft[] => Array.from({ length: size }, () => draft.position());

publishingCheck('publish-one-record', ['publish.201'], async ({ mise, draft }) => {
  expect(await mise.publish([draft.position()])).toHaveStatus(201);
});

publishingCheck('publish-answers-without-a-body', ['publish.empty-body'], async ({ mise, draft }) => {
  const response = await mise.publish([draft.position()]);

  await setUp('publish a record', () => expect(response).toHaveStatus('2xx'));
  expect(response).toHaveNoBody();
});

publishingCheck('published-record-is-stored', ['publish.stores-record'], async ({ mise, draft, readBack }) => {
  const vessel = draft.vessel();
  const record = draft.position({ vessel, positions: [draft.underWay(30), draft.point(20), draft.underWay(10)] });
  await setUp('publish a record', async () => expect(await mise.publish([record])).toHaveStatus('2xx'));

  await readBack.shows(record);

  const stored = await readBack.present(record);
  expect(stored.id, 'RecordIDURI').toEqual(record.id);
  for (const [name, value] of Object.entries(vessel))
    expect(stored.vessel[name as keyof typeof vessel], name).toEqual(value);
  expect(trackOf(stored.positions), 'the positions').toHaveMembers(trackOf(record.positions));
});

publishingCheck('published-text-is-intact', ['publish.stores-record'], async ({ draft, given, readBack }) => {
  const VesselName = `${draft.vesselName} Ærø & Søn <II> "北斗"`;

  const record = await given.published(draft.position({ vessel: { VesselName } }));

  expect((await readBack.present(record)).vessel.VesselName, 'VesselName').toEqual(VesselName);
});

publishingCheck('small-batch-is-stored', ['publish.stores-batch'], async ({ mise, draft, readBack }) => {
  const records = batch(draft, 3);

  expect(await mise.publish(records)).toHaveStatus('2xx');

  for (const record of records) await readBack.shows(record, undefined, 'publication of a batch');
});

publishingCheck('publish-250-records', ['publish.stores-batch'], async ({ mise, draft, readBack }) => {
  const records = batch(draft, 250);

  expect(await mise.publish(records)).toHaveStatus(201);

  for (const record of records) await readBack.shows(record, undefined, 'publication of a batch');
});

publishingCheck('batch-records-stay-apart', ['publish.own-markings'], async ({ draft, given, readBack }) => {
  const policies = [OPEN_MARKINGS, { ...OPEN_MARKINGS, nations: 'CAN USA', releasable: false }];
  const records = policies.map((markings) => draft.position({ markings }));

  await given.allPublished(records);

  for (const [index, { nations, releasable }] of policies.entries()) {
    const record = records[index] as Draft;
    await setUp('read a record back', () => readBack.shows(record));
    const { root } = await readBack.present(record);
    const listed = (root.attribute('mda:releasableNationsCode', MISE) ?? '').trim().split(/[\s,]+/);
    const flag = root.attribute('mda:releasableIndicator', MISE);
    expect(listed, 'releasableNationsCode').toHaveMembers(nations.split(' '));
    expect(flag, 'releasableIndicator').toBeOneOf(releasable ? ['true', '1'] : ['false', '0']);
  }
});

publishingCheck('batch-records-keep-their-indicators', ['publish.own-markings'], async ({ draft, given, readBack }) => {
  readBack.require();
  const indicators = ['PPI', 'LEI', 'COI'];
  const records = indicators.map((indicator) => draft.position({ markings: { ...OPEN_MARKINGS, indicator } }));

  await given.allPublished([draft.position(), ...records]);

  for (const [index, record] of records.entries()) {
    // The reader need not hold every indicator, and may then be refused.
    const root = (await quietly(() => readBack.view(record)))?.root;
    if (root)
      expect(root.attribute('mda:securityIndicatorText', MISE), 'securityIndicatorText').toEqual(indicators[index]);
  }
});

publishingCheck('publish-with-other-prefixes', ['publish.any-prefixes'], async ({ mise, draft, readBack }) => {
  const record = draft.position();
  const prefixes = new RegExp(`(?<=</?| |xmlns:)(${Object.keys(MISE).join('|')})(?=[:=])`, 'g');
  const verbatim = toXml(record.xml).replace(prefixes, 'x$1');

  const response = await mise.publish([record], { body: element('mise-recordset', { pageElements: 1 }, { verbatim }) });

  expect(response).toHaveStatus('2xx');
  if (!readBack.available) return;
  await readBack.shows(record, (view) => expect(view.vessel.VesselName, 'VesselName').toEqual(draft.vesselName));
});

publishingCheck(
  'publish-with-prefixes-on-the-recordset',
  ['publish.any-prefixes'],
  async ({ mise, draft, readBack }) => {
    const record = draft.position();
    const { scope, attributes } = element('mise-recordset', { ...declare(MISE), pageElements: 1 });

    const response = await mise.publish([record], { body: recordset([record.xml]).with({ scope, attributes }) });

    expect(response).toHaveStatus('2xx');
    if (!readBack.available) return;
    await readBack.shows(record, (view) => expect(view.vessel.VesselName, 'VesselName').toEqual(draft.vesselName));
  },
);

for (const type of OTHER_TYPES) {
  publishingCheck(`publish-and-delete-${type}`, ['publish.all-types'], async ({ mise, draft, readBack }) => {
    const record = draft.ofType(type);
    const readable = readBack.available;

    expect(await mise.publish([record])).toHaveStatus(201);
    if (readable)
      await readBack.shows(
        record,
        (view) => expect(view.id, 'RecordIDURI').toEqual(record.id),
        `publication of ${type}`,
      );

    expect(await mise.delete(record)).toHaveStatus(204);
    if (readable) await readBack.loses(record, 'deletion');
  });
}
