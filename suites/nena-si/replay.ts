/** Holds deltas against the target's current data, while others may be writing. */
import { discard, Downloads, inOrder } from '../common/nena/si/downloads.js';
import { idsOf, isGap, type Transaction } from '../common/nena/si/model.js';
import { expectNone } from '../common/nena/si/problems.js';
import { changesOf, rowsOf } from '../common/nena/si/rows.js';
import { fail, quietly, setUp, untested } from '../harness/index.js';
import type { Fixtures } from './fixtures.js';
import type { Replica } from './replica.js';

/** The real transactions after one, or all of them. */
export function after(history: readonly Transaction[], id: string | undefined): Transaction[] {
  const index = history.findLastIndex((each) => each.id === id);
  if (id !== undefined && index < 0) fail(`the transaction ${id} is no longer listed`);
  return history.slice(index + 1).filter((each) => !isGap(each));
}

export async function loadSnapshot(fixtures: Fixtures, replica: Replica): Promise<void> {
  const packages = await new Downloads(fixtures).snapshotPackages();
  replica.load('actual', rowsOf(fixtures.context, packages, 'snapshot'));
  discard(packages);
}

export async function loadExportFrom(fixtures: Fixtures, replica: Replica, id: string): Promise<void> {
  const downloads = new Downloads(fixtures);
  const { packages } = await downloads.fetch(downloads.from(id));
  replica.apply('actual', changesOf(fixtures.context, inOrder(packages, idsOf(await fixtures.history()))));
  discard(packages);
}

/**
 * The replica's actual side was downloaded just after `before` was listed, and does not say which transaction it
 * reflects. So it must equal the expected side after the `due` transactions, or after any whole one that came since.
 */
export async function expectToConverge(
  fixtures: Fixtures,
  replica: Replica,
  before: readonly Transaction[],
  due: readonly Transaction[],
): Promise<void> {
  const { context, history } = fixtures;
  const downloads = new Downloads(fixtures);
  const apply = ({ id }: Transaction): Promise<void> =>
    setUp(`apply the transaction ${id}`, () =>
      downloads.read(id, (packages) => replica.apply('expected', changesOf(context, packages))),
    );
  for (const transaction of due) await apply(transaction);
  if (replica.anonymous > 0) context.notes.push(`${replica.anonymous} rows have no NGUID, and were not compared.`);
  if (replica.identified === 0 && replica.anonymous > 0) untested('needs features that have an NGUID');

  let fewest = replica.differences();
  let last = before.at(-1)?.id;
  // The list may show a transaction a little later than the data does.
  await quietly(() =>
    context.eventually('a state that the data matches', async () => {
      for (const transaction of fewest.length > 0 ? after(await history(), last) : []) {
        await apply(transaction);
        last = transaction.id;
        const differences = replica.differences();
        if (differences.length < fewest.length) fewest = differences;
        if (fewest.length === 0) return;
      }
      if (fewest.length > 0) fail('no state matches');
    }),
  );
  expectNone(fewest);
}
