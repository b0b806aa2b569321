import { decodeGeometry, envelopeOf } from '../../../formats/geopackage/geometry.js';
import type { Envelope, Feature, Geometry } from '../../../formats/geopackage/model.js';
import { ADDRESSES, ROADS } from '../../../formats/nena/layers.js';
import type { Store } from '../../host/store.js';

/** A current feature. `properties` has only the fields that are filled. */
export interface Held {
  /** Rises with each version that is stored. */
  id: number;
  layer: string;
  properties: Feature['properties'];
  geometry: Geometry;
}

interface Row {
  id: number;
  layer: string;
  properties: string;
  geometry: ArrayBuffer;
}

const BATCH = 2000;
const INDEXED = 'indexed-version';
/** In `streets`, for a road. */
const NO_NUMBER = -1;
const COLUMNS = 'v.id, v.layer, v.properties, v.geometry';

/** A name with its case, accents, spaces and punctuation left out. */
export function nameKey(name: unknown): string {
  return String(name ?? '')
    .normalize('NFD')
    .replace(/[^\p{L}\p{N}]/gu, '')
    .toUpperCase();
}

function held({ id, layer, properties, geometry }: Row): Held {
  const shape = decodeGeometry(Buffer.from(geometry)) as Geometry; // Only features with a shape are indexed.
  return { id, layer, properties: JSON.parse(properties) as Held['properties'], geometry: shape };
}

/** Finds current features by place and by street, through indexes that are kept in the store beside them. */
export class Atlas {
  private readonly store: Store;

  constructor(store: Store) {
    this.store = store;
  }

  /** Indexes the versions that are not yet. A trigger takes a version out when it stops being current. */
  catchUp(): void {
    const { store } = this;
    const sql = `SELECT ${COLUMNS} FROM versions v NOT INDEXED WHERE id > ? AND died IS NULL AND geometry NOT NULL ORDER BY id LIMIT ${BATCH}`;
    const layers = new Map<string, number>();
    for (let rows; (rows = store.all<Row>(sql, Number(store.setting(INDEXED) ?? 0))).length > 0;) {
      const batch = rows;
      store.transaction(() => {
        this.index(batch, layers);
        store.saveSetting(INDEXED, String(batch.at(-1)?.id));
      });
    }
  }

  clear(): void {
    for (const table of ['extents', 'streets']) this.store.run(`DELETE FROM ${table}`);
    this.store.saveSetting(INDEXED, '0');
  }

  /** The layer's place on the third axis of `extents`. Absent if it has never had a feature. */
  numberOf(layer: string): number | undefined {
    return this.store.get<{ id: number }>('SELECT id FROM layers WHERE name = ?', layer)?.id;
  }

  /** The ids of the features whose bounding boxes meet the box, or nearly do. They are in no order. */
  idsNear(layer: string, [minX, minY, maxX, maxY]: Envelope, most = -1): number[] {
    const found = this.store.get<{ ids: string }>(
      `SELECT json_group_array(id) AS ids FROM (SELECT id FROM extents
       WHERE low <= ?1 AND high >= ?1 AND east >= ?2 AND west <= ?3 AND north >= ?4 AND south <= ?5 LIMIT ?6)`,
      ...[this.numberOf(layer) ?? -1, minX, maxX, minY, maxY, most],
    );
    return JSON.parse(found?.ids ?? '[]') as number[];
  }

  /** In the order of their ids. */
  features(ids: readonly number[]): Held[] {
    const sql = `SELECT ${COLUMNS} FROM versions v WHERE id IN (SELECT value FROM json_each(?)) ORDER BY id`;
    return this.store.all<Row>(sql, JSON.stringify(ids)).map(held);
  }

  near(layer: string, box: Envelope, most?: number): Held[] {
    return this.features(this.idsNear(layer, box, most));
  }

  /** The address points with this number, whose street has this name or legacy name. */
  addressesAt(street: string, number: number): Held[] {
    return number === NO_NUMBER ? [] : this.onStreet(street, number);
  }

  /** The centre lines with this name or legacy name. */
  roadsNamed(street: string): Held[] {
    return this.onStreet(street, NO_NUMBER);
  }

  private onStreet(street: string, number: number): Held[] {
    const sql = `SELECT ${COLUMNS} FROM streets s JOIN versions v USING (id) WHERE s.name = ? AND s.number = ? ORDER BY id`;
    return this.store.all<Row>(sql, nameKey(street), number).map(held);
  }

  /** Each index takes a whole batch in one statement, since a call to the driver costs more than a row does. */
  private index(rows: readonly Row[], layers: Map<string, number>): void {
    const extents: number[][] = [];
    const streets: unknown[][] = [];
    for (const { id, layer, properties, geometry } of rows) {
      const box = envelopeOf(Buffer.from(geometry));
      if (!box) continue;
      const [west, south, east, north] = box;
      if (!layers.has(layer)) {
        this.store.run('INSERT OR IGNORE INTO layers (name) VALUES (?)', layer);
        layers.set(layer, this.numberOf(layer) ?? 0);
      }
      extents.push([id, west, east, south, north, layers.get(layer) ?? 0]);
      if (layer !== ADDRESSES && layer !== ROADS) continue;
      const { St_Name, LSt_Name, Add_Number } = JSON.parse(properties) as Held['properties'];
      const number = layer === ROADS ? NO_NUMBER : Add_Number;
      if (number === undefined || (layer === ADDRESSES && number === NO_NUMBER)) continue;
      for (const name of new Set([St_Name, LSt_Name].map(nameKey))) if (name) streets.push([id, name, number]);
    }
    const column = (...places: number[]): string => places.map((place) => `value ->> ${place}`).join(', ');
    // A box with no depth would have no volume, and the R-tree groups boxes by their volume.
    this.store.run(
      `INSERT INTO extents SELECT ${column(0, 1, 2, 3, 4, 5)}, (${column(5)}) + 0.5 FROM json_each(?)`,
      JSON.stringify(extents),
    );
    this.store.run(`INSERT INTO streets SELECT ${column(0, 1, 2)} FROM json_each(?)`, JSON.stringify(streets));
  }
}
