import { parse, printParseErrorCode } from 'jsonc-parser';
import { InputError } from '../../../../formats/errors.js';
import { firstSyntaxError } from '../../../../formats/json.js';
import { LimitError, MOST_FILE_NODES } from '../../../../formats/limits/bounds.js';
import { boundedJson } from '../../../../formats/limits/json.js';
import { lineAt } from '../../../../formats/text.js';
import { isObject } from '../../../../formats/values.js';
import { type Row, type Source } from './source.js';

/** A county has millions of values, but even bare coordinates take more than this many bytes for each. */
const BYTES_PER_VALUE = 4;
const MOST_VALUES = 50_000_000;

function parseJson(text: string, name: string): unknown {
  const most = Math.min(Math.max(MOST_FILE_NODES, Math.floor(text.length / BYTES_PER_VALUE)), MOST_VALUES);
  try {
    return boundedJson(text, most);
  } catch (error) {
    if (error instanceof LimitError)
      throw new InputError(`${name} ${error.excess.phrase}, which is the limit for GeoJSON of its size.`);
    // This parser is slower, but says where the fault is and accepts what hand editing leaves behind.
    const options = { allowTrailingComma: true };
    const first = firstSyntaxError(text, options);
    if (!first) return parse(text, [], options);
    throw new InputError(
      `${name}:${lineAt(text, first.offset)}: this is not JSON (${printParseErrorCode(first.error)}).`,
    );
  }
}

/** RFC 7946 dropped the `crs` member, but GDAL and ArcGIS still write it. */
function crsOf({ crs }: Record<string, unknown>): string | undefined {
  if (!crs) return undefined;
  const name = isObject(crs) && isObject(crs.properties) ? crs.properties.name : crs;
  return typeof name === 'string' ? name : JSON.stringify(crs);
}

export function geoJsonSource(text: string, name: string): Source {
  const root = parseJson(text, name);
  const features = isObject(root) && (root.type === 'Feature' ? [root] : root.features);
  if (!isObject(root) || !Array.isArray(features))
    throw new InputError(`${name} is JSON, but not a GeoJSON FeatureCollection or Feature.`);

  const rows = features.map((feature: unknown, index): Row => {
    const place = `feature ${index + 1}`;
    if (!isObject(feature) || !isObject(feature.properties))
      throw new InputError(`${name}, ${place}: it has no "properties" object.`);
    return { place, values: feature.properties, geometry: () => feature.geometry };
  });
  if (rows.length === 0) return { tables: [], notes: [] };
  const columns = new Set<string>();
  for (const row of rows) for (const column of Object.keys(row.values)) columns.add(column);
  const names = typeof root.name === 'string' ? [root.name, name] : [name];
  return { tables: [{ names, columns: [...columns], crs: crsOf(root), rows: () => rows }], notes: [] };
}
