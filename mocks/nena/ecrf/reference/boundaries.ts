import type { Envelope } from '../../../../formats/geopackage/model.js';
import { polygonsOf } from '../../../../formats/nena/areas.js';
import type { Atlas, Held } from '../../core/atlas.js';
import type { Boundary } from './model.js';

const WORLD: Envelope = [-180, -90, 180, 90];

function boundaryOf({ layer, properties, geometry }: Held): Boundary {
  const text = (field: string): string => String(properties[field] ?? '').trim();
  const [nguid, service, uri] = [text('NGUID'), text('ServiceURN'), text('ServiceURI')];
  return { layer, properties, nguid, service, uri, parts: polygonsOf(geometry) };
}

/** The atlas says which versions are current. A version never changes, so each is decoded only once. */
export class Boundaries {
  private readonly atlas: Atlas;
  private readonly decoded = new Map<string, Map<number, Boundary>>();

  constructor(atlas: Atlas) {
    this.atlas = atlas;
  }

  /** Those whose bounding boxes meet the box; with no box, all. */
  in(layer: string, box?: Envelope): Boundary[] {
    const ids = this.atlas.idsNear(layer, box ?? WORLD).sort((a, b) => a - b);
    const decoded = this.decoded.get(layer) ?? new Map<number, Boundary>();
    const missing = ids.filter((id) => !decoded.has(id));
    if (missing.length > 0) for (const held of this.atlas.features(missing)) decoded.set(held.id, boundaryOf(held));
    // A whole layer shows which versions can be forgotten.
    const current = box ? undefined : new Set(ids);
    this.decoded.set(layer, current ? new Map([...decoded].filter(([id]) => current.has(id))) : decoded);
    return ids.flatMap((id) => decoded.get(id) ?? []);
  }

  clear(): void {
    this.decoded.clear();
  }
}
