/** Makes one GeoPackage of the deltas of the openapi profile, which has no snapshot, or of a snapshot in several files. */
import type { Feature } from '../../formats/geopackage/model.js';
import { GeoPackageWriter } from '../../formats/geopackage/writer.js';
import { REQUIRED_LAYERS } from '../../formats/nena/required-layers.js';
import type { Row } from '../common/nena/si/row.js';
import { changesOf, rowsOf } from '../common/nena/si/rows.js';
import { isTestFeature } from '../common/nena/si/test-features.js';
import type { Package } from '../common/nena/si/unpack.js';
import type { Context } from '../harness/index.js';
import { ScratchDatabase } from './scratch-database.js';

const BATCH_FEATURES = 500;

/** The positions of the rows that nothing later replaces or deletes, unless a row changes an unknown feature. */
function survivors(context: Context, packages: readonly Package[]): Uint8Array | undefined {
  const database = new ScratchDatabase(context, 'CREATE TABLE latest (nguid TEXT UNIQUE, position, first, last)');
  let rows = 0;
  function* records(): Generator<unknown[]> {
    for (const { nguid, operation } of changesOf(context, packages)) yield [nguid, rows++, operation];
  }
  database.feed(
    `INSERT INTO latest SELECT value ->> 0, value ->> 1, value ->> 2, value ->> 2 FROM json_each(?) WHERE true
     ON CONFLICT DO UPDATE SET position = excluded.position, last = excluded.last`,
    records(),
  );
  // One merged package may give only the last operation on each feature.
  const [unknown] = packages.length > 1 ? database.select('1', 'latest', "first <> 'insert'") : [];
  if (unknown) return undefined;
  const kept = new Uint8Array(rows);
  for (const { position } of database.select<{ position: number }>('position', 'latest', "last <> 'delete'"))
    kept[position] = 1;
  return kept;
}

function merge(context: Context, rows: Iterable<Row>): { file: string; layers: string[] } {
  const file = context.scratchFile(`${context.unique()}.gpkg`);
  const writer = new GeoPackageWriter(file);
  const pending = new Map<string, Feature[]>();
  try {
    for (const { layer, table, feature } of rows) {
      const batch = pending.get(layer) ?? [];
      if (!pending.has(layer))
        writer.addLayer({ ...table, name: layer, columns: table.columns.map(({ name, type }) => ({ name, type })) });
      pending.set(layer, batch);
      if (batch.push(feature) === BATCH_FEATURES) writer.insert(layer, batch.splice(0));
    }
    for (const [layer, batch] of pending) writer.insert(layer, batch);
  } finally {
    writer.close();
  }
  return { file, layers: [...pending.keys()] };
}

/**
 * Nothing, if the deltas show that they do not start from an empty database. Test features are left out, or their layers
 * could make a part of the data look whole.
 */
export function rebuild(context: Context, packages: readonly Package[]): Package | undefined {
  const kept = survivors(context, packages);
  if (!kept) return undefined;
  function* rows(): Generator<Row> {
    let position = 0;
    for (const row of changesOf(context, packages)) if (kept?.[position++] && !isTestFeature(row.nguid)) yield row;
  }
  const { file, layers } = merge(context, rows());
  // All the service boundaries may share one layer.
  const has = (layer: string): boolean =>
    layers.includes(layer) || (/^(Psap|Police|Fire|Ems)/.test(layer) && layers.includes('ServiceBoundaryPolygon'));
  return REQUIRED_LAYERS.every(has) ? { file, name: 'the state that the deltas add up to' } : undefined;
}

/** A snapshot may come as one file for each layer. */
export function asOne(context: Context, snapshot: readonly Package[]): Package {
  const [only, second] = snapshot;
  return only && !second
    ? only
    : { file: merge(context, rowsOf(context, snapshot, 'snapshot')).file, name: 'the snapshot' };
}
