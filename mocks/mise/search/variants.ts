import { RECORDSET_EDITION } from '../../../formats/mise/profiles.js';
import type { Variant } from '../../host/variant.js';
import { recordsetDialects } from './dialects/recordset.js';
import { replyDialects } from './dialects/replies.js';
import { searchingDialects } from './dialects/searching.js';
import { accessFaults } from './faults/access.js';
import { feedFaults } from './faults/feed.js';
import { parameterFaults } from './faults/parameters.js';
import { positionFaults } from './faults/positions.js';
import { recordsetFaults } from './faults/recordset.js';
import { retrieveFaults } from './faults/retrieve.js';
import { scopeFaults } from './faults/scope.js';
import { timeAndPlaceFaults } from './faults/time-and-place.js';
import { transferFaults } from './faults/transfer.js';

const ofRecordsetEdition = [...recordsetFaults, ...positionFaults, ...recordsetDialects].map((variant) => ({
  ...variant,
  profiles: RECORDSET_EDITION,
}));

export const searchVariants: Variant[] = [
  accessFaults,
  scopeFaults,
  feedFaults,
  parameterFaults,
  timeAndPlaceFaults,
  transferFaults,
  retrieveFaults,
  searchingDialects,
  replyDialects,
  ofRecordsetEdition,
].flat();
