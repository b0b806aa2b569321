import { isDeepStrictEqual } from 'node:util';
import { spatialInterface } from '../../formats/nena/api.js';
import { isObject } from '../../formats/values.js';
import { STAND_INS, TEST_FEATURES } from '../common/nena/effects.js';
import { Downloads, idsByName, oneTransaction } from '../common/nena/si/downloads.js';
import { idsOf, isGap, operationsOf, type Transaction } from '../common/nena/si/model.js';
import { rowsOf } from '../common/nena/si/rows.js';
import { plantedIfAny } from '../common/nena/si/survey.js';
import { expect, fail, notApplicable, setUp, untested } from '../harness/index.js';
import type { Fixtures } from './fixtures.js';
import { after, expectToConverge, loadExportFrom } from './replay.js';
import { Replica } from './replica.js';
import {
  changesIn,
  changesOfEach,
  expectSameChanges,
  realHistory,
  smallRun,
  smallTransaction,
  whereIdsGrow,
} from './samples.js';
import { check } from './suite.js';

const dataCheck = check.with(STAND_INS);

const MOST_OPERATIONS = 10_000;
const MOST_FOLLOWING = 100;

async function neighbours(fixtures: Fixtures, length: number): Promise<string[]> {
  const ids = idsOf(await smallRun(fixtures, length));
  return ids.some((id) => /[:;]/.test(id))
    ? untested('the identifiers hold ":" or ";", and the text does not say how to write those in a list')
    : ids;
}

async function expectListGives(fixtures: Fixtures, list: string, ids: readonly string[]): Promise<void> {
  const downloads = new Downloads(fixtures);
  const expected = await changesOfEach(fixtures, ids);
  const { packages } = await downloads.fetch(downloads.delta(list));
  expectSameChanges(`the reply for ${list}`, changesIn(fixtures, packages), expected);
}

dataCheck('one-transaction-is-returned', ['transaction.details'], async (fixtures) => {
  const listed = await smallTransaction(fixtures);
  const { profile } = fixtures.si;

  const { packages, json, reply } = await new Downloads(fixtures).unpacked(oneTransaction(listed.id));

  if (profile === 'prose' && packages.length > 0) {
    return expectSameChanges('its package', changesIn(fixtures, packages), await changesOfEach(fixtures, [listed.id]));
  }
  if (!isObject(json)) return fail(`the body is not a Transaction${profile === 'prose' ? ' or a package' : ''}`, reply);
  const api = await spatialInterface(profile);
  expect(api.problems('GET', '/transactions/{transactionId}', 200, json), 'departures from the schema').toBeEmpty();
  expect(String(json.id), 'id').toEqual(listed.id);
  expect(Date.parse(String(json.transactionDate)), 'transactionDate, in ms').toEqual(
    Date.parse(String(listed.transactionDate)),
  );
  expect(operationsOf({ ...json, id: listed.id }), 'the number of operations').toEqual(operationsOf(listed));
});

async function packageIsThatOfTheTransaction(fixtures: Fixtures): Promise<void> {
  const { context } = fixtures;
  const nguidsIn = (id: string): Promise<(string | undefined)[]> =>
    new Downloads(fixtures).read(id, (packages) => Array.from(rowsOf(context, packages), ({ nguid }) => nguid));

  for (const { transaction, features } of plantedIfAny(fixtures)) {
    expect(await nguidsIn(transaction.id), `the features of transaction ${transaction.id}`).toHaveMembers(
      features.map(({ nguid }) => nguid),
    );
  }

  // Of a transaction that is not ours, only the size is known.
  for (const transaction of await smallRun(fixtures, Math.min(3, (await realHistory(fixtures)).length))) {
    expect((await nguidsIn(transaction.id)).length, `the number of features in transaction ${transaction.id}`).toEqual(
      operationsOf(transaction),
    );
  }
}

check.with(STAND_INS, TEST_FEATURES)('details-of-one-transaction', ['details.one'], packageIsThatOfTheTransaction);
check.with(STAND_INS, TEST_FEATURES)('export-of-one-transaction', ['export.one'], packageIsThatOfTheTransaction);

