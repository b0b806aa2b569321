/** Features from `options.data` or the Spatial Interface, for judging the WMS where the WFS gives none. */
import type { Geometry } from '../../formats/geopackage/model.js';
import { featuresOf, type Known, type KnownFeature } from '../common/nena/known.js';
import { vertices, type LngLat, type Shape } from './boxes.js';
import type { Feature } from './features.js';
import { ranked, SAMPLE, type Specimen } from './survey.js';

/** One that is not yet or no longer in force may be held back. */
export const isInForce = ({ fields }: KnownFeature): boolean =>
  !fields.Expire && !(Date.parse(String(fields.Effective)) > Date.now());

const flat = ([lng = 0, lat = 0]: number[]): LngLat => [lng, lat];
const point = (position: number[]): Shape => ({ type: 'Point', coordinates: flat(position) });
const line = (path: number[][]): Shape => ({ type: 'LineString', coordinates: path.map(flat) });
const polygon = (rings: number[][][]): Shape => ({ type: 'Polygon', coordinates: rings.map((ring) => ring.map(flat)) });

function shapesOf(geometry: Geometry): Shape[] {
  switch (geometry.type) {
    case 'Point':
      return geometry.coordinates.length > 0 ? [point(geometry.coordinates)] : [];
    case 'MultiPoint':
      return geometry.coordinates.map(point);
    case 'LineString':
      return [line(geometry.coordinates)];
    case 'MultiLineString':
      return geometry.coordinates.map(line);
    case 'Polygon':
      return [polygon(geometry.coordinates)];
    case 'MultiPolygon':
      return geometry.coordinates.map(polygon);
    case 'GeometryCollection':
      return geometry.geometries.flatMap(shapesOf);
  }
}

function asFeature({ layer, fields, geometry }: KnownFeature): Feature {
  return { key: String(fields.NGUID ?? `a feature of ${layer}`), values: {}, shapes: shapesOf(geometry) };
}

/** One for each layer that has features, the best first. */
export function sourceSpecimens(known: Known): Specimen[] {
  const types = ranked(Object.keys(known.layers).map((name) => ({ name, systems: [], extents: [] })));
  return types.flatMap((type): Specimen[] => {
    const all = featuresOf(known, type.name);
    const inForce = all.filter(isInForce).map(asFeature);
    const [first, ...others] = inForce.filter((each) => vertices(each).length > 0);
    const kind = first?.shapes[0]?.type;
    if (!first || !kind) return [];
    const source = { features: all.map(asFeature), complete: known.layers[type.name]?.complete === true };
    return [{ type, features: [first, ...others.slice(0, SAMPLE[kind] - 1)], source }];
  });
}
