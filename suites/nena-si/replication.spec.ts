import { STAND_INS, TEST_FEATURES } from '../common/nena/effects.js';
import { discard, Downloads } from '../common/nena/si/downloads.js';
import type { Operation } from '../common/nena/si/marker.js';
import type { Row } from '../common/nena/si/row.js';
import { changesOf, rowsOf } from '../common/nena/si/rows.js';
import { baselineOf, plantedIn } from '../common/nena/si/survey.js';
import type { TestFeature } from '../common/nena/si/test-features.js';
import type { Package } from '../common/nena/si/unpack.js';
import { Blocked, expect, setUp } from '../harness/index.js';
import type { Fixtures } from './fixtures.js';
import { after, expectToConverge, loadExportFrom, loadSnapshot } from './replay.js';
import { Replica } from './replica.js';
import { check } from './suite.js';
import { expectOutcomeOf, rowsFor } from './uploaded.js';

const plantingCheck = check.with(TEST_FEATURES);

const MOST_REPLAYED = 200;
const BATCH = 40;
const MOST_SNAPSHOTS = 8;

async function inSnapshot(fixtures: Fixtures, features: readonly TestFeature[]): Promise<Row[]> {
  const packages = await new Downloads(fixtures).snapshotPackages();
  const rows = rowsFor(rowsOf(fixtures.context, packages, 'snapshot'), features);
  discard(packages);
  return rows;
}

plantingCheck(
  'change-becomes-a-transaction',
  ['transactions.near-real-time'],
  async ({ editor }) => {
    const { confirmed, transaction } = await editor.attempt('insert', await editor.draft(1));

    // Someone else's transaction must not pass for ours.
    if (!confirmed)
      throw new Blocked(`could not find our feature in the package of the new transaction ${transaction.id}`);
  },
  { alone: true },
);

check.with(STAND_INS, TEST_FEATURES)(
  'earlier-state-plus-deltas-is-the-current-state',
  ['replication.exact'],
  async (fixtures) => {
    const { context, survey, si } = fixtures;
    const baseline = baselineOf(survey);
    if (context.hasHook) plantedIn({ context, survey });
    const before = await fixtures.history(1);
    const due = after(before, baseline.after);
    const actual = si.profile === 'prose' ? 'the current snapshot' : 'the export of all transactions';
    const replica = new Replica(context, 'state', { expected: 'the earlier state plus the deltas', actual });
    if (due.length === 0)
      context.notes.push('Nothing changed during the run, so no delta was applied. --hook makes changes.');

    await setUp('download the current state', async () => {
      if (si.profile === 'prose') {
        replica.load('expected', rowsOf(context, baseline.packages, 'snapshot'));
        await loadSnapshot(fixtures, replica);
      } else {
        replica.apply('expected', changesOf(context, baseline.packages));
        await loadExportFrom(fixtures, replica, after(before, undefined)[0]?.id ?? '');
      }
    });

    await expectToConverge(fixtures, replica, before, due);
  },
);

// The history may not start from an empty database, so it speaks only for the features that it touches.
check.with(STAND_INS)(
  'history-agrees-with-the-current-state',
  ['replication.exact', 'snapshot.current'],
  async (fixtures) => {
    const { context, si } = fixtures;
    const before = await fixtures.history(1);
    const real = after(before, undefined);
    const due = real.slice(-MOST_REPLAYED);
    if (due.length < real.length) context.notes.push(`Replayed the last ${due.length} of ${real.length} transactions.`);
    const actual = si.profile === 'prose' ? 'the snapshot' : 'export/from';
    const replica = new Replica(context, 'touched', { expected: 'the replayed deltas', actual });

    await (si.profile === 'prose'
      ? loadSnapshot(fixtures, replica)
      : loadExportFrom(fixtures, replica, due[0]?.id ?? ''));

    await expectToConverge(fixtures, replica, before, due);
  },
);

// With no snapshot to compare, this alone shows a defect that all exports share.
plantingCheck('deltas-lead-to-what-was-uploaded', ['replication.exact'], async (fixtures) => {
  const edits = plantedIn(fixtures);
  const copy = new Map<string | undefined, Row>();

  for (const { transaction, features } of edits) {
    const read = (packages: Package[]): Row[] => rowsFor(changesOf(fixtures.context, packages), features);
    const rows = await setUp('read a delta', () => new Downloads(fixtures).read(transaction.id, read));
    for (const row of rows) copy.set(row.nguid, row);
  }

  expectOutcomeOf(
    edits,
    [...copy.values()].filter(({ operation }) => operation !== 'delete'),
    'a copy made from the deltas',
  );
});

plantingCheck('snapshot-shows-the-latest-changes', ['snapshot.current'], async (fixtures) => {
  const { editor } = fixtures;
  const edits = [...plantedIn(fixtures), await editor.make('insert', await editor.draft(1))];

  const rows = await inSnapshot(
    fixtures,
    edits.flatMap(({ features }) => features),
  );

  expectOutcomeOf(edits, rows, 'the snapshot');
});

plantingCheck('snapshot-holds-whole-transactions', ['replication.consistent'], async (fixtures) => {
  const features = await fixtures.editor.draft(BATCH);

  for (const operation of ['insert', 'delete'] satisfies Operation[]) {
    const write = { isDone: false };
    const writing = fixtures.editor.make(operation, features).finally(() => (write.isDone = true));
    const watching = async (): Promise<void> => {
      for (let taken = 0, isLast = false; !isLast; taken++) {
        if (taken === MOST_SNAPSHOTS) await writing;
        isLast = write.isDone;
        const { length } = await setUp('take a snapshot', () => inSnapshot(fixtures, features));
        expect(length, `the features that a snapshot has of one transaction of ${BATCH} ${operation}s`).toBeOneOf([
          0,
          BATCH,
        ]);
      }
    };
    // The write has to end before the clean-up begins.
    for (const result of await Promise.allSettled([watching(), writing]))
      if (result.status === 'rejected') throw result.reason;
  }
});
