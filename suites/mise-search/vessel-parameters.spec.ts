import type { Vessel } from '../../fixtures/mise/records.js';
import { notApplicable, untested } from '../harness/index.js';
import { UNKNOWN_PROVIDER, type Draft, type Drafts, type Specimen } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { OTHER_TYPES } from '../common/mise/settings.js';
import { VESSEL_PARAMETERS } from '../common/mise/view.js';
import { boxAround, boxBeside, periodAfter, periodAround, WITH_POSITIONS } from './boxes.js';
import { kebab, nearMiss } from './near-miss.js';
import { Search } from './search.js';
import { check, type Fixtures } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

/** A flag must be a country code, so its near miss is another one. */
function other(parameter: keyof Vessel, value = ''): string {
  return parameter === 'VesselNationalFlag' ? (value === 'BTN' ? 'BVT' : 'BTN') : nearMiss(value);
}

/** The record to find; one that is one character off; and one that has the value, but in another field. */
function contrast(draft: Drafts, parameter: keyof Vessel): [Draft, Draft, Draft] {
  const vessel = draft.vessel();
  const off = { ...vessel, [parameter]: other(parameter, vessel[parameter]) };
  const elsewhere = parameter === 'VesselHullNumberText' ? 'VesselCallSignText' : 'VesselHullNumberText';
  const misplaced = { ...off, [elsewhere]: vessel[parameter] };
  return [draft.position({ vessel }), draft.position({ vessel: off }), draft.position({ vessel: misplaced })];
}

for (const parameter of VESSEL_PARAMETERS) {
  publishingCheck(`by-${kebab(parameter)}`, [`parameter.${parameter}`], async ({ search, draft, given }) => {
    const [match, ...misses] = await given.records(() => contrast(draft, parameter), {
      description: `with a ${parameter}`,
      suits: ({ values }) => values[parameter] !== undefined,
    });
    const value = match.values[parameter];

    await search.expect({ [parameter]: value }, { finds: [match], misses });
    await search.expect({ [parameter]: other(parameter, value) }, { misses: [match] });
  });
}

publishingCheck('by-owner-who-is-a-person', ['parameter.VesselOwnerName'], async ({ search, draft, given }) => {
  const VesselOwnerName = draft.word();
  const ownedBy = (name: string): Draft => draft.position({ vessel: { VesselOwnerName: name }, ownerIsPerson: true });

  const [match, miss] = await given.planted(ownedBy(VesselOwnerName), ownedBy(nearMiss(VesselOwnerName)));

  await search.expect({ VesselOwnerName }, { finds: [match], misses: [miss] });
});

for (const type of OTHER_TYPES) {
  publishingCheck(`by-vessel-name-in-${type}`, ['parameters.common'], async ({ search, given }) => {
    const record = await given.record(type);

    await search.expect(Search.byName(record), { finds: [record] });
    await search.expect({ VesselName: nearMiss(record.values.VesselName ?? '') }, { misses: [record] });
  });
}

publishingCheck('two-terms-must-both-match', ['parameters.combine'], async ({ search, draft, given }) => {
  const [record] = await given.records(() => [draft.position()], {
    description: 'with an MMSI',
    suits: ({ values }) => values.VesselMMSIText !== undefined,
  });
  const { VesselName = '', VesselMMSIText = '' } = record.values;

  await search.expect({ VesselName, VesselMMSIText }, { finds: [record] });
  await search.expect({ VesselName, VesselMMSIText: nearMiss(VesselMMSIText) }, { misses: [record] });
  await search.expect({ VesselName: nearMiss(VesselName), VesselMMSIText }, { misses: [record] });
});

publishingCheck('every-term-must-match', ['parameters.combine'], async ({ search, draft, given }) => {
  const vessel = draft.vessel();
  const [record] = await given.planted(draft.position({ vessel }));

  await search.expect(vessel, { finds: [record] });
  for (const parameter of VESSEL_PARAMETERS) {
    await search.expect({ ...vessel, [parameter]: other(parameter, vessel[parameter]) }, { misses: [record] });
  }
});

publishingCheck(
  'term-box-and-period-must-all-match',
  ['parameters.combine'],
  async ({ search, draft, given, paged }) => {
    if (paged) notApplicable('in the later edition a box overrides the terms');
    const [record] = await given.records(() => [draft.position()], WITH_POSITIONS);
    const name = Search.byName(record);
    const box = boxAround(record);
    const period = periodAround(record);
    const later = periodAfter(record);

    await search.expect({ ...name, ...box, ...period }, { finds: [record] });
    await search.expect(
      { VesselName: nearMiss(record.values.VesselName ?? ''), ...box, ...period },
      { misses: [record] },
    );
    await search.expect({ ...name, ...boxBeside(record), ...period }, { misses: [record] });
    await search.expect({ ...name, ...box, ...later }, { misses: [record] });
  },
);

publishingCheck('period-narrows-a-term-and-a-box', ['parameters.combine'], async ({ search, draft, given }) => {
  const [record] = await given.records(() => [draft.position()], WITH_POSITIONS);

  for (const query of [Search.byName(record), boxAround(record)]) {
    await search.expect({ ...query, ...periodAround(record) }, { finds: [record] });
    await search.expect({ ...query, ...periodAfter(record) }, { misses: [record] });
  }
});

publishingCheck('box-overrides-the-terms', ['box.overrides-terms'], async ({ search, draft, given }) => {
  const [record] = await given.records(() => [draft.position()], WITH_POSITIONS);

  await search.expect({ ...boxAround(record), VesselName: draft.word() }, { finds: [record] });
  await search.expect({ ...boxAround(record), VesselMMSIText: '000000001' }, { finds: [record] });
  await search.expect({ ...boxBeside(record), ...Search.byName(record) }, { misses: [record] });
});

/** Any one record, with its provider's entity id. */
async function providedRecord({ mise, given, paged }: Fixtures): Promise<{ record: Specimen; eid: string }> {
  if (paged && !given.canPlant) untested('needs to plant a record, since a recordset does not name providers');
  const record = await given.record();
  return { record, eid: record.entityId ?? mise.entityId };
}

publishingCheck('eid-is-a-whole-entity-id', ['parameter.eid'], async (fixtures) => {
  const { record, eid } = await providedRecord(fixtures);

  // More than a final slash differs, since a server may take an id with or without one.
  for (const other of [eid.slice(0, -3), `${eid}other`]) {
    await fixtures.search.expectMissOrRefusal({ ...Search.byName(record), eid: other }, record);
  }
});

publishingCheck('eid-finds-our-records', ['parameter.eid'], async (fixtures) => {
  const { search } = fixtures;
  const { record, eid } = await providedRecord(fixtures);

  await search.expect({ ...Search.byName(record), eid }, { finds: [record] });
  await search.expectMissOrRefusal({ ...Search.byName(record), eid: UNKNOWN_PROVIDER }, record);
});

publishingCheck(
  'eid-leaves-out-other-providers',
  ['parameter.eid'],
  async ({ mise, search, draft, given, context }) => {
    const second = given.publisher.provider(context.account('second', 'a second provider'));
    const [ours, theirs] = [draft.position(), draft.position()];
    await given.published([theirs], second);
    await given.published([ours]);
    await given.indexed([ours, theirs]);

    await search.expect({ ...Search.byName(ours), eid: mise.entityId }, { finds: [ours], misses: [theirs] });
    await search.expect({ ...Search.byName(ours), eid: second.entityId }, { finds: [theirs], misses: [ours] });
  },
);
