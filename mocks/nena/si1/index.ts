/** The first Spatial Interface, of section 3.6: an Atom feed of the log that SIv2 serves. */
import { randomUUID } from 'node:crypto';
import type { FedService, Surroundings } from '../core/service.js';
import { Actions } from './reference/actions.js';
import { Documents } from './reference/documents.js';
import { Paging } from './reference/paging.js';
import { Routes } from './reference/routes.js';

const FEED_UUID = 'si1-feed';

export function replicationFeed({ context: { parts, store }, ledger, transactionIds }: Surroundings): FedService {
  let uuid = '';
  // Positions start again when the data is cleared, so the feed and its entries then get new ids.
  const renew = (): void => store.saveSetting(FEED_UUID, randomUUID());
  const actions = parts.add(new Actions());
  const documents = parts.add(new Documents(ledger, transactionIds, actions, () => uuid));
  const routes = parts.add(new Routes(parts.add(new Paging(ledger)), documents));
  return {
    folder: 'Si1',
    start() {
      if (!store.setting(FEED_UUID)) renew();
      uuid = store.setting(FEED_UUID) ?? '';
    },
    clear: renew,
    serve: (call) => routes.serve(call),
    target: () => ({ suite: 'nena-si1', options: { wholeHistory: true } }),
  };
}
