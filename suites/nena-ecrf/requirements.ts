import { inferred, may, must, section, should } from '../harness/index.js';

const lost = (sections: string): { source: string } => ({ source: `RFC 5222, ${sections}` });
/** The published i3 says it, but the part of the draft that we have does not. So it can only warn. */
const published = (sections: string): { source: string } => ({ source: `NENA-STA-010.3, ${sections}` });
const belowThreshold = { assisted: 'Only the operator knows the threshold. The suite plants one square metre.' };
const bySip = { unreachable: 'It is a SIP event: see the suite nena-events.' };
const authority = { actor: 'client', unreachable: 'It binds the 9-1-1 Authority that provides the data.' } as const;

export const requirements = {
  ...section('4.3.2.3 Mapping Data Provisioning Interface', {
    'route.to-boundary': must('A point is routed to the URI of the boundary that holds it, for the service asked for.'),
    'route.true-shape': must(
      'A boundary counts by its true shape: up to its border, in all parts, and less its holes.',
    ),
    'route.sos': inferred('The service urn:service:sos is routed by the PSAP boundaries.', published('3.4.4')),
    'route.emergency-sos': inferred(
      'Inside an ESInet, urn:emergency:service:sos is routed by the PSAP boundaries too.',
      published('3.4.4'),
    ),
    'route.not-beyond': inferred('A point far from every boundary is not routed as if it lay in one.'),
    'change.inserted': should('A boundary that is added through the SI takes calls within the deadline.'),
    'change.updated': should("A change to a boundary's URI or shape alters the routing within the deadline."),
    'change.deleted': should('A boundary that is deleted through the SI stops taking calls within the deadline.'),
    'change.address': should('An address point that is added through the SI is routed within the deadline.'),
    'si.first-version': must('The ECRF can be provisioned through the first version of the SI.', {
      unreachable:
        'LoST does not show which interface the data came through. The suite nena-si1 judges the feed itself.',
    }),
    'si.v2': may('The ECRF may also be provisioned through SIv2.', {
      unreachable: 'It is then a client of the SI: see the suite nena-si-client.',
    }),
    'si.configured': must('The ECRF can be given the URI of an SI, and the layers to take from it.', {
      unreachable: 'No interface for setting them is defined.',
    }),
    'lvf.provisioned': must('An LVF keeps its copy of the layers through the SI, as an ECRF does.', {
      unreachable: 'Our copy lacks the sections on validation, and this one sets an LVF no deadline.',
    }),
  }),

  ...section('4.3.4 Coalescing Data and Gap/Overlap Processing', {
    'data.coalesced': may('The ECRF may join the data of several SIs into one seamless database.', {
      unreachable:
        'LoST does not show how many SIs there are. route.to-boundary asks in the area of each known agency.',
    }),
    'gap.small': must('A point in a gap that is smaller than the threshold is routed.', belowThreshold),
    'gap.resolved': must('A point in a gap is routed for as long as the gap exists, whatever its size.'),
    'overlap.small': must('A point in an overlap that is smaller than the threshold is routed.', belowThreshold),
    'overlap.resolved': must('A point in an overlap is routed for as long as the overlap exists, whatever its size.'),
    'flaw.to-neighbour': inferred('A point in a gap or an overlap goes to one of the boundaries that form it.'),
    'no-responder.error': must(
      'A point in a boundary whose URI is urn:emergency:servicenotimplemented gets the error serviceNotImplemented.',
    ),
    'dates.effective': inferred('A boundary takes no calls before its effective time.'),
    'dates.expire': inferred('A boundary takes no calls after its expiry time.'),
    'threshold.provisionable': must('The threshold for gaps and overlaps can be set, in square metres.', {
      unreachable: 'No interface for setting it is defined.',
    }),
    'flaw.reported': must('A gap or overlap above the threshold is reported daily by the GapOverlap event.', bySip),
    'authority.own-area': must('The data of an authority covers all of its own area, and no more.', {
      actor: 'client',
      unreachable: 'It binds the 9-1-1 Authority. The suite nena-si judges the data that it provides.',
    }),
    'authority.prevents': should('Authorities try to settle gaps and overlaps before their data is joined.', authority),
    'no-responder.boundary': must(
      'An area with no responder has a boundary whose URI is urn:emergency:servicenotimplemented.',
      {
        unreachable:
          'Only the authority knows where there is none. In the four standard layers, nena-si reports ground with no boundary.',
      },
    ),
    'authority.repairs': must('An authority subscribes to GapOverlap, and mends what it reports.', authority),
  }),

  ...section('4.3 Emergency Call Routing Function', {
    'lost.axis-order': must('A position is read as latitude, then longitude.', lost('12.2, and RFC 5491, 5.2.1')),
    'lost.profiles': must(
      'Both baseline profiles are understood. A location in an unknown profile is passed over; alone, it gets locationProfileUnrecognized.',
      lost('8.3.1 and 12.1'),
    ),
    'lost.validation': must('validateLocation has no effect on a geodetic location.', lost('8.3.5')),
    'lost.transport': must('An answer, even an error, has a 2xx status and the type application/lost+xml.', lost('14')),
    'lost.structure': must(
      'An answer has only the elements and attributes that the schema allows, in their order and form.',
      lost('15'),
    ),
    'lost.mapping': must(
      'A mapping has source, sourceId, lastUpdated and expires, each in its form. A time is in UTC and ends with Z.',
      lost('5.1 and 5.2'),
    ),
    'lost.source-id': must('Different mappings of one source and service have different sourceIds.', lost('5.1')),
    'lost.service': must(
      'A mapping names its service: the one asked for if that exists there, or else the substitute.',
      lost('5.4'),
    ),
    'lost.boundary': must(
      'A boundary that is given by value is an area in the profile of the request, and names that profile.',
      lost('5.5, 12.1 and 12.2'),
    ),
    'lost.uris': must('A mapping has one or more absolute URIs, and no two have the same scheme.', lost('5.8')),
    'lost.path': must(
      'A findServiceResponse has a path with one or more vias, each naming a server.',
      lost('6 and 15'),
    ),
    'lost.location-used': must("A locationUsed gives the id of the request's location.", lost('7')),
    'lost.location-named': inferred('A response to several locations says which one was used.', lost('7')),
    'lost.errors': must(
      'An errors element names the server that it comes from, and holds an error.',
      lost('13 and 13.1'),
    ),
    'shape.understood': must(
      'A Polygon, Circle, Ellipse or ArcBand is routed, and so is a Point with an altitude.',
      lost('12.1 and 12.2'),
    ),
    'shape.intersects': must(
      'A shape that overlaps the area served gets a mapping for a boundary that it meets, or a redirect.',
      lost('12.2'),
    ),
    'shape.greatest-overlap': inferred(
      'A shape that meets several boundaries goes to the one that holds most of it.',
      published('4.3.2.1'),
    ),
    'list.offered': inferred('listServices and listServicesByLocation are answered with a list.', published('3.4.7')),
    'list.structure': must(
      'A list of services is carried as LoST, follows the schema, and has its URNs in a serviceList.',
      lost('10, 11, 14 and 15'),
    ),
    'list.by-location': must(
      'listServicesByLocation gives the services available there: those directly below the one asked for, or else the top level.',
      lost('11'),
    ),
  }),
};
