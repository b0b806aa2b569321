import { InputError } from '../../../../formats/errors.js';
import { MSAG_FIELDS, type MsagField } from '../../../../formats/nena/msag.js';
import type { Civic, CivicName } from '../../../../formats/pidf-lo/index.js';
import type { Variant } from '../../../host/variant.js';
import { decline, locationsIn } from '../../core/conversion/index.js';
import { fault, onCivic, onMsag, onPidfLo, type Alter } from '../alterations.js';
import type { Place } from '../reference/to-msag.js';

const refusing =
  (cannotRead: (document: string) => boolean): Alter =>
  (reference) => ({
    locationIn: (document) =>
      cannotRead(document) ? decline('malformed', 'No address.') : reference.locationIn(document),
  });

/** Looks up an address as if it had the first of these values that finds one. */
const confusing =
  (name: CivicName, ...values: (string | undefined)[]): Alter =>
  (reference) => ({
    pointAt: (civic) =>
      [...values, civic[name]].map((value) => reference.pointAt({ ...civic, [name]: value })).find(Boolean),
  });

const overlooking =
  (field: MsagField): Alter =>
  (reference) => ({
    pointsLike: (asked) =>
      reference
        .pointsLike(asked)
        .filter((place) => {
          const own = reference.msagOf(place);
          return reference.fits({ ...asked, [field]: own[field] }, own);
        })
        .slice(0, 1),
    fits: (asked, own) => reference.fits({ ...asked, [field]: own[field] }, own),
  });

/** `choose` picks between what a lookup gave the first time, and what it gives now. */
const remembering =
  (choose: (first: Place, now: Place | undefined) => Place | undefined): Alter =>
  (reference) => {
    const seen = new Map<string, Place>();
    return {
      pointAt(civic) {
        const [key, now] = [JSON.stringify(civic), reference.pointAt(civic)];
        const first = seen.get(key) ?? now;
        if (first) seen.set(key, first);
        return first && choose(first, now);
      },
    };
  };

const isPlanted = ({ feature }: Place): boolean => String(feature.properties.NGUID).includes('plb-');
const ascii = (text?: string): string | undefined => text?.replace(/[^ -~]/g, '?');
const nextDoor = (civic: Civic): Civic => ({ ...civic, HNO: String(Number(civic.HNO) + 2) });

