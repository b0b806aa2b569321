/** Decides which boundary takes a call (NENA i3, 4.3.4; RFC 5222, 12.2). */
import type { Position } from 'geojson';
import { positionsOf } from '../../../../formats/geopackage/geometry.js';
import type { Envelope } from '../../../../formats/geopackage/model.js';
import { SERVICE_LAYERS } from '../../core/layers.js';
import type { Civic } from '../../../../formats/pidf-lo/index.js';
import { centreOf } from '../../core/shapes.js';
import { clip } from '../../../../formats/text.js';
import type { Clock } from '../../../host/clock.js';
import type { Atlas, Held } from '../../core/atlas.js';
import { findAddressPoint } from '../../core/conversion/matching.js';
import { instantIn, type Dated } from '../../core/dates.js';
import type { Boundaries } from './boundaries.js';
import { Footprint } from './footprint.js';
import { areOpposite, encloses, offsetToBorder, type Offset } from './geometry.js';
import { lostError, type Boundary, type Located, type Route } from './model.js';
import { EMERGENCY_SOS, NO_RESPONDER, SOS } from './service-urns.js';

const LAYERS = [...SERVICE_LAYERS, 'ServiceBoundaryPolygon'];
/** Outside the provisioned area, a place this near to a boundary is still in a gap. */
const NEAR_ONE_METRES = 100;
/** So is a place with boundaries this near on opposite sides, as between two authorities. */
const BETWEEN_TWO_METRES = 2000;
const PSAP_SERVICES = [SOS, EMERGENCY_SOS];

/** Nearest border first. The NGUID settles a tie, so that the order of uploads does not matter. */
function byDistance(boundaries: Boundary[], place: Position): (Offset & { boundary: Boundary })[] {
  return boundaries
    .map((boundary) => ({ boundary, ...offsetToBorder(boundary, place) }))
    .sort((a, b) => a.metres - b.metres || (a.boundary.nguid < b.boundary.nguid ? -1 : 1));
}

const boxAt = ([x = 0, y = 0]: Position): Envelope => [x, y, x, y];

export class Routing {
  constructor(
    private readonly clock: Clock,
    private readonly atlas: Atlas,
    private readonly cache: Boundaries,
  ) {}

  /** Of any service, those that may meet the box; with no box, all. */
  boundaries(box?: Envelope): Boundary[] {
    return LAYERS.flatMap((layer) => this.cache.in(layer, box));
  }

  serves({ layer, service }: Boundary, wanted: string): boolean {
    const isPsap = layer === 'PsapPolygon' || /:service:\w+\.psap$/i.test(service);
    return service.toLowerCase() === wanted.toLowerCase() || (isPsap && PSAP_SERVICES.includes(wanted.toLowerCase()));
  }

  inForce(feature: Dated): boolean {
    const now = this.clock.now();
    return (instantIn(feature, 'Effective') ?? now) <= now && now < (instantIn(feature, 'Expire') ?? Infinity);
  }

  contains({ parts }: Boundary, place: Position): boolean {
    return parts.some((rings) => encloses(rings, place));
  }

  findAddress(civic: Civic): Held | undefined {
    return findAddressPoint(this.atlas, civic)?.feature;
  }

  /**
   * Chooses among two or more boundaries that hold the place.
   * The one that the place is deepest in, which splits the overlap down the middle.
   */
  chooseInOverlap(holders: Boundary[], place: Position): Boundary[] {
    return byDistance(this.#preferred(holders), place)
      .slice(-1)
      .map(({ boundary }) => boundary);
  }

  /**
   * Those that a shape overlaps, the best first.
   * The greatest area of overlap goes first, and the NGUID settles a tie.
   */
  overlapping(candidates: Boundary[], footprint: Footprint): Boundary[] {
    const byNguid = [...candidates].sort((a, b) => (a.nguid < b.nguid ? -1 : 1));
    return this.#preferred(footprint.rank(byNguid, ({ parts }) => parts));
  }

  /** Chooses among one or more of those. */
  chooseForShape(overlapping: Boundary[]): Boundary[] {
    return overlapping.slice(0, 1);
  }

  /** Chooses among the service's boundaries, none of which holds the place. Nothing means that it lies outside. */
  chooseInGap(all: Boundary[], place: Position): Boundary[] {
    const [nearest, ...others] = byDistance(all, place);
    if (!nearest) return [];
    const isGap =
      nearest.metres <= NEAR_ONE_METRES ||
      others.some((other) => other.metres <= BETWEEN_TWO_METRES && areOpposite(nearest, other)) ||
      this.cache
        .in('ProvisioningPolygon', boxAt(place))
        .some((area) => this.inForce(area) && this.contains(area, place));
    return isGap ? [nearest.boundary] : [];
  }

  /** The service that stands in for one that has no boundary. */
  substitute(service: string): string | undefined {
    return PSAP_SERVICES.find((parent) => service.toLowerCase().startsWith(`${parent}.`));
  }

  responds({ uri }: Boundary): boolean {
    return uri.toLowerCase() !== NO_RESPONDER;
  }

  route(query: Located & { service: string }): Route {
    const { service, shape } = query;
    const found = this.#routeAt(
      service,
      this.#placeOf(query),
      shape && shape.type !== 'Point' ? new Footprint(shape) : undefined,
    );
    if (found.boundaries.length === 0) lostError('notFound', 'The location is outside the area that is served.');
    if (!found.boundaries.some((each) => this.responds(each)))
      lostError('serviceNotImplemented', `Nobody responds for ${clip(service, 100)} at this location.`);
    return found;
  }

  #serving(service: string, box?: Envelope): Boundary[] {
    return this.boundaries(box).filter((each) => this.serves(each, service) && this.inForce(each));
  }

  /** Leaves out the boundaries where nobody responds, unless there are no others. */
  #preferred(candidates: Boundary[]): Boundary[] {
    const responders = candidates.filter((each) => this.responds(each));
    return responders.length > 0 ? responders : candidates;
  }

  /** The point that stands for the location. */
  #placeOf({ shape, civic = {} }: Located): Position {
    if (shape) return centreOf(shape);
    const address = this.findAddress(civic);
    const [place] = address && this.inForce(address) ? positionsOf(address.geometry) : [];
    return place ?? lostError('notFound', 'No single address point matches the civic address.');
  }

  /** A shape that overlaps nothing may have no area, or lie in a gap. Then its centre decides. */
  #routeAt(service: string, place: Position, footprint?: Footprint): Route {
    const found = (chosen: Boundary[]): Route => ({ service, boundaries: chosen, warnings: {} });
    const overlapping = footprint ? this.overlapping(this.#serving(service, footprint.box), footprint) : [];
    if (overlapping.length > 0) return found(this.chooseForShape(overlapping));
    const holders = this.#serving(service, boxAt(place)).filter((each) => this.contains(each, place));
    if (holders.length > 0) return found(holders.length > 1 ? this.chooseInOverlap(holders, place) : holders);
    const all = this.#serving(service);
    if (all.length > 0) return found(this.chooseInGap(all, place));
    const absence = `No boundary has the service ${clip(service, 100)}.`;
    const substitute = this.substitute(service);
    if (!substitute || substitute === service) return lostError('serviceNotImplemented', absence);
    return { ...this.#routeAt(substitute, place, footprint), warnings: { serviceSubstitution: absence } };
  }
}
