/** A record's positions are as fresh as its publication, so the answers are the same whichever a server goes by. */
import { DAY, HOUR, isoDateTime, MINUTE } from '../../formats/time.js';
import { advanceClock, CLOCK, setUp } from '../harness/index.js';
import type { Specimen } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { entriesFor } from '../common/mise/feed.js';
import { Search } from './search.js';
import { check } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

/** Allows for clocks that differ, and is less than any time zone's offset. */
const MARGIN = 10 * MINUTE;

const before = ({ earliest }: Specimen, steps = 1): string => isoDateTime(earliest - steps * MARGIN);
const after = ({ latest }: Specimen, steps = 1): string => isoDateTime(latest + steps * MARGIN);

publishingCheck('period-with-both-ends', ['time.window'], async ({ search, given }) => {
  const record = await given.record();

  await search.expect({ start: before(record), end: after(record) }, { finds: [record] });
  await search.expect({ start: before(record, 2), end: before(record) }, { misses: [record] });
  await search.expect({ start: after(record), end: after(record, 2) }, { misses: [record] });
});

publishingCheck('period-with-only-a-start', ['time.open-ended'], async ({ search, given }) => {
  const record = await given.record();

  await search.expect({ start: before(record) }, { finds: [record] });
  await search.expect({ start: '2012-02-29T00:00:00Z' }, { finds: [record] });
  await search.expect({ start: after(record) }, { misses: [record] });
});

publishingCheck('period-with-only-an-end', ['time.open-ended'], async ({ search, given }) => {
  const record = await given.record();

  await search.expect({ end: after(record) }, { finds: [record] });
  await search.expect({ end: after(record, 10_000) }, { finds: [record] });
  await search.expect({ end: before(record) }, { misses: [record] });
});

publishingCheck('period-without-a-zone', ['time.gmt'], async ({ search, given }) => {
  const record = await given.record();
  const zoneless = (time: string): string => time.replace('Z', '');

  await search.expect({ start: zoneless(before(record)), end: zoneless(after(record)) }, { finds: [record] });
});

check.with(CLOCK, TEST_RECORDS)(
  'period-finds-a-replaced-record',
  ['time.updated'],
  async ({ search, draft, given, context }) => {
    context.requireHook('clock');
    const [{ id }] = await given.planted(draft.position());
    await advanceClock(context, DAY);

    const [replacement] = await given.planted(draft.position({ id, vessel: { VesselName: draft.word() } }));

    await search.expect({ start: before(replacement), end: after(replacement) }, { finds: [replacement] });
  },
  { alone: true },
);

check.with(CLOCK, TEST_RECORDS)(
  'default-period-is-24-hours',
  ['time.default'],
  async ({ search, draft, given, context }) => {
    context.requireHook('clock');
    const [record] = await given.planted(draft.position());
    const name = Search.byName(record);

    await advanceClock(context, 23 * HOUR);
    await search.expect(name, { finds: [record] });

    await advanceClock(context, 2 * HOUR);
    await search.expect(name, { misses: [record] });
    await search.expect({ ...name, start: before(record), end: after(record) }, { finds: [record] });
  },
  { alone: true },
);

publishingCheck(
  'default-period-is-as-if-given',
  ['time.default-as-explicit'],
  async ({ search, draft, given, context }) => {
    // Whether a record with only an old position is recent is the server's choice, but it must choose the same both times.
    const aged = [22, 26].map((hours) => draft.position({ positions: [draft.point(hours * 60)] }));
    await given.published(aged);
    const [fresh] = await given.planted(draft.position());
    const lastDay = { ...Search.byName(fresh), start: isoDateTime(context.now() - DAY), end: after(fresh) };
    const feed = await setUp('search the last 24 hours', () => search.expect(lastDay, { finds: [fresh] }));
    const finds = aged.filter((record) => entriesFor(feed, record).length > 0);

    await search.expect(Search.byName(fresh), { finds, misses: aged.filter((record) => !finds.includes(record)) });
  },
);
