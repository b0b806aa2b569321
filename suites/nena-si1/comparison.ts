/** Holds a copy against the data as another source has it. */
import { positionsOf } from '../../formats/geopackage/geometry.js';
import { WGS84, type Feature, type Geometry, type Layer } from '../../formats/geopackage/model.js';
import { namesOfField } from '../../formats/nena/fields.js';
import { canonicalLayer, columnForField, standardLayer } from '../../formats/nena/layers.js';
import { parseInstant, SECOND } from '../../formats/time.js';
import { show, type Context } from '../harness/index.js';
import { shapeOf } from '../common/nena/known.js';
import { readData, readSnapshot } from '../common/nena/sources.js';
import { hasVertices } from './places.js';
import type { Copy, Replica } from './replica.js';

export interface Expected {
  layer: string;
  /** By standard name. Those that are left out are not compared. */
  fields: Record<string, unknown>;
  geometry?: Geometry;
}

export interface Discrepancy {
  /** Its layer and its NGUID. */
  feature: string;
  detail?: string;
  /** The page that last had it. */
  url?: string;
}

/** Each list holds only the first few. */
export interface Comparison {
  /** How many features the data has, and how many of them the copy lacks. */
  total: number;
  absent: number;
  /** In the data only. */
  missing: Discrepancy[];
  /** In the copy only. */
  surplus: Discrepancy[];
  /** In both, with another value or shape. */
  differing: Discrepancy[];
  /** In both, with filled fields that the feed never names. */
  partial: Discrepancy[];
}

/** As many as a report can use. */
const MOST_LISTED = 50;

/** Nothing when the feed has never named the field for this feature. */
export function valueIn({ values }: Copy, field: string): string | undefined {
  const names = [...namesOfField(field), `${field}_`];
  return names.map((name) => values.get(name.toLowerCase())).find((value) => value !== undefined);
}

export function isSame(told: string, expected: unknown): boolean {
  if (typeof expected === 'number') return told !== '' && Math.abs(Number(told) - expected) < 1e-5;
  const text = typeof expected === 'string' ? expected.trim() : '';
  if (told.replace(/\s+/g, ' ') === text.replace(/\s+/g, ' ')) return true;
  return Math.abs((parseInstant(told) ?? NaN) - (parseInstant(text) ?? NaN)) < SECOND;
}

/** Only fields that the feed names as we do are compared, since Appendix B may name them otherwise. */
export function differences(copy: Copy, { fields, geometry }: Expected): string[] {
  const wrong = Object.entries(fields).flatMap(([field, expected]) => {
    const told = valueIn(copy, field);
    return told === undefined || isSame(told, expected) ? [] : `${field} is ${show(told)}, not ${show(expected ?? '')}`;
  });
  const place = copy.geometry?.place;
  if (geometry && !copy.geometry) wrong.push('it has no geometry');
  if (geometry && place && !hasVertices(place, positionsOf(geometry))) wrong.push('its geometry has other vertices');
  return wrong;
}

function* expectedIn(table: Layer, layer: string, features: Iterable<Feature>): Iterable<Expected> {
  const columns = standardLayer(layer).columns.flatMap(({ name }) => {
    const column = columnForField(table, name);
    return column ? [[name, column] as const] : [];
  });
  for (const feature of features) {
    const fields = Object.fromEntries(columns.map(([name, column]) => [name, feature.properties[column]]));
    yield {
      layer,
      fields,
      geometry: table.geometry?.srsId === WGS84 ? shapeOf(feature) : undefined,
    };
  }
}

/** With the GeoPackage `file`, or else SIv2's data. Returns why not, if that cannot be read. */
export async function compare(
  context: Context,
  replica: Replica,
  matters: (nguid: string) => boolean,
  file?: string,
): Promise<Comparison | string> {
  const result: Comparison = { total: 0, absent: 0, missing: [], surplus: [], differing: [], partial: [] };
  const note = (list: Discrepancy[], found: Discrepancy): unknown => list.length < MOST_LISTED && list.push(found);
  const unmatched = new Set(replica.copies);
  const layers = new Set<string>();

  function take(table: Layer, features: Iterable<Feature>): void {
    const layer = canonicalLayer(table.name);
    if (!layer) return;
    layers.add(layer);
    for (const expected of expectedIn(table, layer, features)) {
      const nguid = String(expected.fields.NGUID);
      if (!matters(nguid)) continue;
      const copy = replica.find(nguid, layer);
      const feature = `${layer} ${nguid}`;
      result.total++;
      if (!copy) {
        result.absent++;
        note(result.missing, { feature });
        continue;
      }
      unmatched.delete(copy);
      for (const detail of differences(copy, expected)) note(result.differing, { feature, detail, url: copy.url });
      const unnamed = Object.keys(expected.fields).filter(
        (name) => !isSame('', expected.fields[name]) && valueIn(copy, name) === undefined,
      );
      if (unnamed.length > 0) note(result.partial, { feature, detail: unnamed.join(', '), url: copy.url });
    }
  }

  if (file) readData(file, take);
  const obstacle = file ? undefined : await readSnapshot(context, take);
  if (obstacle) return obstacle;
  for (const { layer, nguid, id, url, mayBeDeleted } of unmatched) {
    // A feature that is known only by its gml:id cannot be looked for in the data.
    if (layers.has(layer) && matters(nguid) && !mayBeDeleted && (nguid !== id || nguid.startsWith('urn:')))
      note(result.surplus, { feature: `${layer} ${nguid}`, url });
  }
  return result;
}
