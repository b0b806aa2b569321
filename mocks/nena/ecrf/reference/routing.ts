/** Decides which boundary takes a call (NENA i3, 4.3.4; RFC 5222, 12.2). */
import type { Position } from 'geojson';
import { positionsOf } from '../../../../formats/geopackage/geometry.js';
import type { Envelope } from '../../../../formats/geopackage/model.js';
import { EMERGENCY_SOS, NO_RESPONDER, SOS } from '../../../../formats/lost/protocol.js';
import { SERVICE_LAYERS } from '../../../../formats/nena/layers.js';
import type { Civic } from '../../../../formats/pidf-lo/index.js';
import { centreOf } from '../../core/shapes.js';
import { clip } from '../../../../formats/text.js';
import { parseInstant } from '../../../../formats/time.js';
import type { Held } from '../../core/atlas.js';
import { findAddressPoint } from '../../core/conversion/matching.js';
import type { Surroundings } from '../../core/service.js';
import type { Boundaries } from './boundaries.js';
import { Footprint } from './footprint.js';
import { areOpposite, encloses, reachOf, type Reach } from './geometry.js';
import { lostError, type Boundary, type Located, type Route } from './model.js';

const LAYERS = [...SERVICE_LAYERS, 'ServiceBoundaryPolygon'];
/** In metres. Outside the provisioned area, a place is still in a gap this near to a boundary… */
const FRINGE = 100;
/** …or with boundaries this near on opposite sides, as between two authorities. */
const SEAM = 2000;
const PSAP_SERVICES = [SOS, EMERGENCY_SOS];

type Dated = Pick<Held, 'properties'>;

export interface EcrfRoutingParts {
  /** Of any service, those that may meet the box; with no box, all. */
  ecrfBoundaries(box?: Envelope): Boundary[];
  ecrfServes(boundary: Boundary, service: string): boolean;
  ecrfInForce(feature: Dated): boolean;
  ecrfHolds(boundary: Boundary, place: Position): boolean;
  ecrfAddress(civic: Civic): Held | undefined;
  /** Chooses among two or more boundaries that hold the place. */
  ecrfInOverlap(holders: Boundary[], place: Position): Boundary[];
  /** Chooses among the service's boundaries, none of which holds the place. Nothing means that it lies outside. */
  ecrfInGap(all: Boundary[], place: Position): Boundary[];
  /** Those that a shape overlaps, the best first. */
  ecrfOverlapping(candidates: Boundary[], footprint: Footprint): Boundary[];
  /** Chooses among one or more of those. */
  ecrfForShape(overlapping: Boundary[]): Boundary[];
  /** The service that stands in for one that has no boundary. */
  ecrfSubstitute(service: string): string | undefined;
  ecrfResponds(boundary: Boundary): boolean;
  ecrfRoute(query: Located & { service: string }): Route;
}

export const instantIn = ({ properties }: Dated, field: string): number | undefined =>
  parseInstant(String(properties[field] ?? ''));

/** Nearest border first. The NGUID settles a tie, so that the order of uploads does not matter. */
function byReach(boundaries: Boundary[], place: Position): (Reach & { boundary: Boundary })[] {
  return boundaries
    .map((boundary) => ({ boundary, ...reachOf(boundary, place) }))
    .sort((a, b) => a.metres - b.metres || (a.boundary.nguid < b.boundary.nguid ? -1 : 1));
}

const boxAt = ([x = 0, y = 0]: Position): Envelope => [x, y, x, y];

