import type { Position } from 'geojson';
import { envelopeAround } from '../../../../formats/geopackage/geometry.js';
import { HOUR } from '../../../../formats/time.js';
import type { Variant } from '../../../host/variant.js';
import { instantIn } from '../../core/dates.js';
import { fault, type Alter } from '../alterations.js';
import { offsetToBorder } from '../reference/geometry.js';
import { LostError, lostError, type Boundary } from '../reference/model.js';
import { EMERGENCY_SOS, SOS } from '../reference/service-urns.js';

const reshaped =
  (edit: (parts: Boundary['parts']) => Boundary['parts']): Alter =>
  (reference) => ({
    boundaries: (box) => reference.boundaries(box).map((each) => ({ ...each, parts: edit(each.parts) })),
  });

/** Some of each boundary stays as it was first seen. */
const keeping =
  (kept: (first: Boundary) => Partial<Boundary>): Alter =>
  (reference) => {
    const seen = new Map<string, Boundary>();
    return {
      boundaries: () =>
        reference.boundaries().map((each) => {
          const first = seen.get(each.nguid) ?? each;
          seen.set(each.nguid, first);
          return { ...each, ...kept(first) };
        }),
    };
  };

const ignoring =
  (field: string): Alter =>
  (reference) => ({
    inForce: ({ properties }) => reference.inForce({ properties: { ...properties, [field]: null } }),
  });

const metresToBorder = (boundaries: Boundary[], place: Position): number =>
  Math.min(...boundaries.map((each) => offsetToBorder(each, place).metres));

function boxAround(rings: Position[][]): Position[][] {
  const [west, south, east, north] = envelopeAround(rings.flat()) ?? [0, 0, 0, 0];
  return [[west, east, east, west, west].map((x, index) => [x, index === 2 || index === 3 ? north : south])];
}

