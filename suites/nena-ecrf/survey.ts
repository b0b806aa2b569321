/** Finds points worth asking about in the boundaries that the target is known to hold. */
import type { Position } from 'geojson';
import { NO_RESPONDER, SOS } from '../../formats/lost/protocol.js';
import { SERVICE_LAYERS } from '../../formats/nena/required-layers.js';
import { parseInstant, DAY } from '../../formats/time.js';
import { featuresOf, type Known, type KnownFeature } from '../common/nena/known.js';
import { offset, Outline } from '../common/nena/outline.js';
import type { Kind, Spot, Spots } from './spots.js';

export const BOUNDARY_LAYERS = [...SERVICE_LAYERS, 'ServiceBoundaryPolygon'];

/** In metres. A point that is nearer to a border than this could lawfully go either way. */
const SAFE = 5;
const NEAR_BORDER = 10;
const IN_SLIVER = 0.3;
/** Outside every provisioning boundary, only a strip this narrow between two agencies is taken for a gap. */
const SEAM = 30;
/** Boundaries whose bounding boxes are farther away than this are passed over. */
const REACH = 2000;
const PLACES_ALONG = 24;
/** Of the shapes that are drawn at a point near a border, in metres and degrees. */
const CIRCLE_RADIUS = 25;
const BAND = { innerRadius: 35, outerRadius: 45, openingAngle: 20 };
/** No part of the band is this far from its middle. */
const BAND_REACH = 10;
/** For each service. */
const MOST: Partial<Record<Kind, number>> = { inside: 250, sos: 25, border: 40, straddling: 6, offCentre: 2 };
const MOST_OF_OTHERS = 4;
const MOST_SHAPES = 6;

export interface Boundary {
  feature: KnownFeature;
  outline: Outline;
  service: string;
  uri: string;
  /** It is in force throughout the run. */
  isSteady: boolean;
}

export function boundariesIn(known: Known, layers: readonly string[], now: number): Boundary[] {
  return layers
    .flatMap((layer) => featuresOf(known, layer))
    .map((feature) => {
      const text = (field: string): string => String(feature.fields[field] ?? '').trim();
      const [from = -Infinity, until = Infinity] = [parseInstant(text('Effective')), parseInstant(text('Expire'))];
      const isSteady = from < now && until > now + DAY;
      const outline = new Outline(feature.geometry);
      return { feature, outline, service: text('ServiceURN'), uri: text('ServiceURI'), isSteady };
    });
}

const responds = ({ uri }: Boundary): boolean => uri.toLowerCase() !== NO_RESPONDER;

/** The boundaries of one service. */
class Coverage {
  private readonly boundaries: Boundary[];

  constructor(boundaries: Boundary[]) {
    this.boundaries = boundaries;
  }

  /** The one boundary that a place belongs to beyond doubt. */
  ownerOf(place: Position, clearance = SAFE): Boundary | undefined {
    const near = this.near(place, clearance);
    const [owner, another] = near.filter(({ outline }) => outline.holds(place));
    const isClear = owner?.isSteady && !another && near.every(({ outline }) => outline.clearance(place) >= clearance);
    return isClear ? owner : undefined;
  }

  /** A point deep inside each boundary. */
  interiors(): Spots {
    return this.boundaries.flatMap((boundary): Spots => {
      const place = boundary.outline.depths().find((each) => this.ownerOf(each.place) === boundary)?.place;
      if (!place) return [];
      const spot = { service: boundary.service, place, uris: [boundary.uri] };
      if (!responds(boundary)) return [{ ...spot, kind: 'notImplemented' }];
      const isPsap = boundary.feature.layer === 'PsapPolygon' || /:service:\w+\.psap$/i.test(boundary.service);
      return [{ ...spot, kind: 'inside' }, ...(isPsap ? [{ ...spot, service: SOS, kind: 'sos' as const }] : [])];
    });
  }

  /** Points just inside a boundary, where another lies across the border. */
  borders(): Spots {
    return this.boundaries.flatMap((neighbour) =>
      neighbour.outline.flanks(NEAR_BORDER, PLACES_ALONG).flatMap((place): Spots => {
        const owner = this.ownerOf(place);
        if (!owner || owner.uri === neighbour.uri || !responds(owner)) return [];
        const kinds: (Kind | false)[] = [
          'border',
          neighbour.outline.boxHolds(place) && 'concave',
          neighbour.outline.hasHoleAt(place) && 'hole',
          owner.outline.partAt(place) > 0 && 'part',
        ];
        return kinds.flatMap((kind) => (kind ? { kind, service: owner.service, place, uris: [owner.uri] } : []));
      }),
    );
  }

  /** An arc band that is drawn around a point near a border, and lies wholly in the boundary across it. */
  bandFrom(spot: Spot): Spots {
    const metres = (BAND.innerRadius + BAND.outerRadius) / 2;
    for (const bearing of [45, 90, 135, 180, 225, 270, 315, 360]) {
      const angle = (bearing * Math.PI) / 180;
      const place = offset(spot.place, metres * Math.sin(angle), metres * Math.cos(angle));
      const owner = this.ownerOf(place, BAND_REACH + SAFE);
      if (!owner || !responds(owner) || spot.uris.includes(owner.uri)) continue;
      const across = { service: spot.service, place, uris: [owner.uri] };
      const shape = {
        type: 'ArcBand',
        centre: spot.place,
        startAngle: bearing - BAND.openingAngle / 2,
        ...BAND,
      } as const;
      return [{ ...across, kind: 'offCentre', place: spot.place, shape, beside: [spot, across] }];
    }
    return [];
  }