export function routing({ context, live, atlas }: Surroundings, boundaries: Boundaries): EcrfRoutingParts {
  const serving = (service: string, box?: Envelope): Boundary[] =>
    live.ecrfBoundaries(box).filter((each) => live.ecrfServes(each, service) && live.ecrfInForce(each));

  /** A responder goes before none. */
  function preferred(candidates: Boundary[]): Boundary[] {
    const responders = candidates.filter((each) => live.ecrfResponds(each));
    return responders.length > 0 ? responders : candidates;
  }

  /** The point that stands for the location. */
  function placeOf({ shape, civic = {} }: Located): Position {
    if (shape) return centreOf(shape);
    const address = live.ecrfAddress(civic);
    const [place] = address && live.ecrfInForce(address) ? positionsOf(address.geometry) : [];
    return place ?? lostError('notFound', 'No single address point matches the civic address.');
  }

  /** A shape that overlaps nothing may have no area, or lie in a gap. Then its centre decides. */
  function route(service: string, place: Position, footprint?: Footprint): Route {
    const found = (chosen: Boundary[]): Route => ({ service, boundaries: chosen, warnings: {} });
    const overlapping = footprint ? live.ecrfOverlapping(serving(service, footprint.box), footprint) : [];
    if (overlapping.length > 0) return found(live.ecrfForShape(overlapping));
    const holders = serving(service, boxAt(place)).filter((each) => live.ecrfHolds(each, place));
    if (holders.length > 0) return found(holders.length > 1 ? live.ecrfInOverlap(holders, place) : holders);
    const all = serving(service);
    if (all.length > 0) return found(live.ecrfInGap(all, place));
    const absence = `No boundary has the service ${clip(service, 100)}.`;
    const substitute = live.ecrfSubstitute(service);
    if (!substitute || substitute === service) return lostError('serviceNotImplemented', absence);
    return { ...route(substitute, place, footprint), warnings: { serviceSubstitution: absence } };
  }

  return {
    ecrfBoundaries: (box) => LAYERS.flatMap((layer) => boundaries.in(layer, box)),

    ecrfServes({ layer, service }, wanted) {
      const isPsap = layer === 'PsapPolygon' || /:service:\w+\.psap$/i.test(service);
      return service.toLowerCase() === wanted.toLowerCase() || (isPsap && PSAP_SERVICES.includes(wanted.toLowerCase()));
    },

    ecrfInForce(feature) {
      const now = context.clock.now();
      return (instantIn(feature, 'Effective') ?? now) <= now && now < (instantIn(feature, 'Expire') ?? Infinity);
    },

    ecrfHolds: ({ parts }, place) => parts.some((rings) => encloses(rings, place)),

    ecrfAddress: (civic) => findAddressPoint(atlas, civic)?.feature,

    /** The one that the place is deepest in, which splits the overlap down the middle. */
    ecrfInOverlap: (holders, place) =>
      byReach(preferred(holders), place)
        .slice(-1)
        .map(({ boundary }) => boundary),

    /** The greatest area of overlap goes first, and the NGUID settles a tie. */
    ecrfOverlapping(candidates, footprint) {
      const byNguid = [...candidates].sort((a, b) => (a.nguid < b.nguid ? -1 : 1));
      return preferred(footprint.rank(byNguid, ({ parts }) => parts));
    },

    ecrfForShape: (overlapping) => overlapping.slice(0, 1),

    ecrfInGap(all, place) {
      const [nearest, ...others] = byReach(all, place);
      if (!nearest) return [];
      const isGap =
        nearest.metres <= FRINGE ||
        others.some((other) => other.metres <= SEAM && areOpposite(nearest, other)) ||
        boundaries
          .in('ProvisioningPolygon', boxAt(place))
          .some((area) => live.ecrfInForce(area) && live.ecrfHolds(area, place));
      return isGap ? [nearest.boundary] : [];
    },

    ecrfSubstitute: (service) => PSAP_SERVICES.find((parent) => service.toLowerCase().startsWith(`${parent}.`)),

    ecrfResponds: ({ uri }) => uri.toLowerCase() !== NO_RESPONDER,

    ecrfRoute(query) {
      const { service, shape } = query;
      const found = route(service, placeOf(query), shape && shape.type !== 'Point' ? new Footprint(shape) : undefined);
      if (found.boundaries.length === 0) lostError('notFound', 'The location is outside the area that is served.');
      if (!found.boundaries.some((each) => live.ecrfResponds(each)))
        lostError('serviceNotImplemented', `Nobody responds for ${clip(service, 100)} at this location.`);
      return found;
    },
  };
}
