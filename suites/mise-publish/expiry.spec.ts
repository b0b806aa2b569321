import { RECORDSET_EDITION } from '../../formats/mise/profiles.js';
import { DAY, HOUR, isoDateTime } from '../../formats/time.js';
import {
  advanceClock,
  CLOCK,
  expect,
  fail,
  notApplicable,
  setUp,
  statusMatches,
  untested,
  type Query,
  type Reply,
} from '../harness/index.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { inAnySpelling } from '../common/mise/spellings.js';
import { place } from '../common/mise/view.js';
import { check } from './suite.js';

const publishingCheck = check.with(TEST_RECORDS);

/** Dates keep two days from the moment under test, so a day may end at its start, at its end, or in any zone. */
const MARGIN_DAYS = 2;
const ALONE = { alone: true };

publishingCheck('expired-record-is-not-served', ['expiry.past-date'], async ({ mise, draft, given, readBack }) => {
  const record = draft.position({ expires: draft.date(-MARGIN_DAYS) });

  const response = await mise.publish([record]);

  // Refusing it is as good as dropping it.
  await setUp('publish a record', () => expect(response).toHaveStatus('2xx', 400, 500));
  await given.settled();
  await readBack.loses(record, 'expiry');
});

publishingCheck(
  'expired-record-is-in-no-position-search',
  ['expiry.past-date'],
  async ({ mise, reader, draft, given, readBack, context }) => {
    readBack.require();
    const point = draft.point(1, { lat: -58.25, lng: -140.25 });
    const record = draft.position({ expires: draft.date(-MARGIN_DAYS), positions: [point] });
    const box = { ulat: -58, ulng: -140.5, llat: -58.5, llng: -140 };
    const period = { start: isoDateTime(context.now() - HOUR), end: isoDateTime(context.now() + HOUR) };
    await setUp('publish a record', async () => expect(await mise.publish([record])).toHaveStatus('2xx', 400, 500));
    const marker = await given.published(draft.position({ positions: [draft.point(1, { lat: -58.3, lng: -140.3 })] }));

    const search = async (query: Query): Promise<Reply> => {
      const response = await reader.positions(query);
      if (!RECORDSET_EDITION.includes(context.profile ?? '') && statusMatches(response.status, 400, 404, 405, 501))
        notApplicable(`the target's edition has no positSearch by box (${response.status})`);
      if (statusMatches(response.status, 401, 403)) untested('needs to use positSearch: set accounts.reader');
      expect(response).toHaveStatus(200);
      if (!response.text().includes(marker.id)) fail(`positSearch lacks the record ${marker.id}`, response);
      return response;
    };

    await context.eventually('expiry', async () => {
      const response = await setUp('find a current record in the box', () =>
        context.eventually('indexing of positions', () => inAnySpelling({ ...period, ...box }, search)),
      );
      if (response.text().includes(record.id))
        fail(`positSearch still has the expired ${record.id} at ${place(point)}`);
    });
  },
);

publishingCheck(
  'record-with-a-near-date-stays',
  ['expiry.kept-until-date'],
  async ({ mise, draft, given, readBack }) => {
    const record = draft.position({ expires: draft.date(MARGIN_DAYS) });

    expect(await mise.publish([record])).toHaveStatus('2xx');

    await given.settled();
    await readBack.shows(record, undefined, 'publication with a near expiry date');
  },
);

publishingCheck('record-without-a-date-stays', ['expiry.kept-until-date'], async ({ mise, draft, given, readBack }) => {
  const record = draft.position({ expires: undefined });

  expect(await mise.publish([record])).toHaveStatus('2xx');

  await given.settled();
  await readBack.shows(record, undefined, 'publication with no expiry date');
});

publishingCheck('far-expiry-date-is-accepted', ['expiry.far-date-accepted'], async ({ mise, draft, readBack }) => {
  const record = draft.position({ expires: draft.date(400) });

  expect(await mise.publish([record])).toHaveStatus('2xx');

  if (readBack.available) await readBack.shows(record, undefined, 'publication with a far expiry date');
});

check.with(CLOCK, TEST_RECORDS)(
  'record-expires-on-its-date',
  ['expiry.on-the-date'],
  async ({ draft, given, readBack, context }) => {
    context.requireHook('clock');
    readBack.require();
    const lasting = await given.published(draft.position({ expires: draft.date(3 * MARGIN_DAYS) }));
    const brief = await given.published(draft.position({ expires: draft.date(MARGIN_DAYS) }));

    await advanceClock(context, 2 * MARGIN_DAYS * DAY);

    await readBack.loses(brief, 'expiry');
    await readBack.present(lasting);
  },
  ALONE,
);

check.with(CLOCK, TEST_RECORDS)(
  'records-expire-after-30-days',
  ['expiry.after-30-days'],
  async ({ draft, given, readBack, context }) => {
    context.requireHook('clock');
    readBack.require();
    const undated = await given.published(draft.position({ expires: undefined }));
    const farDated = await given.published(draft.position({ expires: draft.date(400) }));

    await advanceClock(context, 29 * DAY);
    for (const record of [undated, farDated]) await readBack.present(record);

    await advanceClock(context, 2 * DAY);
    for (const record of [undated, farDated]) await readBack.loses(record, 'expiry');
  },
  ALONE,
);
