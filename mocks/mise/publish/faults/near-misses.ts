/** Faults that the plainest check of their requirement would not see. */
import { MISE } from '../../../../formats/mise/namespaces.js';
import { matchedBy, publishFault, searchFault, type Alter, type MiseVariant } from '../../core/alterations.js';
import { instantIn } from '../../core/record.js';
import { where } from '../../core/tables.js';

const UPDATE_DELAY_MS = 150;

export const positSearchServesExpired: Alter = (reference) => {
  let overlooking = false;
  return {
    purgeExpired: () => undefined,
    unexpired: () => (overlooking ? where('TRUE') : reference.unexpired()),
    positSearch(call, caller) {
      overlooking = true;
      try {
        return reference.positSearch(call, caller);
      } finally {
        overlooking = false;
      }
    },
  };
};

const queuedUpdateTakesExpiry: Alter = (reference, live) => {
  const queue: { due: number; apply: () => void }[] = [];
  return {
    applyUpdate(record, update) {
      const apply = (): void => {
        if (!live.lookUp(record)) return;
        reference.applyUpdate(record, update);
        live.amend(record, { expires: instantIn(update.first('nc:DocumentExpirationDate', MISE)) });
      };
      queue.push({ due: performance.now() + UPDATE_DELAY_MS, apply });
      return [];
    },
    answer(call) {
      while (queue[0] && queue[0].due <= performance.now()) queue.shift()?.apply();
      return reference.answer(call);
    },
  };
};

export const nearMissFaults: MiseVariant[] = [
  searchFault(
    'eid-matches-by-prefix',
    'parameter.eid',
    'eid selects every provider whose entity id begins with it.',
    matchedBy('provider', ({ entityId }) => where('instr(entityId, ?) = 1', entityId)),
  ),
  publishFault(
    'posit-search-serves-expired',
    'expiry.past-date',
    'An expired record is gone from search and retrieve, but not from positSearch.',
    positSearchServesExpired,
  ),
  publishFault(
    'queued-update-takes-expiry',
    'update.takes-only-positions',
    `Updates are applied ${UPDATE_DELAY_MS} ms late, with their expiry date.`,
    queuedUpdateTakesExpiry,
  ),
];
