/** What the probe learns of the data behind a service that the Spatial Interface feeds. */
import { InputError } from '../../../formats/errors.js';
import { decodeGeometry } from '../../../formats/geopackage/geometry.js';
import { WGS84, type Feature, type Geometry, type Layer } from '../../../formats/geopackage/model.js';
import { GeoPackageError } from '../../../formats/geopackage/reader.js';
import { ADDRESSES, canonicalLayer, columnForField, columnNamed, standardLayer } from '../../../formats/nena/layers.js';
import { plural } from '../../../formats/text.js';
import { untested, type Context } from '../../harness/index.js';
import type { Fields, DataOptions } from './data-options.js';
import { isTestFeature } from './si/test-features.js';
import { readData, readSnapshot } from './sources.js';

export interface KnownFeature {
  /** The standard name. */
  layer: string;
  fields: Fields;
  geometry: Geometry;
}

export interface KnownLayer {
  /** As the source defines it, which is how the hook is sent features. */
  table: Layer;
  features: KnownFeature[];
  /** False when the target may hold more. */
  complete: boolean;
}

export interface Known {
  /** By standard name. */
  layers: Record<string, KnownLayer | undefined>;
  /** Where it came from, or why there is none. Give it to the user as a note. */
  note: string;
}

const MOST_FEATURES = 2000;
/** Of the geometries of one layer. All of this travels to every worker. */
const MOST_BYTES = 2 * 1024 * 1024;

export function shapeOf({ geometry }: Feature): Geometry | undefined {
  try {
    return geometry && decodeGeometry(geometry);
  } catch (error) {
    if (error instanceof GeoPackageError) return undefined;
    throw error;
  }
}

/** A field's current name is looked for here, apart from the table of aliases that the mock uses too. */
export function columnOf(table: Layer, field: string): string | undefined {
  return columnNamed(table, field) ?? columnForField(table, field);
}

/** Keeps the first features of each layer. */
class Collector {
  readonly layers: Record<string, KnownLayer> = {};
  private readonly bytes = new Map<string, number>();

  take(table: Layer, features: Iterable<Feature>): void {
    const layer = canonicalLayer(table.name);
    if (!layer || table.geometry?.srsId !== WGS84) return;
    const known = (this.layers[layer] ??= { table, features: [], complete: true });
    const columns = standardLayer(layer).columns.map(({ name }) => [name, columnOf(table, name) ?? ''] as const);
    for (const feature of features) {
      this.bytes.set(layer, (this.bytes.get(layer) ?? 0) + (feature.geometry?.length ?? 0));
      if (known.features.length >= MOST_FEATURES || (this.bytes.get(layer) ?? 0) > MOST_BYTES) {
        known.complete = false;
        return;
      }
      const values = columns.map(([name, column]) => [name, feature.properties[column]] as const);
      const fields = Object.fromEntries(
        values.filter(([, value]) => typeof value === 'number' || (typeof value === 'string' && value !== '')),
      ) as Fields;
      const geometry = shapeOf(feature);
      // Another run's test features could vanish at any moment.
      if (geometry && !isTestFeature(String(fields.NGUID))) known.features.push({ layer, fields, geometry });
    }
  }
}

function configured(addresses: NonNullable<DataOptions['addresses']>): KnownLayer {
  const table = standardLayer(ADDRESSES);
  const unknown = addresses.flatMap(Object.keys).find((key) => !table.columns.some(({ name }) => name === key));
  if (unknown) throw new InputError(`options.addresses has "${unknown}", which is not a field of an address point.`);
  const features = addresses.map((fields): KnownFeature => {
    return { layer: ADDRESSES, fields, geometry: { type: 'Point', coordinates: [fields.Longitude, fields.Latitude] } };
  });
  return { table, features, complete: false };
}

/** For a probe. Addresses in the configuration replace those of any other source. */
export async function learnData(context: Context): Promise<Known> {
  const { si, data, addresses }: DataOptions = context.target.options;
  const collector = new Collector();
  const take = collector.take.bind(collector);
  const { layers } = collector;
  const sources: string[] = [];
  let obstacle: string | undefined;
  if (data) {
    readData(data, take);
    sources.push('options.data');
  } else if (si || !addresses) {
    obstacle = await readSnapshot(context, take);
    if (!obstacle) sources.push("the Spatial Interface's data");
  }
  if (addresses) {
    layers[ADDRESSES] = configured(addresses);
    sources.push('options.addresses');
  }
  const count = Object.values(layers).reduce((sum, { features }) => sum + features.length, 0);
  const learnt = sources.length > 0 && `The checks know ${plural(count, 'feature')}, from ${sources.join(' and ')}.`;
  return { layers, note: [learnt, obstacle].filter(Boolean).join(' ') };
}

export function featuresOf({ layers }: Known, layer: string): KnownFeature[] {
  return layers[layer]?.features ?? [];
}

/** Ends a check that has nothing to ask about. `what` is such as `an address with a unit`. */
export function unknown(what: string): never {
  return untested(`needs ${what} that the target holds: set options.si, options.data or --hook`);
}
