/** The parameters of noa, ian and loa records. A user's sample keeps its own words, which may have to be known codes. */
import type { StandInField } from '../../fixtures/mise/records.js';
import { DAY, HOUR, isoDateTime, parseInstant } from '../../formats/time.js';
import { anyOf, type Query } from '../harness/index.js';
import type { Draft, Specimen } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { kebab, nearMiss } from './near-miss.js';
import { check, type Fixtures } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

const WORDS = [
  'InterestCategoryCode',
  'InterestLevel',
  'PortNameText',
  'InterestType',
  'InterestCategory',
  'ArrivalPort',
  'NoticeType',
  'NoticeTransactionType',
  'ActivityName',
] as const;

/** Records that have each of the values for the parameter; `undefined` keeps the record's own. */
function recordsWith(
  { draft, given }: Fixtures,
  parameter: StandInField,
  ...values: (string | undefined)[]
): Promise<[Specimen, ...Specimen[]]> {
  const type = draft.typeWith(parameter);
  const make = (): [Draft, ...Draft[]] =>
    values.map((value) => draft.ofType(type, value === undefined ? {} : { [parameter]: value })) as [Draft, ...Draft[]];
  return given.records(make, {
    type,
    description: `with a ${parameter}`,
    suits: (record) => !!record.values[parameter],
  });
}

for (const parameter of WORDS) {
  publishingCheck(`by-${kebab(parameter)}`, [`parameter.${parameter}`], async (fixtures) => {
    const { search, draft } = fixtures;
    const word = draft.word();
    const values = draft.sample(draft.typeWith(parameter)) ? [undefined] : [word, nearMiss(word)];
    const [match, ...misses] = await recordsWith(fixtures, parameter, ...values);
    const value = match.values[parameter] ?? '';

    await search.expect({ [parameter]: value }, { finds: [match], misses });
    await search.expectMissOrRefusal({ [parameter]: nearMiss(value) }, match);
  });
}

/**
 * The text does not say whether such a time is a limit, inclusive or not, or a value to equal. So a record must be found
 * by its own time or one just on the open side, and missed by a time ten days on the closed side.
 */
const LIMITS = { InterestStart: -1, ActivityStart: -1, InterestEnd: 1, ActivityEnd: 1 } as const;

async function timed(fixtures: Fixtures, parameter: StandInField): Promise<[Specimen, (shift: number) => Query]> {
  const [record] = await recordsWith(fixtures, parameter, isoDateTime(fixtures.context.now()));
  const time = parseInstant(record.values[parameter] ?? '') ?? record.latest;
  return [record, (shift) => ({ [parameter]: isoDateTime(time + shift) })];
}

for (const parameter of Object.keys(LIMITS) as (keyof typeof LIMITS)[]) {
  publishingCheck(`by-${kebab(parameter)}`, [`parameter.${parameter}`], async (fixtures) => {
    const { search } = fixtures;
    const open = LIMITS[parameter];
    const [record, shifted] = await timed(fixtures, parameter);

    await anyOf(
      () => search.expect(shifted(open * HOUR), { finds: [record] }),
      () => search.expect(shifted(0), { finds: [record] }),
    );
    await search.expect(shifted(-open * 10 * DAY), { misses: [record] });
  });
}

publishingCheck('by-expected-arrival-time', ['parameter.ExpectedArrivalTime'], async (fixtures) => {
  const { search } = fixtures;
  const [record, shifted] = await timed(fixtures, 'ExpectedArrivalTime');

  await search.expect(shifted(0), { finds: [record] });
  await anyOf(
    () => search.expect(shifted(10 * DAY), { misses: [record] }),
    () => search.expect(shifted(-10 * DAY), { misses: [record] }),
  );
});

publishingCheck('by-cdc-cargo-declared', ['parameter.CDCCargoDeclared'], async (fixtures) => {
  const records = await recordsWith(fixtures, 'CDCCargoDeclared', 'true', 'false');
  const declared = records.filter(({ values }) => /^(t|1)/i.test(values.CDCCargoDeclared ?? ''));
  const others = records.filter((record) => !declared.includes(record));

  await fixtures.search.expect({ CDCCargoDeclared: 'T' }, { finds: declared, misses: others });
  await fixtures.search.expect({ CDCCargoDeclared: 'F' }, { finds: others, misses: declared });
});

publishingCheck('by-level-of-awareness-code', ['parameter.LevelOfAwarenessCode'], async (fixtures) => {
  const records = await recordsWith(fixtures, 'LevelOfAwarenessCode', '1', '2', '3', '4');

  for (const LevelOfAwarenessCode of ['1', '2', '3', '4']) {
    const finds = records.filter(({ values }) => values.LevelOfAwarenessCode === LevelOfAwarenessCode);
    const misses = records.filter((record) => !finds.includes(record));
    await fixtures.search.expect({ LevelOfAwarenessCode }, { finds, misses });
  }
  await fixtures.search.expect({ VesselName: records[0].values.VesselName }, { finds: records });
});
