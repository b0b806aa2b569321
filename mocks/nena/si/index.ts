/** Version 2 of the Spatial Interface. It answers at the mock's root. */
import { join } from 'node:path';
import { credentialsOf, filesOf } from '../core/identities.js';
import type { RootService, Surroundings } from '../core/service.js';
import { Access } from './reference/access.js';
import { Committing } from './reference/committing.js';
import { Dispatcher } from './reference/dispatcher.js';
import { Exporting } from './reference/exporting.js';
import { FileCache } from './reference/file-cache.js';
import { History } from './reference/history.js';
import { Notifying } from './reference/notifying.js';
import { Offers } from './reference/offers.js';
import { Packaging } from './reference/packaging.js';
import { Parameters } from './reference/parameters.js';
import { Replies } from './reference/replies.js';
import { Routes } from './reference/routes.js';
import { Sending } from './reference/sending.js';
import { Subscribing } from './reference/subscribing.js';

export function spatialInterface({
  context,
  ledger,
  identities,
  outbound,
  transactionIds: ids,
}: Surroundings): RootService {
  const { parts, store, clock, folder, profile } = context;
  const files = new FileCache(join(folder, 'nena-exports'));
  const access = parts.add(new Access());
  const replies = parts.add(new Replies());
  const parameters = parts.add(new Parameters(replies));
  const offers = parts.add(new Offers(context, parameters, replies));
  const history = parts.add(new History(context, ledger, ids, parameters));
  const subscribing = parts.add(new Subscribing(context, ledger, outbound, parameters, replies));
  const committing = parts.add(new Committing(context, history, parameters, subscribing));
  const packaging = parts.add(new Packaging(ledger, ids, files));
  const sending = parts.add(new Sending(context));
  const exporting = parts.add(new Exporting(context, history, offers, packaging, parameters, replies, sending));
  const notifying = parts.add(new Notifying(context, identities, ids, outbound, history));
  const routes = parts.add(new Routes(context, access, { offers, history, subscribing, committing, exporting }));
  const dispatcher = new Dispatcher(store, subscribing, notifying, outbound);
  let pca: string;
  clock.onMove(() => dispatcher.wake());

  return {
    serve: (call) => routes.route(call),
    failure: (error) => replies.failure(error),
    samplesHaveGap: () => history.samplesHaveGap(),
    target() {
      const { clients, hmacSecret } = identities;
      const common = { profile, ...credentialsOf(identities) };
      const options = { ...packaging.markerSettings(), hmac: { secret: hmacSecret } };
      if (!clients) return { ...common, options };
      const accounts = { restricted: { tls: filesOf(clients.restricted) }, expired: { tls: filesOf(clients.expired) } };
      return { ...common, accounts, options: { pca, ...options } };
    },
    async start() {
      pca = await access.pcaFile(identities.authority.certFile);
      await files.reset();
      dispatcher.start();
    },
    stop: async () => void (await Promise.all([dispatcher.stop(), files.close()])),
    clear: () => void store.run('DELETE FROM subscribers'),
    committed: () => dispatcher.wake(),
  };
}