export const routingFaults: Variant[] = [
  fault(
    'one-uri-for-a-service',
    'route.to-boundary',
    "Every call goes to the service's first boundary.",
    (reference) => ({
      boundaries: () => reference.boundaries(),
      contains: () => true,
      chooseInOverlap: (holders) => holders.slice(0, 1),
    }),
  ),
  fault('ems-goes-to-fire', 'route.to-boundary', 'EMS is looked up in the fire layer.', (reference) => ({
    serves: (boundary, service) => reference.serves(boundary, service.replace(/\.ems$/, '.fire')),
  })),
  fault('borders-are-buffered', 'route.true-shape', 'The first boundary within 30 m takes the call.', (reference) => ({
    boundaries: () => reference.boundaries(),
    contains: (boundary, place) => reference.contains(boundary, place) || offsetToBorder(boundary, place).metres < 30,
    chooseInOverlap: (holders) => holders.slice(0, 1),
  })),
  fault(
    'routes-by-bounding-box',
    'route.true-shape',
    "The index's candidates are not tested against their shapes.",
    reshaped((parts) => parts.map(boxAround)),
  ),
  fault(
    'fills-holes',
    'route.true-shape',
    'Only the outer ring of a polygon is read.',
    reshaped((parts) => parts.map((rings) => rings.slice(0, 1))),
  ),
  fault(
    'reads-the-first-part',
    'route.true-shape',
    'Only the first polygon of a boundary is read.',
    reshaped((parts) => parts.slice(0, 1)),
  ),
  fault('does-not-know-sos', 'route.sos', 'Only the URNs in the data are served.', (reference) => ({
    serves: (boundary, service) => service !== SOS && reference.serves(boundary, service),
  })),
  fault('knows-only-the-public-sos', 'route.emergency-sos', 'urn:emergency:service:sos is unknown.', (reference) => ({
    route: (query) =>
      query.service === EMERGENCY_SOS ? lostError('serviceNotImplemented', 'Unknown URN.') : reference.route(query),
  })),
  fault('routes-the-whole-world', 'route.not-beyond', 'Any place on earth counts as a gap.', (reference) => ({
    chooseInGap: (all, place) => [...reference.chooseInGap(all, place), ...all].slice(0, 1),
  })),

  fault(
    'loads-a-service-once',
    'change.inserted',
    "A service's boundaries are read at its first call.",
    (reference) => {
      const loaded = new Map<string, Boundary[]>();
      return {
        boundaries() {
          const all = reference.boundaries();
          for (const { service } of all)
            loaded.set(service, loaded.get(service) ?? all.filter((each) => each.service === service));
          return [...loaded.values()].flat();
        },
      };
    },
  ),
  fault(
    'keeps-the-old-uri',
    'change.updated',
    'An update changes the shape but not the URI.',
    keeping(({ uri }) => ({ uri })),
  ),
  fault(
    'keeps-the-old-shape',
    'change.updated',
    'An update changes the fields but not the shape.',
    keeping(({ parts }) => ({ parts })),
  ),
  fault('ignores-deletions', 'change.deleted', 'A deleted boundary goes on taking calls.', (reference) => {
    const seen = new Map<string, Boundary>();
    return {
      boundaries() {
        for (const each of reference.boundaries()) seen.set(each.nguid, each);
        return [...seen.values()];
      },
    };
  }),
  fault('addresses-wait-an-hour', 'change.address', 'Address points are taken in by an hourly job.', (reference) => ({
    findAddress(civic) {
      const address = reference.findAddress(civic);
      return address && (instantIn(address, 'DateUpdate') ?? 0) < Date.now() - HOUR ? address : undefined;
    },
  })),
  fault('ignores-effective', 'dates.effective', 'A future boundary is used at once.', ignoring('Effective')),
  fault('ignores-expire', 'dates.expire', 'An expired boundary is still used.', ignoring('Expire')),

  fault('finds-nothing-in-a-gap', 'gap.resolved', 'A point in a gap gets notFound.', () => ({ chooseInGap: () => [] })),
  fault('closes-only-slivers', 'gap.resolved', 'Only a gap below the threshold is closed.', (reference) => ({
    chooseInGap: (all, place) => (metresToBorder(all, place) < 5 ? reference.chooseInGap(all, place) : []),
  })),
  fault('leaves-slivers-open', 'gap.small', 'A gap below the threshold is ignored, calls and all.', (reference) => ({
    chooseInGap: (all, place) => (metresToBorder(all, place) < 1 ? [] : reference.chooseInGap(all, place)),
  })),
  fault('fails-in-an-overlap', 'overlap.resolved', 'Two matching boundaries are an internalError.', () => ({
    chooseInOverlap: () => lostError('internalError', 'The query returned more than one row.'),
  })),
  fault('cuts-out-thin-overlaps', 'overlap.small', 'A small overlap is taken from both boundaries.', (reference) => ({
    chooseInOverlap: (holders, place) =>
      metresToBorder(holders, place) < 1 ? [] : reference.chooseInOverlap(holders, place),
  })),
  fault('sends-gaps-far-away', 'flaw.to-neighbour', "A gap goes to the service's first boundary.", (reference) => ({
    chooseInGap: (all, place) => all.slice(0, reference.chooseInGap(all, place).length),
  })),

  fault('maps-to-no-responder', 'no-responder.error', 'The special URN is returned as if it were a URI.', () => ({
    responds: () => true,
  })),
  fault('no-responder-is-a-gap', 'no-responder.error', 'Such an area goes to its neighbour.', (reference) => ({
    boundaries: (box) => reference.boundaries(box).filter((each) => reference.responds(each)),
  })),
  fault('no-responder-is-not-found', 'no-responder.error', 'Such an area gets notFound.', (reference) => ({
    errors: (error) =>
      reference.errors(error.kind === 'serviceNotImplemented' ? new LostError('notFound', error.message) : error),
  })),
];
