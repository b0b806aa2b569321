/** Lays the copy's features over its provisioning boundary. */
import { encodeGeometry } from '../../formats/geopackage/geometry.js';
import { WGS84, type Feature, type Geometry, type Layer } from '../../formats/geopackage/model.js';
import { withGeoPackage } from '../../formats/geopackage/reader.js';
import { writeGeoPackage } from '../../formats/geopackage/writer.js';
import { boundaryProblems } from '../../formats/nena/boundaries.js';
import { STANDARD_LAYERS, standardLayer } from '../../formats/nena/layers.js';
import { untested, type Context } from '../harness/index.js';
import { describe } from '../common/nena/si/problems.js';
import { isTestFeature } from '../common/nena/si/test-features.js';
import { valueIn } from './comparison.js';
import type { Copy, Replica } from './replica.js';

function featureOf(copy: Copy, { columns }: Layer): Feature[] {
  const shapes = copy.geometry?.place?.shapes ?? [];
  const [first] = shapes;
  if (!first) return [];
  const coordinates = shapes.filter(({ type }) => type === first.type).map((each) => each.coordinates);
  const values = Object.fromEntries(columns.map(({ name }) => [name, valueIn(copy, name) || null]));
  const geometry = encodeGeometry({ type: `Multi${first.type}`, coordinates } as Geometry);
  return [{ properties: { ...values, NGUID: copy.nguid }, geometry }];
}

/** Each item says in words what is where. */
export interface Overlay {
  /** The features that reach outside the boundary. */
  outside: { description: string }[];
  /** The parts of the boundary that a layer of service boundaries leaves bare. */
  uncovered: { description: string }[];
}

export function overlayOf(context: Context, replica: Replica): Overlay {
  const copies = [...replica.copies].filter(({ nguid }) => !isTestFeature(nguid));
  if (copies.some(({ geometry }) => geometry && !geometry.place))
    untested('we compare boundaries only in WGS 84, and the feed uses another system');
  const tables = STANDARD_LAYERS.map((name) => {
    const columns = standardLayer(name).columns.map((column) => ({ name: column.name, type: 'TEXT' }));
    const layer: Layer = { name, columns, geometry: { column: 'Shape', type: 'GEOMETRY', srsId: WGS84, z: 0 } };
    return { layer, features: copies.filter((copy) => copy.layer === name).flatMap((copy) => featureOf(copy, layer)) };
  });
  const file = context.scratchFile('copy.gpkg');
  writeGeoPackage(
    file,
    tables.filter(({ features }) => features.length > 0),
  );
  const { outside, uncovered } =
    withGeoPackage(file, boundaryProblems) ??
    untested('needs a provisioning boundary, and no layer in the feed has a name that NENA-STA-006 gives it');
  const described = (found: typeof outside): Overlay['outside'] =>
    found.map((each) => ({ description: describe(each) }));
  return { outside: described(outside), uncovered: described(uncovered) };
}
