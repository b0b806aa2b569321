import { MSAG_FIELDS, type MsagAddress } from '../../../../formats/nena/msag.js';
import { writePidfLo, type Civic } from '../../../../formats/pidf-lo/index.js';
import { element, leaf, parseXml, toXml } from '../../../../formats/xml/index.js';
import { withChoices } from '../../../host/variant.js';
import { decline, forgiving } from '../../core/conversion/index.js';
import { dialect, onCivic, onMsag } from '../alterations.js';

const inCapitals = (civic: Civic): Civic =>
  Object.fromEntries(Object.entries(civic).map(([name, value]) => [name, value?.toUpperCase()]));

const dialects = [
  dialect('msag-form-is-attributes', 'The MSAG fields are attributes, in no namespace.', () => ({
    writeMsag: (address) => toXml(element('MSAGRecord', { version: '4.0' }, element('Address', address))),
    readMsag(document): MsagAddress {
      const address = parseXml(document).first('Address') ?? decline('malformed', 'There is no Address.');
      return Object.fromEntries(MSAG_FIELDS.map((field) => [field, address.attribute(field)]));
    },
  })),
  dialect('msag-form-is-tagged', 'The MSAG fields are nested, have other names, and are there when empty.', () => ({
    writeMsag(address) {
      const fields = MSAG_FIELDS.map((field, place) => leaf(`m:F${place}`, ` ${address[field] ?? ''} `));
      return toXml(element('m:Exchange', { 'xmlns:m': 'urn:example:msag' }, element('m:Record', {}, fields)));
    },
    readMsag(document): MsagAddress {
      const root = parseXml(document);
      return Object.fromEntries(MSAG_FIELDS.map((field, place) => [field, root.textOf(`//*:F${place}`) || undefined]));
    },
  })),
  dialect(
    'numbers-are-padded',
    'House numbers and ESNs have leading zeros.',
    onMsag(({ houseNum, esn }) => ({ houseNum: houseNum?.padStart(8, '0'), esn: esn?.padStart(5, '0') })),
  ),
  dialect(
    'msag-is-minimal',
    'The MSAG address has no ESN, county or postal fields.',
    onMsag(() => ({ esn: undefined, countyName: undefined, postalCommunity: undefined, postalZipCode: undefined })),
  ),
  dialect('points-only', 'Only address points are converted, and only from a civic address.', () => ({
    roadAt: () => undefined,
    roadsLike: () => [],
    pointNear: () => decline('unsuitable', 'Send a civic address.'),
  })),
  dialect('forgives-misspellings', 'An unknown street is taken for one with a similar name.', (reference) => ({
    pointAt: forgiving(reference.pointAt),
  })),
  dialect('civic-is-in-capitals', 'The civic address is in capitals.', onCivic(inCapitals)),
  dialect(
    'civic-is-minimal',
    'The civic address has no postal elements and no part of a building.',
    onCivic(() => ({ PC: undefined, PCN: undefined, FLR: undefined, UNIT_VALUE: undefined, UNIT_PRETYPE: undefined })),
  ),
  dialect('civic-is-in-a-device', 'The location is that of a device, and has a method.', () => ({
    writePidfLo: (civic) => writePidfLo({ locations: [{ holder: 'device', civic, method: 'Derived' }] }),
  })),
];

export const mcsDialects = withChoices(dialects, { 'msag form': /^mcs-msag-form-/ });
