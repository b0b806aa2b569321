/** The MSAG Conversion Service (section 4.4). */
import type { MsagAddress } from '../../../formats/nena/msag.js';
import type { Civic } from '../../../formats/pidf-lo/index.js';
import { ALDER_FALLS } from '../../../fixtures/nena/plan.js';
import { EXCEPTION_INDICATOR } from '../../../formats/nena/msag-exceptions.js';
import { Referrals, REFERRED, serveConversion, UNSERVED } from '../core/conversion/index.js';
import type { FedService, Surroundings } from '../core/service.js';
import { NumberExceptions, type NumberException } from '../core/msag/exceptions.js';
import { MsagOperations, MsagWire } from './reference/operations.js';
import { ToMsag } from './reference/to-msag.js';
import { ToPidfLo } from './reference/to-pidf-lo.js';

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

export function msagConversion({ context, atlas }: Surroundings): FedService {
  const exceptions = new NumberExceptions(context.store);
  const referrals = new Referrals('mcs', atlas, context.folder);
  const wire = context.parts.add(new MsagWire());
  const toMsag = context.parts.add(new ToMsag(atlas, exceptions));
  const toPidfLo = context.parts.add(new ToPidfLo(atlas, exceptions, toMsag));
  const service = new MsagOperations(toMsag, toPidfLo, referrals);

  return {
    folder: 'Mcs',
    serve: (call) =>
      serveConversion(call, wire, context.limits, {
        PidfloToMsag: { root: 'MsagData', member: 'msagAddress', convert: (text) => service.pidfLoToMsag(text) },
        MsagToPidfLo: { root: 'PidfLoData', member: 'pidfLoAddress', convert: (text) => service.msagToPidfLo(text) },
      }),
    target: () => ({
      suite: 'nena-mcs',
      options: {
        exceptions: exceptions.linked(MOST_IN_TARGET),
        ...(referrals.isSample && { referredAddress: REFERRED, referredMsag: toMsag.writeMsag(inMsag(REFERRED)) }),
        unservedAddress: UNSERVED,
        unservedMsag: toMsag.writeMsag(inMsag(UNSERVED)),
      },
    }),
    clear: () => exceptions.clear(),
    loadSamples: () => exceptions.put(SAMPLES),
  };
}
