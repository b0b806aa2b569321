import { RECORDSET_EDITION } from '../../../formats/mise/profiles.js';
import type { MiseVariant } from '../core/alterations.js';
import { recordsetDialects } from './dialects/recordset.js';
import { positionFaults } from './faults/positions.js';
import { searchFaults } from './faults/recordset.js';

const ofThisEdition = [...searchFaults, ...positionFaults, ...recordsetDialects];

export const recordsetVariants: MiseVariant[] = ofThisEdition.map((variant) => ({
  ...variant,
  profiles: RECORDSET_EDITION,
}));
