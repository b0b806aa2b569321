/** What the packages hold. */
import type { Layer } from '../../../formats/geopackage/model.js';
import { FORMER_FIELDS, LAYER_FACTS } from '../../../formats/nena/fields.js';
import { REQUIRED_LAYERS, standardLayer } from '../../../formats/nena/layers.js';
import { dialect, onChanges, onTransaction, prose, together, type Alter, type NenaVariant } from '../alterations.js';
import { mapFeatures, type Table } from '../model.js';

/** The 2018 edition's names for a layer's id field and for the layer. */
function formerNames(layer: string): [id: string, layer: string] {
  const [id = 'NGUID', name = layer] = LAYER_FACTS[layer]?.[2]?.split(' ') ?? [];
  return [id, name];
}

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

export const dataDialects: NenaVariant[] = [
  dialect('marker-is-op-in-capitals', 'Marks features in a column "op", as INSERT, UPDATE or DELETE.', () => ({
    markerColumn: () => 'op',
    markerOf: (operation) => operation.toUpperCase(),
  })),
  dialect(
    'marker-is-si-kind-in-lower-case',
    'Marks features in a column "si_kind", as insert, update or delete.',
    () => ({ markerColumn: () => 'si_kind', markerOf: (operation) => operation.toLowerCase() }),
  ),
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
    renaming(
      (layer) => formerNames(layer)[1],
      (field, layer) => (field === 'NGUID' ? formerNames(layer)[0] : (FORMER_FIELDS[field] ?? field)),
    ),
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
