/** Chooses the transactions that a check looks at, and compares packages with them. */
import { causesIfAllowed, STAND_INS } from '../common/nena/effects.js';
import { Downloads } from '../common/nena/si/downloads.js';
import { idsOf, isGap, isNumeric, operationsOf, type Transaction } from '../common/nena/si/model.js';
import { nameOf, rowsOf } from '../common/nena/si/rows.js';
import { plantedIfAny } from '../common/nena/si/survey.js';
import type { Package } from '../common/nena/si/unpack.js';
import { fail, setUp } from '../harness/index.js';
import { fingerprintOf } from './content.js';
import type { Fixtures } from './fixtures.js';

/** Each change by its fingerprint, with what a message calls it. */
export type Changes = Map<string, string>;

const FROM_EACH_END = 10;

export async function realHistory({ history }: Fixtures, atLeast = 1): Promise<Transaction[]> {
  return (await history(atLeast)).filter((each) => !isGap(each));
}

/** One that is cheap to download. */
export async function smallTransaction(fixtures: Fixtures): Promise<Transaction> {
  causesIfAllowed(fixtures.context, STAND_INS);
  const planted = fixtures.survey.planted[0]?.transaction;
  return planted ?? (await realHistory(fixtures)).reduce((a, b) => (operationsOf(b) <= operationsOf(a) ? b : a));
}

/** The first ten transactions, the last ten, and the planted ones. */
export async function sampleOfHistory(fixtures: Fixtures): Promise<Transaction[]> {
  const all = await realHistory(fixtures);
  const planted = idsOf(plantedIfAny(fixtures).map(({ transaction }) => transaction));
  const sample = all.filter(
    ({ id }, index) => index < FROM_EACH_END || index >= all.length - FROM_EACH_END || planted.includes(id),
  );
  if (sample.length < all.length)
    fixtures.context.notes.push(
      `Examined ${sample.length} of ${all.length} transactions: the first, the last and the planted ones.`,
    );
  return sample;
}

/** Neighbours in the list: the smallest such run, with no gap in it if there is one like that. */
export async function smallRun(fixtures: Fixtures, length: number): Promise<Transaction[]> {
  const all = await fixtures.history(length);
  const real = all.flatMap((transaction, index) => (isGap(transaction) ? [] : [{ transaction, index }]));
  const runs = real.slice(length - 1).map((last, start) => {
    const run = real.slice(start, start + length).map(({ transaction }) => transaction);
    const gaps = last.index - (real[start]?.index ?? 0) - length + 1;
    // At an end of the list, a range that takes too much would not show.
    const atEnd = start === 0 || start + length === real.length;
    return { run, cost: run.reduce((sum, each) => sum + operationsOf(each), 0) + (atEnd ? 1e3 : 0) + gaps * 1e9 };
  });
  return runs.reduce((a, b) => (b.cost < a.cost ? b : a)).run;
}

/** The two transactions where the identifiers grow by a digit. As text, 10 comes before 9. */
export function whereIdsGrow(real: readonly Transaction[]): Transaction[] {
  const longer = real.findLastIndex(
    ({ id }, index) => isNumeric(id) && id.length > (real[index - 1]?.id.length ?? Infinity),
  );
  return longer > 0 ? real.slice(longer - 1, longer + 1) : [];
}

export function changesIn({ context }: Fixtures, packages: readonly Package[]): Changes {
  const changes: Changes = new Map();
  for (const row of rowsOf(context, packages))
    changes.set(fingerprintOf(row), `the ${row.operation ?? 'change'} of ${nameOf(row)}`);
  return changes;
}

/** What these transactions hold when each is asked for by itself. */
export async function changesOfEach(fixtures: Fixtures, ids: readonly string[]): Promise<Changes> {
  const all: Changes = new Map();
  for (const id of ids) {
    const own = await setUp(`download the transaction ${id}`, () =>
      new Downloads(fixtures).read(id, (packages) => changesIn(fixtures, packages)),
    );
    for (const [fingerprint, change] of own) all.set(fingerprint, `${change} in transaction ${id}`);
  }
  return all;
}

export function expectSameChanges(what: string, actual: Changes, expected: Changes): void {
  for (const [fingerprint, change] of expected) if (!actual.has(fingerprint)) fail(`${what} lacks ${change}`);
  for (const [fingerprint, change] of actual)
    if (!expected.has(fingerprint)) fail(`${what} has ${change}, which was not asked for`);
}
