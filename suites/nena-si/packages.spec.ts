import { geoPackageProblems } from '../../formats/geopackage/checker.js';
import type { Feature, Layer } from '../../formats/geopackage/model.js';
import type { ModifiedItem } from '../../formats/nena/api.js';
import { canonicalLayer, nguidColumn } from '../../formats/nena/layers.js';
import { layerProblems, type NenaProblem } from '../../formats/nena/rules.js';
import { isObject } from '../../formats/values.js';
import { STAND_INS, TEST_FEATURES } from '../common/nena/effects.js';
import { discard, Downloads } from '../common/nena/si/downloads.js';
import { OPERATIONS } from '../common/nena/si/marker.js';
import { operationsOf, type Transaction } from '../common/nena/si/model.js';
import { describe, expectNone } from '../common/nena/si/problems.js';
import type { Row } from '../common/nena/si/row.js';
import { changesOf, nameOf, reading, rowsOf, unmarked } from '../common/nena/si/rows.js';
import { baselineOf, plantedIn } from '../common/nena/si/survey.js';
import { isTestFeature } from '../common/nena/si/test-features.js';
import type { Package } from '../common/nena/si/unpack.js';
import { expect, notApplicable, setUp } from '../harness/index.js';
import type { Fixtures } from './fixtures.js';
import { asOne } from './rebuild.js';
import { sampleOfHistory } from './samples.js';
import { check } from './suite.js';
import { expectAsUploaded, onlyRowOf, rowsFor } from './uploaded.js';

const plantingCheck = check.with(STAND_INS, TEST_FEATURES);

async function forEachDelta(
  fixtures: Fixtures,
  judge: (packages: Package[], transaction: Transaction) => unknown,
): Promise<void> {
  const downloads = new Downloads(fixtures);
  for (const transaction of await sampleOfHistory(fixtures)) {
    const packages = await setUp(`download the transaction ${transaction.id}`, () =>
      downloads.packagesOf(transaction.id),
    );
    await judge(packages, transaction);
    discard(packages);
  }
}

function expectValid(packages: readonly Package[]): void {
  for (const item of packages) {
    const problems = geoPackageProblems(item.file).map(
      ({ requirement, table, message }) => `${table ? `${table}: ` : ''}${message} (requirement ${requirement})`,
    );
    expectNone(problems, item.name);
  }
}

plantingCheck('packages-are-valid', ['package.valid'], async (fixtures) => {
  const downloads = new Downloads(fixtures);

  for (const { id } of await sampleOfHistory(fixtures)) await downloads.read(id, expectValid);
});

check('snapshot-is-valid', ['package.valid'], async (fixtures) => {
  if (fixtures.si.profile !== 'prose') notApplicable('outside the profile openapi');

  expectValid(await new Downloads(fixtures).snapshotPackages());
});

plantingCheck('every-feature-is-marked', ['package.marker'], async (fixtures) => {
  await forEachDelta(fixtures, (packages) => {
    for (const item of packages)
      for (const row of rowsOf(fixtures.context, [item])) if (!row.operation) unmarked(row, item);
  });
});

check.with(TEST_FEATURES)('markers-say-what-was-done', ['package.marker-true'], async (fixtures) => {
  for (const { operation, features, transaction } of plantedIn(fixtures)) {
    const where = `the package of transaction ${transaction.id}`;
    const read = (packages: Package[]): Row[] => rowsFor(changesOf(fixtures.context, packages), features);

    const rows = await setUp(`read ${where}`, () => new Downloads(fixtures).read(transaction.id, read));

    for (const feature of features) {
      const row = onlyRowOf(rows, feature, where);
      expect(row.operation, `in ${where}, the marker of ${nameOf(row)}`).toEqual(operation);
      // A deletion need carry no more than the identifier.
      if (operation !== 'delete') expectAsUploaded(row, feature, where);
    }
  }
});

