/** Faults that the plainest check of their requirement would not see. */
import { MISE } from '../../../../formats/mise/namespaces.js';
import type { Variant } from '../../../host/variant.js';
import { positSearchServesExpired } from '../../core/alterations.js';
import { instantIn } from '../../core/record.js';
import { fault, type Alter } from '../alterations.js';

const UPDATE_DELAY_MS = 150;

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

export const nearMissFaults: Variant[] = [
  fault(
    'posit-search-serves-expired',
    'expiry.past-date',
    'An expired record is gone from search and retrieve, but not from positSearch.',
    positSearchServesExpired,
  ),
  fault(
    'queued-update-takes-expiry',
    'update.takes-only-positions',
    `Updates are applied ${UPDATE_DELAY_MS} ms late, with their expiry date.`,
    queuedUpdateTakesExpiry,
  ),
];
