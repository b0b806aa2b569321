import { positionsOf } from '../../formats/geopackage/geometry.js';
import { ADDRESSES, layerOfNguid, STANDARD_LAYERS } from '../../formats/nena/layers.js';
import { REQUIRED_LAYERS, SERVICE_LAYERS } from '../../formats/nena/required-layers.js';
import { featuresOf, type KnownFeature } from '../common/nena/known.js';
import { grown, TOLERANCE } from '../common/nena/positions.js';
import { anyOf, Blocked, expect, fail, notApplicable, setUp, untested } from '../harness/index.js';
import { boxOf, meets, vertices, type Box } from './boxes.js';
import { expectWfsException } from './documents.js';
import { valueOf, type Feature } from './features.js';
import type { Fixtures } from './fixtures.js';
import { counterpart, standardName, type Named } from './layers.js';
import { isInForce } from './source-data.js';
import { check } from './suite.js';

const COMPARED = ['St_Name', 'Add_Number', 'ServiceURI', 'DsplayName'];
const MOST_COMPARED = 200;
/** For an address that the user typed, or a WFS that shows no NGUID. */
const NEARBY = 30 * TOLERANCE;

/** The four services may share one layer. */
function offered<T extends Named>(name: string, among: readonly T[]): T | undefined {
  const combined = SERVICE_LAYERS.includes(name) ? counterpart({ name: 'ServiceBoundaryPolygon' }, among) : undefined;
  return counterpart({ name }, among) ?? combined;
}

/** The standard layers that are known to have data: required ones from the source, and any that the WFS shows. */
function provisioned({ known, survey }: Fixtures): string[] {
  const shown = survey.filled.map((type) => standardName(type) ?? layerOfNguid(type.nguid));
  const required = REQUIRED_LAYERS.filter((name) => featuresOf(known, name).length > 0);
  return [...new Set([...required, ...shown.filter((name) => name !== undefined)])];
}

for (const service of ['wfs', 'wms'] as const) {
  check(`${service}-layers-have-nena-names`, ['data.layer-names'], async (fixtures) => {
    const layers: Named[] = service === 'wfs' ? fixtures.wfs.offer.types : fixtures.wms.offer.layers;
    const names = layers.map(({ name }) => name);

    expect(names, 'the layers').toSatisfy(() => layers.some(standardName), 'a name from NENA-STA-006');
    const absent = provisioned(fixtures).filter((name) => !offered(name, layers));
    expect(absent, 'layers with data that are not offered under their standard name').toBeEmpty();
    await Promise.resolve();
  });
}

const extentOf = (...features: KnownFeature[]): Box => boxOf(features.flatMap(({ geometry }) => positionsOf(geometry)));

function expectAmong(served: Feature[], known: KnownFeature): void {
  const { layer, fields } = known;
  const extent = extentOf(known);
  const name = String(fields.NGUID ?? `${fields.Add_Number} ${fields.St_Name}`);
  if (!fields.NGUID || !served.some(({ nguid }) => nguid)) {
    if (!served.some((each) => meets(each, grown(extent, NEARBY)))) fail(`${layer} has no feature where ${name} is`);
    return;
  }
  const feature = served.find(({ nguid }) => nguid === fields.NGUID) ?? fail(`${layer} lacks ${name}`);
  const isClose = (box: Box): boolean => box.every((side, index) => Math.abs(side - (extent[index] ?? 0)) <= TOLERANCE);
  expect(boxOf(vertices(feature)), `the extent of ${name}`).toSatisfy(isClose, `[${String(extent)}]`);
  for (const field of COMPARED) {
    const value = valueOf(feature, field);
    if (value && fields[field] !== undefined)
      expect(value, `${field} of ${name}`).toEqual(String(fields[field]).trim());
  }
}

check('wfs-holds-the-provisioned-data', ['data.provisioned'], async ({ wfs, known, given }) => {
  const layers = REQUIRED_LAYERS.filter((name) => featuresOf(known, name).length > 0);
  if (layers.length === 0) {
    given.specimens();
    untested('the WFS is the only source of data: set options.si or options.data to compare it with another');
  }
  for (const name of layers) {
    const type = offered(name, wfs.offer.types) ?? fail(`the WFS has no feature type for ${name}`);
    const sample = featuresOf(known, name).filter(isInForce).slice(0, MOST_COMPARED);
    const all = await wfs.select(type, grown(extentOf(...sample), NEARBY));

    for (const feature of all.complete ? sample : sample.slice(0, 5)) {
      const near = all.complete ? all : await wfs.select(type, grown(extentOf(feature), NEARBY));
      if (!near.complete) untested(`too many features of ${name} lie around ${feature.fields.NGUID} to find it`);
      expectAmong(near.features, feature);
    }
  }
});

check('display-layers-are-offered', ['data.other-layers'], async ({ wfs, wms, known }) => {
  // The combined layer of service boundaries routes calls, and may be served as separate ones.
  const routing = [...REQUIRED_LAYERS, 'ServiceBoundaryPolygon'];
  const others = Object.keys(known.layers).filter(
    (name) => !routing.includes(name) && featuresOf(known, name).some(isInForce),
  );
  if (Object.keys(known.layers).every((name) => name === ADDRESSES))
    untested("needs the source's list of layers: set options.si or options.data");
  if (others.length === 0) notApplicable('the source has no data beyond the layers that route calls');

  const absent = others.filter(
    (name) => !offered<Named>(name, [...(wfs.facts.offer?.types ?? []), ...wms.offer.layers]),
  );

  if (absent.length > 0 && !wfs.facts.offer) throw new Blocked(`the WMS lacks ${absent[0]}, and there is no WFS 2.0`);
  expect(absent, 'layers of the source that neither the WFS nor the WMS offers').toBeEmpty();
  await Promise.resolve();
});

check('wfs-copes-with-a-layer-that-has-no-data', ['wfs.absent-layer'], async ({ wfs, survey, given }) => {
  const type = given.type();
  const { types } = wfs.offer;
  const empty = STANDARD_LAYERS.filter((name) => !offered(name, given.filled()));
  const unlisted = empty.findLast((name) => !offered(name, types));
  if (!unlisted && survey.setback) throw new Blocked(`could not tell which layers have data: ${survey.setback}`);
  const name = unlisted ?? empty.at(-1) ?? notApplicable('every standard layer has data');
  const prefix = type.name.slice(0, type.name.lastIndexOf(':') + 1);
  await setUp('get a feature', () => wfs.page(type));

  const reply = await wfs.getFeature(offered(name, types) ?? { ...type, name: `${prefix}${name}` });

  await anyOf(
    () => expect(wfs.read(reply).features.length, `the number of features of ${name}`).toEqual(0),
    () => expectWfsException(reply),
  );
});
