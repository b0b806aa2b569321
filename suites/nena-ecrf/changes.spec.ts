/** Each asks at a new point after the change, since the text allows for an answer that is cached. */
import { ADDRESSES } from '../../formats/nena/layers.js';
import { civicElement } from '../../formats/pidf-lo/index.js';
import { expectedAddress } from '../common/nena/civic.js';
import type { Fields } from '../common/nena/data-options.js';
import { box } from '../common/nena/drawing.js';
import { TEST_FEATURES } from '../common/nena/effects.js';
import { unknown, type KnownFeature } from '../common/nena/known.js';
import { Planter } from '../common/nena/planter.js';
import { setUp, untested } from '../harness/index.js';
import type { Question } from './client.js';
import { TEST_BOUNDARIES } from './effects.js';
import { EAST, WEST, WHOLE, type Cell, type Plot } from './plot.js';
import { expectNoRoute, expectRoute, offers } from './spots.js';
import { check } from './suite.js';

const plantingCheck = check.with(TEST_BOUNDARIES);

/** Two boundaries side by side, once the target routes both. */
async function givenNeighbours(plot: Plot, cell: Cell): Promise<[KnownFeature, KnownFeature]> {
  const [west, east] = [plot.boundary(cell, [[WEST]]), plot.boundary(cell, [[EAST]])];
  await plot.settle([cell], west, east);
  await setUp('route a new boundary', async () => {
    await plot.shows('a new boundary', plot.spot(cell, 2, 2, west));
    await plot.shows('a new boundary', plot.spot(cell, 8, 2, east));
  });
  return [west, east];
}

plantingCheck('new-boundary-takes-calls', ['change.inserted'], async (fixtures) => {
  const plot = fixtures.plot();
  const boundary = plot.boundary('inserted', [[WHOLE]]);

  await plot.settle(['inserted'], boundary);

  await plot.shows('a new boundary', plot.spot('inserted', 5, 5, boundary));
});

plantingCheck('new-uri-replaces-the-old', ['change.updated'], async (fixtures) => {
  const plot = fixtures.plot();
  const [west] = await givenNeighbours(plot, 'renamed');
  const renamed = plot.revised(west, { ServiceURI: plot.newUri() });

  await plot.planter.publish(renamed);

  await plot.shows('a new URI', plot.spot('renamed', 2, 8, renamed));
  await expectNoRoute(fixtures.ecrf, plot.spot('renamed', 2, 8, west), 'the URI was replaced');
});

plantingCheck('moved-border-moves-the-calls', ['change.updated'], async (fixtures) => {
  const plot = fixtures.plot();
  const [west, east] = await givenNeighbours(plot, 'moved');
  const grown = { ...plot.revised(west), geometry: plot.shape('moved', [box(0, 0, 9, 10)]) };
  const shrunk = { ...plot.revised(east), geometry: plot.shape('moved', [box(9, 0, 10, 10)]) };

  await plot.planter.publish(grown, shrunk);

  await plot.shows('a moved border', plot.spot('moved', 7, 5, grown));
});

plantingCheck('deleted-boundary-takes-no-calls', ['change.deleted'], async (fixtures) => {
  const { context, ecrf } = fixtures;
  const plot = fixtures.plot();
  const [west, east] = await givenNeighbours(plot, 'deleted');

  await plot.planter.remove(west);

  const vacated = plot.spot('deleted', 2, 8, west);
  await context.eventually('a deletion', () => expectNoRoute(ecrf, vacated, 'the boundary was deleted'));
  await plot.shows('a new boundary', plot.spot('deleted', 8, 8, east));
});

/** This needs no test service, so it also reaches a target that ignores planted boundaries. */
check.with(TEST_FEATURES)('new-address-is-routed', ['change.address'], async ({ context, ecrf, facts }) => {
  context.requireHook('publish');
  const { feature: model, vacant, service, uris } = facts.address ?? unknown('an address within a boundary');
  const civic = (fields: Fields): Question => ({ service, place: civicElement(expectedAddress(fields)) });
  const isRouted = async (fields: Fields): Promise<boolean> =>
    offers(await setUp('ask for a civic address', () => ecrf.find(civic(fields))), uris);
  const planter = new Planter(context, facts.known);
  const draft = (): KnownFeature => {
    const street = { Add_Number: 1, St_Name: `Plumbline ${context.digits(9)}`, St_PosTyp: 'Street' };
    return planter.draft(ADDRESSES, { type: 'Point', coordinates: vacant }, street, model);
  };
  if (!(await isRouted(model.fields)))
    untested('the target does not route a known address by its civic form: set options.addresses');
  if (await isRouted(draft().fields))
    untested('the target routes an address there without knowing its street: set options.addresses to another area');
  const address = draft();

  await planter.publish(address);

  await context.eventually('a new address', () => expectRoute(ecrf, { ...civic(address.fields), uris }));
});
