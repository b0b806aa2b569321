/** What the probe learns by asking the WFS for a little of everything. */
import { positionsOf } from '../../formats/geopackage/geometry.js';
import { ADDRESSES, ROADS, standardLayer } from '../../formats/nena/layers.js';
import type { Known, KnownFeature } from '../common/nena/known.js';
import type { Fields } from '../common/nena/data-options.js';
import { quietly, violationOf } from '../harness/index.js';
import { boxOf, roughlyHolds, vertices, type Box, type LngLat, type Shape } from './boxes.js';
import { lasting, valueOf, type Feature } from './features.js';
import { counterpart, standardName, type Named } from './layers.js';
import type { FeatureType, WmsOffer } from './offers.js';
import type { Selection, Wfs } from './wfs.js';

export type Kind = Shape['type'];

/** The first features of one type, each of which has a geometry. */
export interface Specimen {
  type: FeatureType;
  features: [Feature, ...Feature[]];
  /** All that is known of the layer, when the specimen comes from the source data and not from the WFS. */
  source?: Selection;
}

export interface Survey {
  /** The types that have features, each with the NGUID of its first. */
  filled: { name: string; nguid?: string }[];
  specimens: Partial<Record<Kind, Specimen>>;
  /** Why a type could not be read. */
  setback?: string;
}

const MOST_TYPES = 30;
export const SAMPLE: Record<Kind, number> = { Point: 100, LineString: 100, Polygon: 5 };
const PREFERRED = [ADDRESSES, ROADS, 'ProvisioningPolygon', 'PsapPolygon'];

/** Those that make the best specimens come first. */
export function ranked<T extends Named>(types: readonly T[]): T[] {
  const rank = (type: T): number => {
    const name = standardName(type);
    return name ? [...PREFERRED, name].indexOf(name) : PREFERRED.length + 1;
  };
  return [...types].sort((a, b) => rank(a) - rank(b)).slice(0, MOST_TYPES);
}

export async function survey(wfs: Wfs): Promise<Survey> {
  const found: Survey = { filled: [], specimens: {} };
  if (wfs.facts.postOnly) return found;
  for (const type of ranked(wfs.facts.offer?.types ?? [])) {
    const violation = await violationOf(async () => {
      const [first] = (await wfs.page(type)).features;
      const kind = first?.shapes[0]?.type;
      if (first && lasting([first]).length > 0) found.filled.push({ name: type.name, nguid: first.nguid });
      if (!kind || found.specimens[kind]) return;
      const { features } = await wfs.page(type, { COUNT: SAMPLE[kind] });
      const [one, ...others] = lasting(features.slice(0, SAMPLE[kind])).filter(({ shapes }) => shapes.length > 0);
      if (one) found.specimens[kind] = { type, features: [one, ...others] };
    });
    found.setback ??= violation?.message;
  }
  return found;
}

/** Whether a type's positions make sense only the other way round, by the first source that can tell, if any. */
export async function isSwapped(
  wfs: Wfs,
  type: FeatureType,
  known: Known,
  wms?: WmsOffer,
): Promise<boolean | undefined> {
  const page = await quietly(() => wfs.with({ swapped: false }).page(type));
  const [position] = vertices(...(page?.features ?? []));
  if (!position) return undefined;
  const own = Object.values(known.layers).flatMap((layer) => layer?.features.slice(0, 1) ?? []);
  const extents: (Box | undefined)[] = [
    own.length > 0 ? boxOf(own.flatMap(({ geometry }) => positionsOf(geometry))) : undefined,
    counterpart(type, wms?.layers ?? [])?.extent,
    ...type.extents,
    [-180, -90, 180, 90],
  ];
  const turned: LngLat = [position[1], position[0]];
  const telling = extents.find((extent) => extent && roughlyHolds(extent, position) !== roughlyHolds(extent, turned));
  return telling && roughlyHolds(telling, turned);
}

/** With no other source of addresses, those of the WFS are the model for planted ones. */
export function withStandIn(known: Known, points?: Specimen): Known {
  if (known.layers[ADDRESSES]?.features.length || !points || standardName(points.type) !== ADDRESSES) return known;
  const table = standardLayer(ADDRESSES);
  const features = points.features.map((feature): KnownFeature => {
    const fields: Fields = Object.fromEntries(table.columns.map(({ name }) => [name, valueOf(feature, name)]));
    const geometry = { type: 'Point' as const, coordinates: vertices(feature)[0] ?? [] };
    return { layer: ADDRESSES, fields: { ...fields, NGUID: feature.nguid }, geometry };
  });
  return { ...known, layers: { ...known.layers, [ADDRESSES]: { table, features, complete: false } } };
}
