import { positionsOf } from '../../formats/geopackage/geometry.js';
import { Blocked, expect, fail, notApplicable, show, untested } from '../harness/index.js';
import { TEST_FEATURES } from '../common/nena/effects.js';
import { isSame, type Comparison } from './comparison.js';
import { hasVertices } from './places.js';
import { settingsOf } from './settings.js';
import { check, type Fixtures } from './suite.js';
import { COMPARED_FIELDS, type Sighting } from './trial.js';

const plantingCheck = check.with(TEST_FEATURES);

/** A field that the feed never names is passed over, since Appendix B may name it otherwise. */
function expectCopyAsPublished({ nguid, published, formerCopy, copy }: Sighting): void {
  if (!copy) fail(`the feed does not leave ${nguid}, which the hook published, in a copy`);
  for (const name of COMPARED_FIELDS) {
    const [value, expected] = [copy.fields[name], published.fields[name]];
    if (value === undefined && formerCopy?.fields[name]) fail(`the copy of ${nguid} has lost ${name}`);
    if (value !== undefined && !isSame(value, expected))
      fail(`in the copy of ${nguid}, ${name} is ${show(value)}, not ${show(expected)}`);
  }
  const { place } = copy.geometry ?? fail(`the copy of ${nguid} has no geometry`);
  if (place && !hasVertices(place, positionsOf(published.geometry)))
    fail(`in the copy of ${nguid}, the geometry has other vertices`);
}

plantingCheck('insertions-are-replicated', ['changes.insert'], async ({ given }) => {
  const { changed } = await given.insertion();

  for (const feature of changed) {
    expect(feature.actions, `the feed's actions on the new feature ${feature.nguid}`).toContain('Insert');
    expectCopyAsPublished(feature);
  }
});

plantingCheck('updates-are-replicated', ['changes.update'], async ({ given }) => {
  const { changed, bystander } = await given.update();
  const [updated] = changed;

  expectCopyAsPublished(updated);
  if (updated.actions.includes('Insert') && !updated.actions.includes('Delete'))
    fail(`the update of ${updated.nguid} is a second Insert, with no Delete before it`);
  if (!bystander.copy || isSame(bystander.copy.fields.Add_Number ?? '', updated.published.fields.Add_Number))
    fail(`the update of another feature also selects ${bystander.nguid}`);
});

plantingCheck('emptied-fields-are-replicated', ['changes.emptied'], async ({ given }) => {
  const { changed } = await given.update();
  const { nguid, field, copy } = await given.emptying();
  if (changed[0].actions.length === 0 || !copy) throw new Blocked('could not find the updated feature in the feed');

  const value = copy.fields[field];

  if (value) fail(`${field} of ${nguid} was emptied, but the copy has ${show(value)}`);
});

plantingCheck('deletions-are-replicated', ['changes.delete'], async ({ given }) => {
  const { changed, bystander } = await given.deletion();
  const [deleted] = changed;
  if (!deleted.formerCopy) throw new Blocked(`the update had already taken ${deleted.nguid} out of the copy`);

  if (deleted.copy) fail(`no Delete selects ${deleted.nguid}, which the hook deleted`);
  if (bystander.formerCopy && !bystander.copy) fail(`the deletion of another feature also selects ${bystander.nguid}`);
});

/** A copy that has nothing in common with the data was probably compared with the wrong data. */
function requireOverlap(comparison: Comparison): Comparison {
  return comparison.total > comparison.absent || comparison.surplus.length > 0
    ? comparison
    : untested('the feed inserts none of the features that the data has: check options.si or options.data');
}

check('replay-matches-the-data', ['copy.faithful'], async ({ given, expectNone }) => {
  const { differing, surplus } = requireOverlap(given.comparison());

  await expectNone(differing, ({ feature, detail }) => `in the copy of ${feature}, ${detail}`);
  await expectNone(surplus, ({ feature }) => `the feed leaves ${feature} in the copy, but the data does not have it`);
});

function comparisonOfWholeFeed({ context, given }: Fixtures): Comparison {
  if (settingsOf(context).wholeHistory === false) notApplicable('the feed does not hold the whole history');
  given.everyPageRead();
  return given.comparison();
}

check('replay-of-the-whole-history-lacks-nothing', ['copy.complete'], async (fixtures) => {
  const { missing } = comparisonOfWholeFeed(fixtures);
  if (missing.length > 0 && !settingsOf(fixtures.context).wholeHistory)
    untested('the feed lacks features, which is a fault only if it holds the whole history: set options.wholeHistory');

  await fixtures.expectNone(missing, ({ feature }) => `the feed does not give ${feature}`);
});

check('replay-of-most-features-lacks-none', ['copy.from-the-start'], async (fixtures) => {
  const { missing, absent, total } = comparisonOfWholeFeed(fixtures);
  if (absent > total / 2) notApplicable('the feed seems to hold only recent changes');

  await fixtures.expectNone(missing, ({ feature }) => `the feed does not give ${feature}`);
});

check('replay-has-every-field', ['copy.fields'], async ({ given, expectNone }) => {
  const { partial } = requireOverlap(given.comparison());

  await expectNone(partial, ({ feature, detail }) => `${feature} lacks ${detail}`);
});

plantingCheck('feed-agrees-with-si-v2', ['copy.agrees'], async ({ given, expectNone }) => {
  const { differing, surplus, missing } = given.comparisonWithSi();

  await expectNone(differing, ({ feature, detail }) => `against SIv2: in the copy of ${feature}, ${detail}`);
  await expectNone(surplus, ({ feature }) => `the feed leaves ${feature} in the copy, but SIv2 does not have it`);
  await expectNone(missing, ({ feature }) => `SIv2 has ${feature}, but the feed does not give it`);
});
