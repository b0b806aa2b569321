import { writePidfLo, type Civic } from '../../formats/pidf-lo/index.js';
import { DEFAULT_MAX_RESPONSE_BYTES } from '../harness/target.js';
import { xmlExcess } from '../harness/transport/density.js';
import { expect, fail, type Reply } from '../harness/index.js';
import { civicIn, ConversionClient, textIn, type Operation } from '../common/nena/conversion.js';
import { Msag } from './msag.js';

export const TO_MSAG: Operation = { name: 'PidfloToMsag', member: 'msagAddress' };
export const TO_PIDF_LO: Operation = { name: 'MsagToPidfLo', member: 'pidfLoAddress' };

export const pidfLoOf = (civic: Civic): string => writePidfLo({ locations: [{ civic }] });

export function msagIn(reply: Reply): Msag {
  expect(reply, TO_MSAG.name).toHaveStatus(200);
  const text = textIn(reply, TO_MSAG.member).trim();
  const excess = xmlExcess(Buffer.from(text), DEFAULT_MAX_RESPONSE_BYTES);
  return excess ? fail(`${TO_MSAG.member} ${excess}`, reply) : new Msag(text);
}

export class MsagClient extends ConversionClient {
  /** Takes a civic address or a whole PIDF-LO. */
  async toMsag(location: Civic | string): Promise<Msag> {
    return msagIn(await this.send(TO_MSAG, typeof location === 'string' ? location : pidfLoOf(location)));
  }

  async toCivic(msag: string): Promise<Civic> {
    return civicIn(await this.convert(TO_PIDF_LO, msag));
  }
}
