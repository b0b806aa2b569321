/** Holds a copy against the data as another source has it. */
import { positionsOf } from '../../formats/geopackage/geometry.js';
import { WGS84, type Feature, type Geometry, type Layer } from '../../formats/geopackage/model.js';
import { namesOfField } from '../../formats/nena/fields.js';
import { canonicalLayer, columnForField, standardLayer } from '../../formats/nena/layers.js';
import { parseInstant, SECOND } from '../../formats/time.js';
import { show, type Context } from '../harness/index.js';
import { shapeOf } from '../common/nena/known.js';
import { readData, readSnapshot } from '../common/nena/sources.js';
import type { Problem } from './history.js';
import { hasVertices } from './places.js';
import type { Copy, Replica } from './replica.js';

export interface Expected {
  layer: string;
  /** By standard name. Those that are left out are not compared. */
  fields: Record<string, unknown>;
  geometry?: Geometry;
}

export interface Comparison {
  /** How many features the data has, and how many of them the copy lacks. */
  total: number;
  absent: number;
  missing: Problem[];
  wrong: Problem[];
  untold: Problem[];
}

/** As many as a report can use. */
const MOST_PROBLEMS = 50;

/** Nothing when the feed has never named the field for this feature. */
export function valueIn({ values }: Copy, field: string): string | undefined {
  const names = [...namesOfField(field), `${field}_`];
  return names.map((name) => values.get(name.toLowerCase())).find((value) => value !== undefined);
}

function isSame(told: string, expected: unknown): boolean {
  if (typeof expected === 'number') return told !== '' && Math.abs(Number(told) - expected) < 1e-5;
  const text = typeof expected === 'string' ? expected.trim() : '';
  if (told.replace(/\s+/g, ' ') === text.replace(/\s+/g, ' ')) return true;
  return Math.abs((parseInstant(told) ?? NaN) - (parseInstant(text) ?? NaN)) < SECOND;
}

/** Only fields that the feed names as we do are compared, since Appendix B may name them otherwise. */
export function differences(copy: Copy, { layer, fields, geometry }: Expected): Problem[] {
  const wrong = Object.entries(fields).flatMap(([field, expected]) => {
    const told = valueIn(copy, field);
    return told === undefined || isSame(told, expected) ? [] : `${field} is ${show(told)}, not ${show(expected ?? '')}`;
  });
  const place = copy.geometry?.place;
  if (geometry && !copy.geometry) wrong.push('it has no geometry');
  if (geometry && place && !hasVertices(place, positionsOf(geometry))) wrong.push('its geometry has other vertices');
  return wrong.map((what) => ({ message: `in the copy of ${layer} ${copy.nguid}, ${what}`, url: copy.url }));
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
  const result: Comparison = { total: 0, absent: 0, missing: [], wrong: [], untold: [] };
  const note = (list: Problem[], problems: Problem[]): unknown => list.length < MOST_PROBLEMS && list.push(...problems);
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
      result.total++;
      if (!copy) {
        result.absent++;
        note(result.missing, [{ message: `the feed does not give ${layer} ${nguid}` }]);
        continue;
      }
      unmatched.delete(copy);
      note(result.wrong, differences(copy, expected));
      const untold = Object.keys(expected.fields).filter(
        (name) => !isSame('', expected.fields[name]) && valueIn(copy, name) === undefined,
      );
      if (untold.length > 0)
        note(result.untold, [{ message: `${layer} ${nguid} lacks ${untold.join(', ')}`, url: copy.url }]);
    }
  }

  if (file) readData(file, take);
  const obstacle = file ? undefined : await readSnapshot(context, take);
  if (obstacle) return obstacle;
  for (const { layer, nguid, id, url } of unmatched) {
    // A feature that is known only by its gml:id cannot be looked for in the data.
    if (layers.has(layer) && matters(nguid) && (nguid !== id || nguid.startsWith('urn:')))
      note(result.wrong, [
        { message: `the feed leaves ${layer} ${nguid} in the copy, but the data does not have it`, url },
      ]);
  }
  return result;
}