dataCheck('details-of-a-range', ['details.range'], async (fixtures) => {
  const ids = await neighbours(fixtures, Math.min(3, (await realHistory(fixtures, 2)).length));

  await expectListGives(fixtures, `${ids[0]}:${ids.at(-1)}`, ids);

  const pair = whereIdsGrow(await realHistory(fixtures));
  if (pair.length > 0 && pair.every((each) => operationsOf(each) <= MOST_OPERATIONS))
    await expectListGives(fixtures, idsOf(pair).join(':'), idsOf(pair));
});

dataCheck('details-of-a-list', ['details.list'], async (fixtures) => {
  const [first = '', , third = ''] = await neighbours(fixtures, 3);

  await expectListGives(fixtures, `${first};${third}`, [first, third]);
});

dataCheck('details-of-a-list-with-a-range', ['details.list'], async (fixtures) => {
  const ids = await neighbours(fixtures, Math.min(4, (await realHistory(fixtures, 3)).length));
  const [first, last] = [ids.slice(0, 1), ids.slice(-2)];

  await expectListGives(fixtures, `${first.join()};${last.join(':')}`, [...first, ...last]);
  await expectListGives(fixtures, `${ids.slice(0, 2).join(':')};${ids.at(-1)}`, [...ids.slice(0, 2), ...ids.slice(-1)]);
});

dataCheck('each-transaction-has-its-own-package', ['details.package-each'], async (fixtures) => {
  const ids = await neighbours(fixtures, 2);
  const downloads = new Downloads(fixtures);

  const { packages } = await downloads.fetch(downloads.delta(ids.join(';')));

  expect(packages.length, `the number of packages for ${ids.join(';')}`).toEqual(ids.length);
  const contents = packages.map((each) => [...changesIn(fixtures, [each]).keys()].sort());
  const named = idsByName(packages, ids);
  for (const id of ids) {
    const own = [...(await changesOfEach(fixtures, [id])).keys()].sort();
    const holds = contents.some((content, index) => isDeepStrictEqual(content, own) && (named?.[index] ?? id) === id);
    if (!holds)
      fail(
        `${named ? `the package named for ${id} does not hold` : 'no package holds'} just the operations of transaction ${id}`,
      );
  }
});

dataCheck('gap-has-no-operations', ['details.gap'], async (fixtures) => {
  const gap = (await fixtures.history()).findLast(isGap) ?? notApplicable('the list shows no gapped identifier');
  const real = await smallTransaction(fixtures);
  const ids = idsOf(await fixtures.history()).filter((id) => id === gap.id || id === real.id);
  const downloads = new Downloads(fixtures);

  const alone = await downloads.unpacked(downloads.delta(gap.id));
  const together = await downloads.fetch(downloads.delta(ids.join(';')));

  expectSameChanges(`the reply for the gap ${gap.id}`, changesIn(fixtures, alone.packages), new Map());
  expectSameChanges(
    `the reply for ${ids.join(';')}`,
    changesIn(fixtures, together.packages),
    await changesOfEach(fixtures, [real.id]),
  );
});

dataCheck('malformed-list-is-refused', ['details.malformed'], async (fixtures) => {
  const { id } = await smallTransaction(fixtures);
  const downloads = new Downloads(fixtures);
  await setUp('ask with a good list', () => downloads.unpacked(downloads.delta(id)));

  for (const list of [`${id}:`, `:${id}`, `${id}:${id}:${id}`, ';']) {
    const { path, query } = downloads.delta(list);
    expect((await fixtures.si.download(path, query)).reply, `transactionIdsList=${list}`).toHaveStatus('4xx');
  }
});

check.with(STAND_INS, TEST_FEATURES)('export-from-a-transaction-on', ['export.from'], async (fixtures) => {
  const real = await realHistory(fixtures, 2);
  // The planted update has an insert before it that must be left out, and a delete after it that must win.
  const recent = plantedIfAny(fixtures)[1]?.transaction ?? (real[Math.max(1, real.length - 3)] as Transaction);

  for (const start of [recent, ...whereIdsGrow(real.slice(-MOST_FOLLOWING)).slice(0, 1)]) {
    const before = await fixtures.history();
    const replica = new Replica(fixtures.context, 'changes', {
      expected: 'the single exports',
      actual: `export/from ${start.id}`,
    });

    await loadExportFrom(fixtures, replica, start.id);

    await expectToConverge(fixtures, replica, before, [start, ...after(before, start.id)]);
  }
});
