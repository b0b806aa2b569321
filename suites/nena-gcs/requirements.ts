import { inferred, may, must, section } from '../harness/index.js';
import { conversionRequirements } from '../common/nena/conversion-requirements.js';

export const requirements = {
  ...section('4.5 Geocode Service: Geocode', {
    'geocode.address-point': must("The address of an address point is converted to that site's location, not another."),
    'geocode.close': inferred(
      "The result comes within 25 m of the address point or of its number's place on the centre line, and reaches at most 300 m from its centre.",
    ),
    'geocode.prefers-point': inferred('Where both an address point and a centre line match, the point is used.'),
    'geocode.whole-address': must(
      "Addresses that differ only in a direction, a street type or a number's suffix are told apart.",
    ),
    'geocode.place': must('An address does not match the same street and number in another town or state.'),
    'geocode.centre-line': must(
      'An address with no address point is located by the centre line whose range holds it, not by another.',
    ),
    'geocode.on-the-line': inferred(
      'A number from a range is placed within 60 m of its centre line, even where that bends.',
    ),
    'geocode.side': inferred(
      'A number belongs to the side whose range and parity hold it, and is not placed across the road.',
    ),
    'geocode.direction': inferred('A number near one end of its range is not placed near the other end of the line.'),
    'geocode.in-proportion': inferred('A number is placed about as far along the line as it is along its range.'),
    'geocode.out-of-range': inferred('A number that no address point or range holds is not converted.'),
    'geocode.first-only': must('Of several locations, only the first is converted, and there is one result.'),
    'geocode.pidf-lo': must('The result is a PIDF-LO with a geodetic shape.', { source: 'RFC 4119, 2.2; RFC 5491, 5' }),
  }),
  ...section('4.5 Geocode Service: ReverseGeocode', {
    'reverse.address': must('A position is converted to a civic address for the same location.'),
    'reverse.nearest': inferred("The position of an address point is converted to that point's own address."),
    'reverse.elements': must(
      'The elements country, A1, A2 and A3, where given, hold the country, state, county and town.',
      {
        source: 'RFC 4119, 2.2.1; RFC 5139, 3.3',
      },
    ),
    'reverse.directions': must(
      "PRD, where given, holds the direction before the street's name, and POD the one after it.",
      {
        source: 'RFC 4119, 2.2.1; RFC 5139, 3.2',
      },
    ),
    'reverse.postal-community': must('PCN, where given, holds the postal community.', { source: 'RFC 5139, 3.1' }),
    'reverse.complete': inferred(
      "The address has the country, state code, town, number and street's full name that the data has.",
    ),
    'reverse.shapes': must('Each of the eight geodetic shapes is converted.', { source: 'RFC 5491, 5' }),
    'reverse.centroid': inferred('A polygon stands for its centre of area.'),
    'reverse.arc-band': inferred('An arc band stands for the band, not for the point that it is drawn around.'),
    'reverse.far-away': must('A position far from all the data is not given an address.'),
    'reverse.first-only': inferred('Of several shapes, only the first is converted, and there is one result.'),
    'reverse.pidf-lo': must('The result is a PIDF-LO with a civic address.', {
      source: 'RFC 4119, 2.2; RFC 5139, 3 and 4',
    }),
  }),
  ...section('4.5 Geocode Service: the PIDF-LO in a request', {
    'input.holders': must('The location may be in a tuple, a device or a person.', { source: 'RFC 5491, 3' }),
    'input.namespaces': must('Elements are known by their namespace, whatever the prefix.', {
      source: 'RFC 3863, 4.2.1',
    }),
    'input.extensions': must('Elements from unknown namespaces are ignored.', {
      source: 'RFC 3863, 4.2.3; RFC 4119, 2.2; RFC 5139, 4',
    }),
  }),
  ...section('4.5 Geocode Service: provisioning', {
    'provisioning.replicated': must(
      'Conversions follow the insertions, updates and deletions that the Spatial Interface replicates.',
    ),
    'provisioning.first-si': must('The service can be provisioned through the first Spatial Interface.', {
      unreachable:
        'Which interface the data came through cannot be seen from the service. The suite nena-si1 judges the feed itself.',
    }),
    'provisioning.si-v2': may('The service may be a client of SIv2.', {
      unreachable: 'The nena-si-client suite judges that.',
    }),
  }),
  ...conversionRequirements,
};
