/** A great many address points, and some edits to them. */
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { sampleAddressPoint } from '../fixtures/nena/county.js';
import { encodeGeometry } from '../formats/geopackage/geometry.js';
import type { Feature } from '../formats/geopackage/model.js';
import { attach, detach } from '../formats/geopackage/sqlite.js';
import { writeGeoPackage } from '../formats/geopackage/writer.js';
import { Store } from '../mocks/host/store.js';
import { Ledger } from '../mocks/nena/core/ledger.js';
import { FORMAT } from '../mocks/nena/tables.js';
import type { MockProcess } from './mock-process.js';

const { layer, feature: sample } = sampleAddressPoint();
export const ADDRESS_LAYER = layer;

const ROW = 1000;
const DEGREES_APART = 0.00001;
/** The lowest numbers are updated, and as many after them are deleted. */
const EDITED = 40;
const NEW_PLACE_TYPE = 'office';

function* addressPoints(from: number, to: number, changes: Feature['properties'] = {}): Iterable<Feature> {
  const filled = Object.fromEntries(Object.entries(sample.properties).filter(([, value]) => value !== null));
  for (let number = from; number <= to; number++) {
    const Longitude = Number((Number(filled.Longitude) + (number % ROW) * DEGREES_APART).toFixed(7));
    const Latitude = Number((Number(filled.Latitude) + Math.floor(number / ROW) * DEGREES_APART).toFixed(7));
    const NGUID = String(filled.NGUID).replace(/SSAP:\d+/, `SSAP:${number}`);
    yield {
      properties: { ...filled, NGUID, Add_Number: number % 100_000, Longitude, Latitude, ...changes },
      geometry: encodeGeometry({ type: 'Point', coordinates: [Longitude, Latitude] }),
    };
  }
}

/** Makes them the first transaction of a mock's store. An upload would spend minutes on checking them. */
export function fillStore(data: string, count: number, features = addressPoints(1, count)): void {
  const store = new Store(FORMAT, join(data, 'nena.sqlite'));
  store.all('PRAGMA journal_mode = OFF');
  store.all('PRAGMA cache_size = -200000');
  new Ledger(store).apply({ publish: [{ layer, features }] }, Date.now());
  store.close();
}

/** Makes the edits transactions 2 and 3 of the mock. */
export async function editInMock(mock: MockProcess, folder: string): Promise<void> {
  const file = join(folder, 'edit.gpkg');
  writeGeoPackage(file, [{ layer, features: addressPoints(1, EDITED, { Place_Type: NEW_PLACE_TYPE }) }]);
  await mock.act('publish', file);
  writeGeoPackage(file, [{ layer, features: addressPoints(EDITED + 1, 2 * EDITED) }]);
  await mock.act('delete', file);
}

/** Makes the same edits to a copy of a snapshot, in SQL. Returns how many features they touch. */
export function editInCopy(snapshot: string, copy: string): number {
  copyFileSync(snapshot, copy);
  const database = attach(copy, 'mode=rw');
  // The index's triggers call functions that this driver does not have.
  const triggers = database.prepare("SELECT name FROM gpkg.sqlite_master WHERE type = 'trigger'").all();
  for (const { name } of triggers as { name: string }[]) database.exec(`DROP TRIGGER gpkg."${name}"`);
  database.exec(`UPDATE gpkg.${layer.name} SET Place_Type = '${NEW_PLACE_TYPE}' WHERE rowid <= ${EDITED};
    DELETE FROM gpkg.${layer.name} WHERE rowid BETWEEN ${EDITED + 1} AND ${2 * EDITED}`);
  detach(database);
  return 2 * EDITED;
}