// prettier-ignore
export const mcsFaults: Variant[] = [
  fault('msag-is-a-line', 'to-msag.xml', 'The MSAG address is one line of text.', () => ({
    writeMsag: (address) => MSAG_FIELDS.map((field) => address[field]).join(','),
    readMsag(line) {
      const values = line.split(',');
      if (values.length !== MSAG_FIELDS.length) throw new InputError('That is not an MSAG line.');
      return Object.fromEntries(MSAG_FIELDS.map((field, place) => [field, values[place] || undefined]));
    },
  })),
  fault('msag-is-unescaped', 'to-msag.xml', 'An ampersand in a name is written as it is.', (reference) => ({
    writeMsag: (address) => reference.writeMsag(address).replaceAll('&amp;', '&'),
  })),
  fault('msag-is-the-input', 'to-msag.xml', 'The answer is a PIDF-LO with the MSAG values in it.', (reference) => ({
    writeMsag: ({ houseNum, streetName }) => reference.writePidfLo({ HNO: houseNum, RD: streetName }),
  })),
  fault('number-is-the-block', 'to-msag.number', 'The house number is the low end of its MSAG range.',
    onMsag(({ houseNum }) => ({ houseNum: houseNum?.replace(/\d\d$/, '00') }))),
  fault('suffix-is-dropped', 'to-msag.number', 'The number suffix is left out.',
    onMsag(() => ({ houseNumSuffix: undefined }))),
  fault('name-is-only-capitalised', 'to-msag.street', 'The street name is the civic one in capitals.',
    onMsag((_, { civic }) => ({ streetName: civic.RD?.toUpperCase() }))),
  fault('type-is-spelt-out', 'to-msag.street', 'The street type is the civic one.',
    onMsag((_, { civic }) => ({ streetSuffix: civic.STS?.toUpperCase() }))),
  fault('post-direction-is-dropped', 'to-msag.street', 'The direction after the name is left out.',
    onMsag(() => ({ postDirectional: undefined }))),
  fault('community-is-postal', 'to-msag.community', 'The postal community stands for the MSAG community.',
    onMsag((_, { civic }) => ({ msagCommunity: civic.PCN, postalCommunity: civic.PCN }))),
  fault('esn-is-fixed', 'to-msag.esn', 'Every address has the same ESN.', onMsag(() => ({ esn: '011' }))),
  fault('needs-legacy-name', 'to-msag.falls-back', 'With no legacy name, the street is left out.',
    onMsag((_, { feature }) => (feature.properties.LSt_Name ? {} : { streetName: undefined }))),
  fault('lookup-ignores-direction', 'to-msag.right-record', 'North and South are one street.', confusing('PRD', 'North')),
  fault('lookup-ignores-type', 'to-msag.right-record', 'A Street and an Avenue are one.', confusing('STS', 'Street')),
  fault('lookup-ignores-suffix', 'to-msag.right-record', '12 A is taken for 12.', confusing('HNS', undefined)),
  fault('reads-only-tuples', 'to-msag.pidf-lo', 'A location in a device or a person is not found.',
    refusing((document) => locationsIn(document)[0].holder !== 'tuple')),
  fault('reads-no-prefixes', 'to-msag.pidf-lo', 'Civic elements with a namespace prefix are not found.',
    refusing((document) => /<\w+:civicAddress/.test(document))),
  fault('compound-is-refused', 'to-msag.pidf-lo', 'An address that follows a shape is not found.',
    refusing((document) => locationsIn(document).some(({ civic, shape }) => civic && shape))),
  fault('converts-the-last', 'to-msag.first-location', 'Of several locations, the last is converted.', () => ({
    locationIn: (document) => locationsIn(document).at(-1) ?? {},
  })),
  fault('range-gives-next-door', 'to-msag.ranges', 'A number with no address point becomes the next one.',
    (reference) => ({ roadAt: (civic) => reference.roadAt(nextDoor(civic)) })),
  fault('shape-fails', 'to-msag.geodetic', 'A geodetic location gets 500.', (reference) => ({
    pointNear: () => decline('failure', 'No civic address.'),
    refusal: (refusal, location) =>
      refusal.reason === 'failure' ? new Response(null, { status: 500 }) : reference.refusal(refusal, location),
  })),
  fault('any-number-converts', 'to-msag.unknown-number', 'Any number on a known street is converted.', (reference) => ({
    roadAt(civic) {
      const road = reference.roadAt({ ...civic, HNO: civic.HNO?.slice(0, 3).replace(/^9/, '1') });
      return road && { ...road, civic };
    },
  })),
  fault('any-msag-number-converts', 'to-pidf-lo.unknown-number', 'Any MSAG number on a known street is converted.', (reference) => ({
    roadsLike: (asked) =>
      reference.roadsLike({ ...asked, houseNum: '101' }).map((road) => ({ ...road, civic: { ...road.civic, HNO: asked.houseNum } })),
  })),

  fault('pidf-lo-has-no-rules', 'to-pidf-lo.valid', 'The geopriv has no usage-rules.',
    onPidfLo((document) => document.replace('<gp:usage-rules/>', ''))),
  fault('pidf-lo-has-no-entity', 'to-pidf-lo.valid', 'The presence has no entity.',
    onPidfLo((document) => document.replace(/ entity="[^"]*"/, ''))),
  fault('pidf-lo-is-unescaped', 'to-pidf-lo.valid', 'An ampersand in a name is written as it is.',
    onPidfLo((document) => document.replaceAll('&amp;', '&'))),
  fault('civic-keeps-msag-type', 'to-pidf-lo.address', 'The street type keeps its MSAG abbreviation.',
    onCivic((_, { streetSuffix }) => ({ STS: streetSuffix }))),
  fault('civic-keeps-msag-community', 'to-pidf-lo.address', 'A3 is the MSAG community.',
    onCivic((_, { msagCommunity }) => ({ A3: msagCommunity }))),
  fault('pcn-is-the-msag-community', 'to-pidf-lo.address', 'PCN is the MSAG community.',
    onCivic((_, { msagCommunity }) => ({ PCN: msagCommunity }))),
  fault('civic-loses-accents', 'to-pidf-lo.address', 'Letters outside ASCII become question marks.',
    onCivic(({ RD }) => ({ RD: ascii(RD) }))),
  fault('civic-swaps-directions', 'to-pidf-lo.address', 'PRD and POD change places.',
    onCivic(({ PRD, POD }) => ({ PRD: POD, POD: PRD }))),
  fault('civic-has-no-state', 'to-pidf-lo.address', 'A1 is left out.', onCivic(() => ({ A1: undefined }))),
  fault('knows-only-its-answers', 'to-pidf-lo.address', 'Only an address that was converted to MSAG converts back.',
    (reference) => {
      const answered = new Set<string>();
      const keyOf = (address: object): string => Object.values(address).filter(Boolean).sort().join();
      return {
        writeMsag(address) {
          answered.add(keyOf(address));
          return reference.writeMsag(address);
        },
        fits: (asked, own) => answered.has(keyOf(own)) && reference.fits(asked, own),
      };
    }),
  fault('msag-ignores-community', 'to-pidf-lo.right-record', 'The MSAG community is not compared.', overlooking('msagCommunity')),
  fault('msag-ignores-direction', 'to-pidf-lo.right-record', 'N and S are one street.', overlooking('prefixDirectional')),
  fault('msag-ignores-suffix', 'to-pidf-lo.right-record', 'The number suffix is not compared.', overlooking('houseNumSuffix')),
  fault('msag-is-read-as-text', 'to-pidf-lo.xml', 'Character references in the MSAG address are not decoded.', (reference) => ({
    readMsag: (document) => reference.readMsag(document.replaceAll('&#', '&amp;#')),
  })),
  fault('msag-has-no-comments', 'to-pidf-lo.xml', 'An MSAG address with a comment is refused.', (reference) => ({
    readMsag(document) {
      if (document.includes('<!--')) throw new InputError('Unexpected node.');
      return reference.readMsag(document);
    },
  })),
  fault('own-answer-is-unknown', 'round-trip.stable', 'The PIDF-LO has the ESN as A4, and such an address is not found.',
    (reference, live) => ({
      ...onCivic((_, { esn }) => ({ A4: esn }))(reference, live),
      pointAt: (civic) => (civic.A4 ? decline('not-found', 'No such place.') : reference.pointAt(civic)),
    })),

  fault('exceptions-are-ignored', 'exceptions.to-msag', 'The exception layer is not read.', () => ({
    exception: () => undefined,
  })),
  fault('exception-keeps-civic-suffix', 'exceptions.to-msag', "An exception's suffix is not used.", (reference) => ({
    exception(place) {
      const exception = reference.exception(place);
      return exception && { ...exception, suffix: place.civic.HNS };
    },
  })),
  fault('exceptions-go-one-way', 'exceptions.to-pidf-lo', 'The MSAG number is copied into the PIDF-LO.',
    onCivic((_, { houseNum, houseNumSuffix }) => ({ HNO: houseNum, HNS: houseNumSuffix }))),
  fault('exception-covers-the-street', 'exceptions.only-its-own', 'An exception applies to a whole street.', (reference) => ({
    exception: (place) => reference.exception(place) ?? (place.civic.RD === 'Mill' ? { number: '17' } : undefined),
  })),

  fault('misses-inserts', 'provisioning.insert', 'Features added after the start are not seen.', (reference) => {
    const old = (place?: Place): Place | undefined => (place && !isPlanted(place) ? place : undefined);
    return { pointAt: (civic) => old(reference.pointAt(civic)), roadAt: (civic) => old(reference.roadAt(civic)) };
  }),
  fault('misses-updates', 'provisioning.update', 'An address keeps its first MSAG data.', remembering((first, now) => now && first)),
  fault('misses-deletions', 'provisioning.delete', 'A deleted address still converts.', remembering((first, now) => now ?? first)),
];
