/** Ways to change the conversion service, for its faults and dialects. */
import type { MsagAddress } from '../../../formats/nena/msag.js';
import type { Civic } from '../../../formats/pidf-lo/index.js';
import { defineVariants } from '../../host/variant.js';
import type { Alteration, PartsOf } from '../../host/parts.js';
import { MsagWire } from './reference/operations.js';
import { ToMsag, type Place } from './reference/to-msag.js';
import { ToPidfLo } from './reference/to-pidf-lo.js';

const CLASSES = [MsagWire, ToMsag, ToPidfLo] as const;

export type Alter = Alteration<PartsOf<typeof CLASSES>>;

export const { fault, dialect } = defineVariants('nena-mcs', CLASSES, 'mcs-');

/** Changes how the MSAG spells a place, in both directions. */
export const onMsag =
  (edit: (own: MsagAddress, place: Place) => MsagAddress): Alter =>
  (reference) => ({
    msagOf(place) {
      const own = reference.msagOf(place);
      return { ...own, ...edit(own, place) };
    },
  });

/** Changes the civic address that is answered. */
export const onCivic =
  (edit: (civic: Civic, own: MsagAddress) => Civic): Alter =>
  (reference) => ({
    civicOf(place) {
      const civic = reference.civicOf(place);
      return { ...civic, ...edit(civic, reference.msagOf(place)) };
    },
  });

export const onPidfLo =
  (edit: (document: string) => string): Alter =>
  (reference) => ({ writePidfLo: (civic) => edit(reference.writePidfLo(civic)) });
