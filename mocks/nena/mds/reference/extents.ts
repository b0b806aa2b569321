/** Questions that the atlas's R-tree answers alone, so that a million features are never read to count or plot them. */
import type { Envelope } from '../../../../formats/geopackage/model.js';
import type { SqlValue, Store } from '../../../host/store.js';
import type { Atlas, Held } from '../../core/atlas.js';
import type { Ledger } from '../../core/ledger.js';

export const WORLD: Envelope = [-180, -90, 180, 90];

const BATCH = 1000;
const NEAR =
  'FROM extents WHERE low <= ?1 AND high >= ?1 AND east >= ?2 AND north >= ?3 AND west <= ?4 AND south <= ?5';
const INSIDE = 'west >= ?2 AND south >= ?3 AND east <= ?4 AND north <= ?5';
const SMALL = 'east - west <= ?6 AND north - south <= ?7';

/** In degrees of longitude and latitude. */
export type Size = [width: number, height: number];

/** Reads features a batch at a time. */
export function* inBatches(atlas: Atlas, ids: readonly number[]): Iterable<Held[]> {
  for (let at = 0; at < ids.length; at += BATCH) yield atlas.features(ids.slice(at, at + BATCH));
}

export class Extents {
  private readonly store: Store;
  private readonly atlas: Atlas;
  private readonly ledger: Ledger;
  /** By the transaction after which they were measured. */
  private readonly measured = new WeakMap<object, Map<string, Envelope | undefined>>();

  constructor(store: Store, atlas: Atlas, ledger: Ledger) {
    this.store = store;
    this.atlas = atlas;
    this.ledger = ledger;
  }

  /** The box around a layer's features. An empty layer has that of the provisioned area, or else the world. */
  around(layer: string): Envelope {
    return this.measure(layer) ?? this.measure('ProvisioningPolygon') ?? WORLD;
  }

  /** The features whose boxes cross the edge of this one. Only their shapes can tell whether they meet it. */
  onEdge(layer: string, box: Envelope): number[] {
    return this.ask(`SELECT json_group_array(id) AS answer ${NEAR} AND NOT (${INSIDE})`, layer, box);
  }

  count(layer: string, box: Envelope): number {
    return this.ask(`SELECT json_array(count(*)) AS answer ${NEAR}`, layer, box)[0] ?? 0;
  }

  /** In the order of their ids. */
  page(layer: string, box: Envelope, except: readonly number[], start: number, count: number): number[] {
    const ids = `SELECT id ${NEAR} AND id NOT IN (SELECT value FROM json_each(?6)) ORDER BY id LIMIT ?7 OFFSET ?8`;
    return this.ask(
      `SELECT json_group_array(id) AS answer FROM (${ids})`,
      layer,
      box,
      JSON.stringify(except),
      count,
      start,
    );
  }

  largerThan(layer: string, box: Envelope, size: Size): number[] {
    return this.ask(`SELECT json_group_array(id) AS answer ${NEAR} AND NOT (${SMALL})`, layer, box, ...size);
  }

  /** The cells of a grid over the box, numbered by rows from the north-west, that hold a feature of at most this size. */
  cells(layer: string, box: Envelope, size: Size, columns: number, rows: number): number[] {
    const column = 'min(max(CAST(((west + east) / 2 - ?2) / (?4 - ?2) * ?8 AS INTEGER), 0), ?8 - 1)';
    const row = 'min(max(CAST((?5 - (south + north) / 2) / (?5 - ?3) * ?9 AS INTEGER), 0), ?9 - 1)';
    const sql = `SELECT json_group_array(DISTINCT CAST(${row} * ?8 + ${column} AS INTEGER)) AS answer ${NEAR} AND ${SMALL}`;
    return this.ask(sql, layer, box, ...size, columns, rows);
  }

  private measure(layer: string): Envelope | undefined {
    const newest = this.ledger.log.at(-1);
    if (!newest) return undefined;
    const boxes = this.measured.get(newest) ?? new Map<string, Envelope | undefined>();
    this.measured.set(newest, boxes);
    if (!boxes.has(layer)) {
      const sql = `SELECT iif(count(*), json_array(min(west), min(south), max(east), max(north)), '[]') AS answer ${NEAR}`;
      const box = this.ask(sql, layer, WORLD);
      boxes.set(layer, box.length > 0 ? (box as Envelope) : undefined);
    }
    return boxes.get(layer);
  }

  private ask(sql: string, layer: string, box: Envelope, ...more: SqlValue[]): number[] {
    const row = this.store.get<{ answer: string }>(sql, this.atlas.numberOf(layer) ?? -1, ...box, ...more);
    return JSON.parse(row?.answer ?? '[]') as number[];
  }
}