check.with(TEST_FEATURES)('one-upload-is-one-transaction', ['transactions.one-per-upload'], async (fixtures) => {
  const [{ features, transaction }] = plantedIn(fixtures);
  const read = (packages: Package[]): Row[] => rowsFor(rowsOf(fixtures.context, packages), features);

  const rows = await setUp('read a delta', () => new Downloads(fixtures).read(transaction.id, read));

  expect(
    rows.map(({ nguid }) => nguid),
    `our upload's features in transaction ${transaction.id}`,
  ).toHaveMembers(features.map(({ nguid }) => nguid));
});

plantingCheck('markers-add-up-to-the-counts', ['package.counts'], async (fixtures) => {
  await forEachDelta(fixtures, async (packages, transaction) => {
    const items = Array.isArray(transaction.modifiedItems) ? transaction.modifiedItems.filter(isObject) : [];
    const layerOf = ({ itemName }: ModifiedItem): string | undefined => canonicalLayer(String(itemName));
    const tally = new Map<string, { operation: string; layer: string; count: number }>();
    await setUp('read the markers', () => {
      for (const { operation = '', layer } of changesOf(fixtures.context, packages)) {
        const key = `${operation} ${layer}`;
        tally.set(key, { operation, layer, count: (tally.get(key)?.count ?? 0) + 1 });
      }
    });

    // The text does not say that an item is a layer, nor that a deletion names its layer.
    const byLayer = items.every(layerOf) && [...tally.values()].every(({ layer }) => layer);
    const [listed, marked] = [new Map<string, number>(), new Map<string, number>()];
    const add = (counts: Map<string, number>, operation: string, layer: string | undefined, count: number): void => {
      const key = `${operation}s${byLayer ? ` in ${layer}` : ''}`;
      counts.set(key, (counts.get(key) ?? 0) + count);
    };
    for (const item of items)
      for (const each of OPERATIONS) add(listed, each, layerOf(item), Number(item[`${each}Count`]));
    for (const { operation, layer, count } of tally.values()) add(marked, operation, layer, count);

    const what = `in the package of transaction ${transaction.id}`;
    expect(
      [...marked.values()].reduce((a, b) => a + b, 0),
      `the operations ${what}`,
    ).toEqual(operationsOf(transaction));
    for (const [key, count] of listed) expect(marked.get(key) ?? 0, `the ${key} ${what}`).toEqual(count);
  });
});

/** What a suite plants is not the target's own data, and may be flawed on purpose. */
function expectNoneOfItsOwn(problems: NenaProblem[], { name }: Package): void {
  expectNone(problems.filter(({ nguid }) => !isTestFeature(nguid)).map(describe), name);
}

plantingCheck('packages-follow-the-data-model', ['package.nena-layers'], async (fixtures) => {
  const { context, survey, si } = fixtures;

  for (const item of si.profile === 'prose' ? [asOne(context, baselineOf(survey).packages)] : []) {
    expectNoneOfItsOwn(
      reading(item, (gpkg) => layerProblems(gpkg, { complete: true })),
      item,
    );
  }

  await forEachDelta(fixtures, (packages) => {
    for (const item of packages) {
      // A deletion need carry no more than the identifier, and a transaction may touch a feature twice.
      // A feature whose marker we cannot read may be a deletion.
      const deleted = new Set<unknown>();
      for (const { operation, unreadIn, nguid } of rowsOf(context, [item]))
        if (operation ? operation === 'delete' : unreadIn) deleted.add(nguid);
      const skip = (layer: Layer, { properties }: Feature): boolean =>
        deleted.size > 0 && deleted.has(properties[nguidColumn(layer) ?? '']);
      const problems = reading(item, (gpkg) => layerProblems(gpkg, { complete: false, skip }));
      expectNoneOfItsOwn(
        problems.filter(({ rule }) => rule !== 'duplicate-nguid'),
        item,
      );
    }
  });
});
