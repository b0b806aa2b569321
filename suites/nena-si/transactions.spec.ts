import { MINUTE, parseInstant, SECOND } from '../../formats/time.js';
import { expect, fail, notApplicable, setUp } from '../harness/index.js';
import { STAND_INS, TEST_FEATURES } from '../common/nena/effects.js';
import { lists } from '../common/nena/si/client.js';
import { idsOf, isGap, isNumeric, operationsOf, unknownId, type Transaction } from '../common/nena/si/model.js';
import { check } from './suite.js';

const dataCheck = check.with(STAND_INS);

/** Allows for clocks that differ, and is less than any time zone's offset. */
const CLOCK_TOLERANCE = 10 * MINUTE;
/** Writers who commit at almost the same moment may stamp their transactions the other way round. */
const STAMP_TOLERANCE = 2 * SECOND;

const dateOf = ({ transactionDate }: Transaction): number => parseInstant(String(transactionDate)) ?? NaN;

function neighbours<T>(items: readonly T[]): [T, T][] {
  return items.slice(1).map((item, index) => [items[index] as T, item]);
}

function numbersOf(transactions: readonly Transaction[]): bigint[] {
  const ids = idsOf(transactions);
  return ids.every(isNumeric)
    ? ids.map(BigInt)
    : notApplicable('the identifiers are not numbers, so only the list gives their order');
}

check('versions-are-listed', ['versions.listed'], async ({ si }) => {
  const response = await si.get('Versions');

  const { versions } = await si.json(response, 'GET', '/Versions');

  expect(await si.schemaProblems(response, 'GET', '/Versions'), 'departures from the schema').toBeEmpty();
  expect(versions, 'versions').toSatisfy((all) => Array.isArray(all) && all.length > 0, 'one or more');
});

dataCheck('identifiers-are-unique', ['ids.unique'], async ({ history }) => {
  const seen = new Set<string>();

  const repeated = idsOf(await history(2)).filter((id) => seen.size === seen.add(id).size);

  expect(repeated, 'identifiers that are listed twice').toBeEmpty();
});

dataCheck('identifiers-rise', ['ids.increasing'], async ({ history }) => {
  for (const [earlier, later] of neighbours(numbersOf(await history(2)))) {
    if (later <= earlier) fail(`${later} is listed after ${earlier}`);
  }
});

dataCheck('identifiers-leave-no-gap', ['ids.gapless'], async ({ history }) => {
  const sorted = numbersOf(await history(2)).sort((a, b) => Number(a - b));

  for (const [earlier, later] of neighbours(sorted)) {
    if (later > earlier + 1n) fail(`the list has nothing between ${earlier} and ${later}`);
  }
});

dataCheck('transactions-run-oldest-first', ['transactions.ordered'], async ({ history }) => {
  const real = (await history(2)).filter((each) => !isGap(each));

  for (const [earlier, later] of neighbours(real)) {
    if (dateOf(later) >= dateOf(earlier) - STAMP_TOLERANCE || Number.isNaN(dateOf(later) + dateOf(earlier))) continue;
    fail(`${later.id} of ${later.transactionDate} is listed after ${earlier.id} of ${earlier.transactionDate}`);
  }
});

check.with(TEST_FEATURES)(
  'new-transaction-is-dated-and-counted',
  ['transactions.date', 'transactions.count'],
  async ({ editor, context }) => {
    const transaction = await editor.transact(3);

    const isNow = (): boolean => Math.abs(dateOf(transaction) - context.now()) < CLOCK_TOLERANCE;
    expect(transaction.transactionDate, 'transactionDate').toSatisfy(
      isNow,
      `about ${new Date(context.now()).toISOString()}`,
    );
    expect(operationsOf(transaction), 'the number of operations').toEqual(3);
  },
);

// Alone, or the other checks' transactions would keep the last one from being the last.
dataCheck(
  'since-starts-after-the-transaction',
  ['since.after-id'],
  async ({ si, history }) => {
    const before = await history(2);
    const real = before.filter((each) => !isGap(each));

    // With the first, a short identifier meets longer ones; with the last, there may be nothing to list.
    for (const { id } of new Set(
      [real[0], real[real.length >> 1], real.at(-2), real.at(-1)].filter((each) => each !== undefined),
    )) {
      const listed = idsOf(await si.all(lists.since({ transactionId: id })));

      const all = idsOf(await history());
      const later = all.slice(all.indexOf(id) + 1);
      const atLeast = before.length - idsOf(before).indexOf(id) - 1;
      expect(listed, `the transactions since ${id}`).toEqual(later.slice(0, Math.max(listed.length, atLeast)));
    }
  },
  { alone: true },
);

dataCheck('since-unknown-transaction', ['since.404'], async ({ si, history }) => {
  expect(await si.ask(lists.since({ transactionId: unknownId(await history()) }))).toHaveStatus(404);
});

dataCheck('since-covers-the-time-lapse', ['since.time-lapse'], async ({ si, history, context }) => {
  const real = (await history(1)).filter((each) => !isGap(each));
  const ageOf = (each: Transaction): number => (context.now() - dateOf(each)) / SECOND;
  await setUp('read the dates', () => expect(real.map(ageOf).filter(Number.isNaN), 'unreadable dates').toBeEmpty());
  const margin = 5;

  // Lapses just beyond and well short of real ages, so that a wrong unit shows too.
  const ages = [real[0], real[real.length >> 1], real.at(-1)].flatMap((each) => (each ? ageOf(each) : []));
  for (const timeLapse of new Set(
    ages
      .flatMap((age) => [Math.ceil(age) + 4 * margin, Math.floor(age / 2)])
      .filter((each) => each > 0 && each < 2 ** 31),
  )) {
    const tooOld = real.filter((each) => ageOf(each) > timeLapse + margin);
    const listed = new Set(idsOf(await si.all(lists.since({ timeLapse }))));

    const recent = real.filter((each) => ageOf(each) < timeLapse - margin);
    expect(
      idsOf(recent).filter((id) => !listed.has(id)),
      `recent transactions that timeLapse=${timeLapse} leaves out`,
    ).toBeEmpty();
    expect(
      idsOf(tooOld).filter((id) => listed.has(id)),
      `older transactions that timeLapse=${timeLapse} lists`,
    ).toBeEmpty();
  }
});

dataCheck('unknown-transaction-is-404', ['transaction.404'], async ({ si, history }) => {
  expect(await si.get(`transactions/${encodeURIComponent(unknownId(await history()))}`)).toHaveStatus(404);
});
