/** What the packages hold. */
import { decodeGeometry, encodeGeometry, envelopeOf, positionsOf } from '../../../../formats/geopackage/geometry.js';
import type { Feature } from '../../../../formats/geopackage/model.js';
import { SECOND } from '../../../../formats/time.js';
import type { Variant } from '../../../host/variant.js';
import type { Change, Table } from '../../core/model.js';
import {
  ADDRESSES,
  fault,
  inBoth,
  onChanges,
  onFeatures,
  onPackage,
  openapi,
  prose,
  type Alter,
} from '../alterations.js';
import { mapFeatures } from '../reference/model.js';

function moved<F extends Feature>(feature: F, move: (x: number, y: number) => [number, number]): F {
  const geometry = feature.geometry && decodeGeometry(feature.geometry);
  if (!geometry) return feature;
  for (const position of positionsOf(geometry)) position.splice(0, 2, ...move(position[0] ?? 0, position[1] ?? 0));
  return { ...feature, geometry: encodeGeometry(geometry) };
}

function shrunk(feature: Feature): Feature {
  const [west = 0, south = 0] = (feature.geometry && envelopeOf(feature.geometry)) ?? [];
  return moved(feature, (x, y) => [west + (x - west) * 0.9, south + (y - south) * 0.9]);
}

const withProperties = <F extends Feature>(feature: F, properties: Feature['properties']): F => ({
  ...feature,
  properties: { ...feature.properties, ...properties },
});

const onState =
  (edit: (table: Table) => Table): Alter =>
  (reference) => ({ stateAt: (number) => reference.stateAt(number).map(edit) });

const unlessDeleted = (change: Change): Change | undefined => (change.operation === 'Delete' ? undefined : change);

export const dataFaults: Variant[] = [
  fault(
    'snapshot-is-cached',
    'snapshot.current',
    'Serves a snapshot from before the latest transactions.',
    (reference, live) => {
      let cached: number | undefined;
      return {
        snapshotPackage: (number, format) =>
          reference.snapshotPackage((cached ??= live.log().at(-2)?.number ?? number), format),
      };
    },
  ),
  fault(
    'snapshot-has-only-a-page',
    'snapshot.current',
    'Reads only the first 20 features of each layer.',
    onState((table) => mapFeatures(table, (feature, index) => (index < 20 ? feature : undefined))),
  ),
  fault('deltas-lack-deletes', 'replication.exact', 'Leaves deleted features out of deltas.', onChanges(unlessDeleted)),
  openapi(
    fault(
      'export-from-lacks-deletes',
      'replication.exact',
      'Leaves deleted features out of export/from, though export has them.',
      (reference, live) => ({
        packagesOf(transactions, format) {
          if (transactions.length < 2) return reference.packagesOf(transactions, format);
          const packages = transactions.map((each) => {
            const tables = (): Table[] =>
              live.deltaOf(each).map((table) => live.marked(mapFeatures(table, unlessDeleted)));
            return {
              ...live.packaged(`partial-${each.number}`, tables, format),
              name: live.deltaPackage(each, format).name,
            };
          });
          return live.bundle(packages);
        },
      }),
    ),
  ),
  fault(
    'deltas-lose-a-field',
    'replication.exact',
    'Leaves the address number out of deltas.',
    onChanges((change) => withProperties(change, { Add_Number: null })),
  ),
  fault(
    'deltas-round-coordinates',
    'replication.exact',
    'Rounds the coordinates in deltas to three decimals.',
    onChanges((change) => moved(change, (x, y) => [Number(x.toFixed(3)), Number(y.toFixed(3))])),
  ),
  fault(
    'snapshot-has-half-a-transaction',
    'replication.consistent',
    'Reads a snapshot without isolation, so it has only part of a transaction that is being made.',
    (reference, live) => ({
      stateAt(number) {
        const newest = live.log().at(-1);
        if (!newest || newest.at < Date.now() - 5 * SECOND) return reference.stateAt(number);
        const [first, ...rest] = live.deltaOf(newest).flatMap(({ features }) => [...features]);
        const missed = new Set(rest.map(({ properties }) => properties.NGUID));
        missed.delete(first?.properties.NGUID);
        return reference
          .stateAt(number)
          .map((table) =>
            mapFeatures(table, (feature) => (missed.has(feature.properties.NGUID) ? undefined : feature)),
          );
      },
    }),
  ),

  ...inBoth(
    fault(
      'package-has-no-application-id',
      'package.valid',
      'Writes plain SQLite files, without the mark of a GeoPackage.',
      onPackage(() => 'PRAGMA application_id = 0'),
    ),
  ),
  fault(
    'package-lacks-its-reference-systems',
    'package.valid',
    'Leaves out the two undefined reference systems.',
    onPackage(() => 'DELETE FROM gpkg_spatial_ref_sys WHERE srs_id < 1'),
  ),
  fault(
    'package-has-a-stale-index',
    'package.valid',
    'Does not fill the R-tree.',
    onPackage((layer) => `DELETE FROM "rtree_${layer}_Shape"`),
  ),
  fault(
    'package-declares-another-geometry',
    'package.valid',
    'Declares every layer to hold line strings.',
    onPackage(() => "UPDATE gpkg_geometry_columns SET geometry_type_name = 'LINESTRING'"),
  ),
  fault('deltas-have-no-marker', 'package.marker', 'Does not say what was done to each feature.', () => ({
    marked: (table) => table,
  })),
  fault('updates-have-no-marker', 'package.marker', 'Marks inserts and deletes, but not updates.', (reference) => ({
    markerOf: (operation) => (operation === 'Update' ? null : reference.markerOf(operation)),
  })),
  fault('updates-are-marked-insert', 'package.marker-true', 'Marks an update as an insert.', (reference) => ({
    markerOf: (operation) => reference.markerOf(operation === 'Update' ? 'Insert' : operation),
  })),
  fault(
    'coordinates-are-shifted',
    'package.marker-true',
    'Writes address points some 30 m off, as a wrong datum does.',
    onFeatures(ADDRESSES, (feature) => moved(feature, (x, y) => [x + 0.0004, y])),
  ),
  ...inBoth(
    fault(
      'deltas-skip-a-row',
      'package.counts',
      'Skips the second feature of each layer of a delta.',
      onChanges((change, index) => (index === 1 ? undefined : change)),
    ),
  ),
  ...inBoth(
    fault('layers-lack-the-agency', 'package.nena-layers', 'Has no DiscrpAgID field.', (reference) => ({
      published: (tables) =>
        reference.published(tables).map(({ layer, features }) => ({
          features,
          layer: { ...layer, columns: layer.columns.filter(({ name }) => name !== 'DiscrpAgID') },
        })),
    })),
  ),
  prose(
    fault('snapshot-lacks-a-layer', 'package.nena-layers', 'Has no EMS boundaries in a snapshot.', (reference) => ({
      stateAt: (number) => reference.stateAt(number).filter(({ layer }) => layer.name !== 'EmsPolygon'),
    })),
  ),
  fault(
    'addresses-stray-outside',
    'boundary.inside',
    "Has some address points a degree east of their agency's boundary.",
    onFeatures(ADDRESSES, (feature) =>
      String(feature.properties.NGUID).includes('7:') ? moved(feature, (x, y) => [x + 1, y]) : feature,
    ),
  ),
  fault(
    'fire-districts-leave-holes',
    'boundary.covered',
    'Has fire districts that do not meet.',
    onFeatures('FirePolygon', shrunk),
  ),
];
