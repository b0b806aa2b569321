/** The two operations, each from one XML document to another. */
import type { MsagAddress } from '../../../../formats/nena/msag.js';
import type { Civic } from '../../../../formats/pidf-lo/index.js';
import { decline, Wire, type Referrals } from '../../core/conversion/index.js';
import type { ToMsag } from './to-msag.js';
import type { ToPidfLo } from './to-pidf-lo.js';

function areaOf({ country, stateProvince, countyName, msagCommunity, postalZipCode }: MsagAddress): Civic {
  return { country, A1: stateProvince, A2: countyName, A3: msagCommunity, PC: postalZipCode };
}

export class MsagWire extends Wire {}

export class MsagOperations {
  constructor(
    private readonly toMsag: ToMsag,
    private readonly toPidfLo: ToPidfLo,
    private readonly referrals: Referrals,
  ) {}

  pidfLoToMsag(document: string): string {
    const { toMsag } = this;
    const { civic, shape } = toMsag.locationIn(document);
    const place = civic ? (toMsag.pointAt(civic) ?? toMsag.roadAt(civic)) : shape && toMsag.pointNear(shape);
    if (place) return toMsag.writeMsag(toMsag.msagOf(place));
    return this.referrals.notFound(
      civic ? { civic } : { shape },
      'No one address point or centre line is at that location.',
    );
  }

  msagToPidfLo(document: string): string {
    const asked = this.toPidfLo.readMsag(document);
    const civic = this.toPidfLo.civicFor(asked);
    if (civic === 'ambiguous')
      return decline('not-found', 'Several addresses fit. Give the whole street and community.');
    if (civic) return this.toPidfLo.writePidfLo(civic);
    return this.referrals.notFound({ civic: areaOf(asked) }, 'No address point or centre line has that MSAG address.');
  }
}
