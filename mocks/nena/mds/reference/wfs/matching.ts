/** Finds the features that a query selects. */
import { createRequire } from 'node:module';
import type * as Turf from '@turf/boolean-intersects';
import type { Envelope, Geometry } from '../../../../../formats/geopackage/model.js';
import { readFeatureId } from '../../../../../formats/nena/wfs-feature.js';
import type { Store } from '../../../../host/store.js';
import type { Atlas, Held } from '../../../core/atlas.js';
import { type Extents, inBatches, WORLD } from '../extents.js';
import type { Selection } from './queries.js';

export interface Matches {
  total: number;
  /** In an order that holds from one request to the next. */
  page(start: number, count: number): Held[];
}

let turf: typeof Turf | undefined;

export class Matching {
  constructor(
    private readonly store: Store,
    private readonly atlas: Atlas,
    private readonly extents: Extents,
  ) {}

  /** Asked of the features whose own boxes cross the edge of this one. */
  intersects(geometry: Geometry, [west, south, east, north]: Envelope): boolean {
    if (geometry.type === 'Point') {
      const [x = NaN, y = NaN] = geometry.coordinates;
      return x >= west && x <= east && y >= south && y <= north;
    }
    turf ??= createRequire(import.meta.url)('@turf/boolean-intersects') as typeof Turf;
    const ring = [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
      [west, south],
    ];
    return turf.booleanIntersects(geometry, { type: 'Polygon', coordinates: [ring] });
  }

  matches(layer: string, { ids, box = WORLD }: Selection): Matches {
    if (ids) return this.#identified(layer, ids);
    const misses: number[] = [];
    for (const batch of inBatches(this.atlas, this.extents.onEdge(layer, box))) {
      for (const { id, geometry } of batch) if (!this.intersects(geometry, box)) misses.push(id);
    }
    return {
      total: this.extents.count(layer, box) - misses.length,
      page: (start, count) => this.atlas.features(this.extents.page(layer, box, misses, start, count)),
    };
  }

  #identified(layer: string, ids: readonly string[]): Matches {
    const nguids = ids.map(readFeatureId).flatMap((id) => (id?.layer === layer ? id.nguid : []));
    const sql = `SELECT id FROM versions INDEXED BY current_versions WHERE layer = ? AND died IS NULL
                 AND nguid IN (SELECT value FROM json_each(?)) AND geometry NOT NULL ORDER BY id`;
    const found = this.store.all<{ id: number }>(sql, layer, JSON.stringify(nguids)).map(({ id }) => id);
    return { total: found.length, page: (start, count) => this.atlas.features(found.slice(start, start + count)) };
  }
}
