/** The design leaves the encoding of Geometry open, so the mock takes GML, WKT and GeoJSON. */
import { wktToGeoJSON } from '@terraformer/wkt';
import { messageOf } from '../../../formats/errors.js';
import { positionsOf, readGeometries } from '../../../formats/gml/geometry.js';
import { boundedJson } from '../../../formats/limits/json.js';
import type { Property } from '../../../formats/s124/message.js';
import type { Geometry } from '../../../formats/s124/model.js';
import { clip } from '../../../formats/text.js';
import { parseXml } from '../../../formats/xml/index.js';
import type { Limits } from '../../host/limits.js';
import { xmlExcess } from '../../host/xml-limits.js';
import { Refusal } from './refusal.js';
import { mapPaths } from './shapes.js';

interface GeoJson {
  type: string;
  coordinates: unknown[];
  geometry: GeoJson;
  geometries: GeoJson[];
  features: GeoJson[];
}

const FEWEST_POSITIONS = { Point: 1, LineString: 2, Polygon: 4 };

function simpleParts(json: GeoJson): Geometry[] {
  if (json.type === 'Feature') return simpleParts(json.geometry);
  if (json.type === 'FeatureCollection') return json.features.flatMap(simpleParts);
  if (json.type === 'GeometryCollection') return json.geometries.flatMap(simpleParts);
  const type = String(json.type).replace(/^Multi/, '');
  if (!Object.hasOwn(FEWEST_POSITIONS, type)) throw new Error(`its type is ${json.type}`);
  const parts = type === json.type ? [json.coordinates] : json.coordinates;
  return parts.map((coordinates) => ({ type, coordinates }) as Geometry);
}

function decode({ markup, value }: Property): Geometry[] {
  if (markup || value.startsWith('<')) return readGeometries(markup ?? parseXml(value));
  const json: unknown = value.startsWith('{')
    ? boundedJson(value)
    : wktToGeoJSON(value.replace(/^SRID=4326;/i, '').toUpperCase());
  return simpleParts(json as GeoJson);
}

function checked(geometry: Geometry): Geometry {
  return mapPaths(geometry, (path) => {
    if (path.length < FEWEST_POSITIONS[geometry.type]) throw new Error(`a ${geometry.type} has too few positions`);
    if (geometry.type === 'Polygon' && String(path[0]) !== String(path.at(-1))) throw new Error('a ring is not closed');
    return path.map(([lng, lat]) => {
      if (Number.isFinite(lng) && Number.isFinite(lat) && Math.abs(lng) <= 360 && Math.abs(lat) <= 90)
        return [lng, lat];
      throw new Error(`latitude ${lat}, longitude ${lng} is not a position`);
    });
  });
}

export function readGeometryFilter(property: Property, limits: Limits): Geometry[] {
  try {
    const excess = xmlExcess(property.value, limits); // GML that came as text has not been measured yet.
    if (excess) throw new Error(`it ${excess}`);
    // In WKT a comma follows each position but the last, and its parser is slow.
    if (
      /^\w/.test(property.value) &&
      !property.markup &&
      property.value.split(',', limits.geometryPositions + 1).length > limits.geometryPositions
    )
      throw new Error(`it has more than ${limits.geometryPositions} positions`);
    const geometries = decode(property).map(checked);
    const count = geometries.flatMap(positionsOf).length;
    if (count === 0) throw new Error('it holds no position');
    if (count > limits.geometryPositions) throw new Error(`it has more than ${limits.geometryPositions} positions`);
    return geometries;
  } catch (error) {
    const cause = clip(messageOf(error).replace(/\s+/g, ' '), 200);
    const advice = 'Send GML (latitude first), or WKT or GeoJSON (longitude first).';
    throw new Refusal('bad-parameter', `Geometry cannot be read: ${cause}. ${advice}`);
  }
}
