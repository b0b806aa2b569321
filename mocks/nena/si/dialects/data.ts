/** What the packages hold. */
import type { Feature, Layer } from '../../../../formats/geopackage/model.js';
import { FORMER_FIELDS, LAYER_FACTS } from '../../../../formats/nena/fields.js';
import { columnNamed, nguidColumn, standardLayer } from '../../../../formats/nena/layers.js';
import type { Variant } from '../../../host/variant.js';
import { REQUIRED_LAYERS } from '../../core/layers.js';
import type { Table } from '../../core/model.js';
import { dialect, onChanges, onTransaction, prose, together, type Alter } from '../alterations.js';
import { mapFeatures } from '../reference/model.js';

/** The 2018 edition's names for a layer's id field and for the layer. */
function formerNames(layer: string): [id: string, ...layer: string[]] {
  const [id = 'NGUID', ...names] = LAYER_FACTS[layer]?.[2]?.split(' ') ?? [];
  return [id, ...names];
}

const formerField = (field: string, layer: string): string =>
  field === 'NGUID' ? formerNames(layer)[0] : (FORMER_FIELDS[field] ?? field);

function renaming(layerName: (name: string) => string, fieldName: (field: string, layer: string) => string): Alter {
  const renamed = ({ layer, features }: Table): Table => {
    const columns = layer.columns.map((column) => ({ ...column, name: fieldName(column.name, layer.name) }));
    return mapFeatures(
      { layer: { ...layer, name: layerName(layer.name), columns }, features },
      ({ geometry, properties }) => ({
        geometry,
        properties: Object.fromEntries(
          Object.entries(properties).map(([field, value]) => [fieldName(field, layer.name), value]),
        ),
      }),
    );
  };
  return together(
    (reference) => ({ published: (tables) => reference.published(tables).map(renamed) }),
    onTransaction(({ modifiedItems }, { items }) =>
      modifiedItems ? { modifiedItems: items.map((item) => ({ ...item, itemName: layerName(item.itemName) })) } : {},
    ),
  );
}

const onLayers =
  (edit: (layer: Layer) => Partial<Layer>): Alter =>
  (reference) => ({
    published: (tables) =>
      reference.published(tables).map(({ layer, features }) => ({ layer: { ...layer, ...edit(layer) }, features })),
  });

const CHANGE_LOG: Layer = {
  name: 'si_changes',
  columns: ['layer_name', 'feature_id', 'change_type'].map((name) => ({ name, type: 'TEXT' })),
};

/** Moves the markers into an attributes table, which alone shows the deletions. */
function withChangeLog(tables: Table[], markerColumn: string): Table[] {
  // Tables are written in their order, so this is full by the time that it is read.
  const entries: Feature[] = [];
  const unmarked = tables.map(({ layer, features }) => {
    const marker = columnNamed(layer, markerColumn);
    if (marker === undefined) return { layer, features };
    const columns = layer.columns.filter(({ name }) => name !== marker);
    const id = nguidColumn(layer) ?? '';
    return mapFeatures({ layer: { ...layer, columns }, features }, ({ geometry, properties }) => {
      const { [marker]: operation = null, ...fields } = properties;
      entries.push({ properties: { layer_name: layer.name, feature_id: fields[id] ?? null, change_type: operation } });
      return operation === 'Delete' ? undefined : { geometry, properties: fields };
    });
  });
  const hasMarkers = tables.some(({ layer }) => columnNamed(layer, markerColumn));
  return hasMarkers ? [...unmarked, { layer: CHANGE_LOG, features: entries }] : tables;
}

export const dataDialects: Variant[] = [
  dialect('marker-is-op-in-capitals', 'Marks features in a column "op", as INSERT, UPDATE or DELETE.', () => ({
    markerColumn: () => 'op',
    markerOf: (operation) => operation.toUpperCase(),
  })),
  dialect(
    'marker-is-si-kind-in-lower-case',
    'Marks features in a column "si_kind", as insert, update or delete.',
    () => ({ markerColumn: () => 'si_kind', markerOf: (operation) => operation.toLowerCase() }),
  ),
  dialect(
    'marker-is-in-a-table',
    'Keeps Insert, Update and Delete in an attributes table, by layer and NGUID. A deleted feature is only there.',
    (reference, live) => ({ published: (tables) => withChangeLog(reference.published(tables), live.markerColumn()) }),
  ),
  dialect('marker-is-a-number', 'Marks features with 1, 2 or 3, and says so in target.json.', () => ({
    markerOf: (operation) => ({ Insert: 1, Update: 2, Delete: 3 })[operation],
    markerSettings: () => ({ markerCodes: { insert: 1, update: 2, delete: 3 } }),
  })),
  prose(
    dialect('snapshot-is-marked', 'Marks every feature of a snapshot as an insert.', (reference, live) => ({
      stateAt: (number) =>
        reference
          .stateAt(number)
          .map((table) => live.marked(mapFeatures(table, (feature) => ({ ...feature, operation: 'Insert' as const })))),
    })),
  ),
  dialect(
    'deltas-have-every-layer',
    'Puts all required layers into each delta, even with no features.',
    (reference) => ({
      deltaOf(transaction) {
        const tables = reference.deltaOf(transaction);
        const absent = REQUIRED_LAYERS.filter((name) => !tables.some(({ layer }) => layer.name === name));
        return [...absent.map((name) => ({ layer: standardLayer(name), features: [] })), ...tables];
      },
    }),
  ),
  dialect(
    'deletes-have-only-the-nguid',
    'Gives a deleted feature no geometry and no field but its NGUID.',
    together(
      onChanges((change) =>
        change.operation === 'Delete'
          ? { operation: 'Delete', properties: { NGUID: change.properties.NGUID ?? null } }
          : change,
      ),
      onLayers(({ columns }) => ({ columns: columns.map(({ name, type }) => ({ name, type })) })),
    ),
  ),
  dialect(
    'names-are-from-2018',
    'Uses the layer and field names of the 2018 data model.',
    renaming((layer) => formerNames(layer)[1] ?? layer, formerField),
  ),
  dialect(
    'names-are-from-the-2018-esri-template',
    "Uses the names of NENA's 2018 Esri template, such as EmergencyMedicalServicesBoundary.",
    renaming((layer) => formerNames(layer).slice(1).at(-1)?.replaceAll('_', '') ?? layer, formerField),
  ),
  dialect(
    'names-are-lower-case',
    'Writes layer and field names in lower case, as PostGIS does.',
    renaming(
      (layer) => layer.toLowerCase(),
      (field) => field.toLowerCase(),
    ),
  ),
  dialect(
    'columns-are-fid-and-geom',
    "Uses GDAL's names for the key and the geometry.",
    onLayers(({ geometry }) => ({ keyColumn: 'fid', geometry: geometry && { ...geometry, column: 'geom' } })),
  ),
];
