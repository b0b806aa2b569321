/** The MSAG Conversion Service (section 4.4). */
import type { MsagAddress } from '../../../formats/nena/msag.js';
import type { Civic } from '../../../formats/pidf-lo/index.js';
import { ALDER_FALLS } from '../../../fixtures/nena/plan.js';
import { EXCEPTION_INDICATOR } from '../../../formats/nena/msag-exceptions.js';
import {
  decline,
  referenceWire,
  Referrals,
  REFERRED,
  serveConversion,
  UNSERVED,
  type Wire,
} from '../core/conversion/index.js';
import type { FedService, Surroundings } from '../core/service.js';
import { NumberExceptions, type NumberException } from './exceptions.js';
import { toMsag, type ToMsagParts } from './to-msag.js';
import { civicFor, toPidfLo, type ToPidfLoParts } from './to-pidf-lo.js';

export interface McsParts extends ToMsagParts, ToPidfLoParts {
  mcsWire: Wire;
}

const nguid = (layer: string, id: number): string => `urn:emergency:uid:gis:${layer}:${id}:${ALDER_FALLS.agency}`;

/** On Mill Street: 235 ½ has a letter, 349 its number from before a renumbering, and 458 a hyphen. */
const SAMPLES: NumberException[] = [
  { nguid: nguid(EXCEPTION_INDICATOR, 1), site: nguid('SSAP', 3), number: '235', suffix: 'A' },
  { nguid: nguid(EXCEPTION_INDICATOR, 2), site: nguid('SSAP', 5), number: '17' },
  { nguid: nguid(EXCEPTION_INDICATOR, 3), site: nguid('SSAP', 8), number: '4-58' },
];
const MOST_IN_TARGET = 100;

function inMsag({ HNO, RD, A3, A2, A1, country }: Civic): MsagAddress {
  return { houseNum: HNO, streetName: RD, msagCommunity: A3, countyName: A2, stateProvince: A1, country };
}

function areaOf({ country, stateProvince, countyName, msagCommunity, postalZipCode }: MsagAddress): Civic {
  return { country, A1: stateProvince, A2: countyName, A3: msagCommunity, PC: postalZipCode };
}

export function msagConversion({ context, live, atlas }: Surroundings): FedService<McsParts> {
  const exceptions = new NumberExceptions(context.store);
  const referrals = new Referrals('mcs', atlas, context.folder);

  function pidfLoToMsag(document: string): string {
    const { civic, shape } = live.mcsLocationIn(document);
    const place = civic ? (live.mcsPointAt(civic) ?? live.mcsRoadAt(civic)) : shape && live.mcsPointNear(shape);
    if (place) return live.mcsWriteMsag(live.mcsMsagOf(place));
    return referrals.notFound(
      civic ? { civic } : { shape },
      'No one address point or centre line is at that location.',
    );
  }

  function msagToPidfLo(document: string): string {
    const asked = live.mcsReadMsag(document);
    const civic = civicFor(live, asked);
    if (civic === 'ambiguous')
      return decline('not-found', 'Several addresses fit. Give the whole street and community.');
    if (civic) return live.mcsWritePidfLo(civic);
    return referrals.notFound({ civic: areaOf(asked) }, 'No address point or centre line has that MSAG address.');
  }

  return {
    folder: 'Mcs',
    parts: () => ({ mcsWire: referenceWire(), ...toMsag(live, atlas, exceptions), ...toPidfLo(atlas, exceptions) }),
    serve: (call) =>
      serveConversion(call, live.mcsWire, context.limits, {
        PidfloToMsag: { root: 'MsagData', member: 'msagAddress', convert: pidfLoToMsag },
        MsagToPidfLo: { root: 'PidfLoData', member: 'pidfLoAddress', convert: msagToPidfLo },
      }),
    target: () => ({
      suite: 'nena-mcs',
      options: {
        exceptions: exceptions.linked(MOST_IN_TARGET),
        ...(referrals.isSample && { referredAddress: REFERRED, referredMsag: live.mcsWriteMsag(inMsag(REFERRED)) }),
        unservedAddress: UNSERVED,
        unservedMsag: live.mcsWriteMsag(inMsag(UNSERVED)),
      },
    }),
    clear: () => exceptions.clear(),
    loadSamples: () => exceptions.put(SAMPLES),
  };
}
