import { notApplicable, show } from '../harness/index.js';
import { STAND_INS } from '../common/nena/effects.js';
import { isNear } from './places.js';
import { check } from './suite.js';

const dataCheck = check.with(STAND_INS);

dataCheck('entries-carry-wfs-actions', ['actions.wfs'], async ({ given, expectNone }) => {
  const withoutAction = given.entries().filter(({ actions }) => !actions);

  await expectNone(
    withoutAction,
    ({ id }) => `the entry ${show(id)} has no Insert, Update, Replace or Delete in a namespace of WFS`,
  );
});

dataCheck('actions-are-complete', ['actions.form'], async ({ given, expectNone }) => {
  const actions = given.entries().flatMap(({ id, url, actions = [] }) => actions.map((each) => ({ ...each, id, url })));

  const incomplete = actions.filter(({ lacks }) => lacks);

  await expectNone(incomplete, ({ id, kind, lacks }) => `the entry ${show(id)} has a wfs:${kind} with no ${lacks}`);
});

dataCheck('categories-name-the-action', ['actions.category'], async ({ given, expectNone }) => {
  const labelled = given.entries().filter(({ categories, actions }) => categories.length > 0 && actions?.length);
  if (labelled.length === 0) notApplicable('no entry has a category that names an action');

  const mislabelled = labelled.flatMap(({ id, url, categories, actions = [] }) => {
    const terms = actions.map(({ kind }) => kind.toLowerCase());
    if (terms.includes('replace') || (terms.includes('delete') && terms.includes('insert'))) terms.push('update');
    return categories.filter((term) => !terms.includes(term)).map((term) => ({ id, url, term, action: terms[0] }));
  });

  await expectNone(
    mislabelled,
    ({ id, term, action }) => `the entry ${show(id)} is in the category ${show(term)}, but its action is ${action}`,
  );
});

dataCheck('entries-have-georss', ['georss.present'], async ({ given, expectNone }) => {
  const unplaced = given.entries().filter(({ hasGeometry, geoRss }) => hasGeometry && geoRss.length === 0);

  await expectNone(unplaced, ({ id }) => `the entry ${show(id)} has a geometry but no GeoRSS`);
});

dataCheck('georss-is-at-the-feature', ['georss.place'], async ({ given, expectNone }) => {
  const places = given.entries().flatMap((entry) => entry.geoRss.map((extent) => ({ ...entry, extent })));
  if (places.length === 0) notApplicable('no entry has GeoRSS');

  const unreadable = places.filter(({ extent }) => !extent);
  const astray = places.filter(
    ({ extent, featureExtents }) =>
      extent && featureExtents.length > 0 && !featureExtents.some((each) => isNear(extent, each)),
  );

  await expectNone(unreadable, ({ id }) => `the entry ${show(id)} has GeoRSS that is not pairs of numbers`);
  await expectNone(
    astray,
    ({ id, extent }) =>
      `the entry ${show(id)} has GeoRSS at latitude ${extent?.[1]}, longitude ${extent?.[0]}, away from its feature`,
  );
});
