/** A record's positions are as fresh as its publication, so the answers are the same whichever a server goes by. */
import { DAY, isoDateTime, MINUTE } from '../../formats/time.js';
import type { Specimen } from '../mise/drafts.js';
import { check } from './suite.js';

/** Allows for clocks that differ, and is less than any time zone's offset. */
const MARGIN = 10 * MINUTE;

const before = ({ earliest }: Specimen, steps = 1): string => isoDateTime(earliest - steps * MARGIN);
const after = ({ latest }: Specimen, steps = 1): string => isoDateTime(latest + steps * MARGIN);

check('period-with-both-ends', ['time.window'], async ({ search, given }) => {
  const record = await given.record();

  await search.expect({ start: before(record), end: after(record) }, { finds: [record] });
  await search.expect({ start: before(record, 2), end: before(record) }, { misses: [record] });
  await search.expect({ start: after(record), end: after(record, 2) }, { misses: [record] });
});

check('period-with-only-a-start', ['time.open-ended'], async ({ search, given }) => {
  const record = await given.record();

  await search.expect({ start: before(record) }, { finds: [record] });
  await search.expect({ start: '2012-02-29T00:00:00Z' }, { finds: [record] });
  await search.expect({ start: after(record) }, { misses: [record] });
});

check('period-with-only-an-end', ['time.open-ended'], async ({ search, given }) => {
  const record = await given.record();

  await search.expect({ end: after(record) }, { finds: [record] });
  await search.expect({ end: after(record, 10_000) }, { finds: [record] });
  await search.expect({ end: before(record) }, { misses: [record] });
});

check('period-without-a-zone', ['time.gmt'], async ({ search, given }) => {
  const record = await given.record();
  const zoneless = (time: string): string => time.replace('Z', '');

  await search.expect({ start: zoneless(before(record)), end: zoneless(after(record)) }, { finds: [record] });
});

check(
  'period-finds-a-replaced-record',
  ['time.updated'],
  async ({ search, draft, given, context }) => {
    context.requireHook('clock');
    const [{ id }] = await given.planted(draft.position());
    await context.advanceClock(DAY);

    const [replacement] = await given.planted(draft.position({ id, vessel: { VesselName: draft.word() } }));

    await search.expect({ start: before(replacement) }, { finds: [replacement] });
  },
  { alone: true },
);