  /** A circle around a point near a border, if a grid of samples shows that most of it, but not all, is on that side. */
  circleAt(spot: Spot): Spots {
    const near = this.near(spot.place, CIRCLE_RADIUS);
    const steps = [-4, -3, -2, -1, 0, 1, 2, 3, 4].map((step) => (step * CIRCLE_RADIUS) / 4.5);
    const holders = steps
      .flatMap((east) =>
        steps.flatMap((north) => (Math.hypot(east, north) < CIRCLE_RADIUS ? [offset(spot.place, east, north)] : [])),
      )
      .map((place) => near.filter(({ outline }) => outline.holds(place)));
    if (!near.every((each) => each.isSteady && responds(each)) || holders.some(({ length }) => length !== 1)) return [];
    const owner = this.ownerOf(spot.place);
    const share = holders.filter(([holder]) => holder === owner).length / holders.length;
    const shape = { type: 'Circle', centre: spot.place, radius: CIRCLE_RADIUS } as const;
    return share > 0.65 && share < 0.95 ? [{ ...spot, kind: 'straddling', shape, beside: [spot] }] : [];
  }

  /** Points in gaps and overlaps. Those beside an area with no responder are left out, since an error would do there. */
  flaws(provisioned: readonly Boundary[]): Spots {
    return this.boundaries.flatMap(({ outline, service }) =>
      outline.flanks(IN_SLIVER, PLACES_ALONG).flatMap((place): Spots => {
        const near = this.near(place, REACH);
        const holders = near.filter((each) => each.outline.holds(place));
        if (holders.length === 1) return [];
        const parties = holders.length > 0 ? holders : near;
        if (!parties.every((each) => each.isSteady && responds(each))) return [];
        const spot = { service, place, uris: [...new Set(parties.map(({ uri }) => uri))] };
        if (holders.length > 0) return [{ ...spot, kind: 'overlap' }];
        const isOwed = provisioned.some((each) => each.isSteady && each.outline.holds(place));
        return (isOwed && near.length > 1) || isSeam(place, near) ? [{ ...spot, kind: 'gap' }] : [];
      }),
    );
  }

  private near(place: Position, metres: number): Boundary[] {
    return this.boundaries.filter(({ outline }) => outline.boxHolds(place, metres));
  }
}

/** Whether a line through the place meets one agency's boundary on one side, and another's on the other. */
function isSeam(place: Position, near: Boundary[]): boolean {
  const agencyAt = (east: number, north: number): unknown =>
    near.find(({ outline }) => outline.holds(offset(place, east, north)))?.feature.fields.DiscrpAgID;
  const differ = (one: unknown, other: unknown): boolean => one !== undefined && other !== undefined && one !== other;
  return differ(agencyAt(-SEAM, 0), agencyAt(SEAM, 0)) || differ(agencyAt(0, -SEAM), agencyAt(0, SEAM));
}

/** No more than so many, evenly spread. */
const spread = (spots: Spots, most: number): Spots =>
  spots.filter((_, index) => index % Math.ceil(spots.length / most) === 0);

function thinned(spots: Spots): Spots {
  return [...new Set(spots.map(({ kind }) => kind))].flatMap((kind) => {
    const all = spots.filter((each) => each.kind === kind);
    return spread(all, MOST[kind] ?? MOST_OF_OTHERS);
  });
}

function coveragesOf(boundaries: Boundary[]): Map<string, Coverage> {
  const routable = boundaries.filter(({ service, uri }) => service && uri);
  const keyOf = ({ service }: Boundary): string => service.toLowerCase();
  const services = [...new Set(routable.map(keyOf))];
  return new Map(services.map((key) => [key, new Coverage(routable.filter((each) => keyOf(each) === key))]));
}

export function surveyed(known: Known, boundaries: Boundary[], provisioned: Boundary[]): Spots {
  return [...coveragesOf(boundaries)].flatMap(([key, coverage]) => {
    // A boundary that we have not seen could lie across any border.
    const isWhole = boundaries.every(
      ({ service, feature }) => service.toLowerCase() !== key || known.layers[feature.layer]?.complete,
    );
    const points = thinned([
      ...coverage.interiors(),
      ...(isWhole ? [...coverage.borders(), ...coverage.flaws(provisioned)] : []),
    ]);
    const borders = spread(
      points.filter(({ kind }) => kind === 'border'),
      MOST_SHAPES,
    );
    return [...points, ...thinned(borders.flatMap((spot) => [...coverage.bandFrom(spot), ...coverage.circleAt(spot)]))];
  });
}

export interface RoutedAddress extends Spot {
  feature: KnownFeature;
  /** A place for a new address, a little way off in the same boundary. */
  vacant: Position;
}

/** The first address that lies clearly within a boundary with a responder, and how it is routed. */
export function routedAddress(addresses: KnownFeature[], boundaries: Boundary[]): RoutedAddress | undefined {
  const [coverage] = coveragesOf(boundaries).values();
  for (const feature of addresses) {
    const { geometry, fields } = feature;
    if (geometry.type !== 'Point' || !fields.St_Name || !fields.Add_Number || fields.Effective || fields.Expire)
      continue;
    const place = geometry.coordinates.slice(0, 2);
    const vacant = offset(place, 47, 101);
    const owner = coverage?.ownerOf(place);
    if (owner && responds(owner) && coverage?.ownerOf(vacant) === owner)
      return { feature, place, vacant, service: owner.service, uris: [owner.uri] };
  }
  return undefined;
}
