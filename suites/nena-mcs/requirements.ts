import { inferred, may, must, section } from '../harness/index.js';
import { conversionRequirements } from '../common/nena/conversion-requirements.js';

const exception = { assisted: "one of the target's street-number exceptions" };

export const requirements = {
  ...section('4.4 PIDFLOtoMSAG', {
    'to-msag.xml': must('The answer is an MSAG address, as an XML document.'),
    'to-msag.schema': must('The MSAG address conforms to version 4 of NENA 02-010.', {
      unreachable: 'We found no public schema for it.',
    }),
    'to-msag.number': must('Where there is no exception, the house number and its suffix are the civic ones.'),
    'to-msag.street': must("The street has its MSAG name, type and directions: the data's legacy fields."),
    'to-msag.community': must('The community is the MSAG community of the address.'),
    'to-msag.esn': must('An ESN in the answer is that of the address.'),
    'to-msag.falls-back': must('Where the data has no MSAG form of a street, the civic one is used.'),
    'to-msag.right-record': must('The answer is for the very address that was given, not for one like it.'),
    'to-msag.pidf-lo': must(
      'The address is read from a device, a person or a compound location too, under any prefixes.',
      { source: 'RFC 5491, 3; RFC 3863, 4.2.1' },
    ),
    'to-msag.first-location': inferred('Of several locations the first is converted, as in geocoding.'),
    'to-msag.unknown-number': inferred('A number that no address point or range of its street holds gets 468.'),
    'to-msag.ranges': may('A number that is only in the range of a centre line is converted.'),
    'to-msag.geodetic': may('A geodetic location is converted to an address at that place.'),
  }),

  ...section('4.4 MSAGtoPIDFLO', {
    'to-pidf-lo.valid': must('The answer is a valid PIDF-LO with a civic address.', {
      source: 'RFC 4119, 2.2; RFC 5139, 3 and 4',
    }),
    'to-pidf-lo.address': must('The civic address is the one in the GIS layers, not its MSAG spelling.'),
    'to-pidf-lo.right-record': must('The answer is for the very MSAG address that was given, not for one like it.'),
    'to-pidf-lo.xml': must('The MSAG address is read as XML, however that is written.', { source: 'XML 1.0' }),
    'to-pidf-lo.unknown-number': inferred('An MSAG number that its street does not have gets 468.'),
    'round-trip.stable': inferred("The service's own PIDF-LO converts back to the same MSAG address."),
  }),

  ...section('4.4 MSAG Street Number Exception layer', {
    'exceptions.to-msag': must('An address with an exception gets the number and suffix of that exception.', exception),
    'exceptions.to-pidf-lo': must("An exception's MSAG number converts to the civic number of its address.", exception),
    'exceptions.only-its-own': must('An exception changes no other address on its street.', exception),
  }),

  ...section('4.4 Provisioning', {
    'provisioning.insert': must('An address that is added to the master data is converted within the deadline.'),
    'provisioning.update': must('A change to the MSAG data of an address shows within the deadline.'),
    'provisioning.delete': must('A street that is deleted stops being converted within the deadline.'),
    'provisioning.first-si': must('The service takes its data through the first Spatial Interface.', {
      unreachable:
        'Which interface fed a service cannot be seen from its answers. The suite nena-si1 judges the feed itself.',
    }),
    'provisioning.si-v2': may('The service may be a client of SIv2.', {
      unreachable: 'It is then a client of the SI: see the suite nena-si-client.',
    }),
    'provisioning.msag-table': must(
      'The service holds every field of each MSAG record, linked to its streets and address points.',
      {
        unreachable:
          'The table is not defined, and no operation returns it. The to-msag checks judge the fields that an answer shows.',
      },
    ),
  }),

  ...conversionRequirements,
};
