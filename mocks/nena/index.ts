import { join } from 'node:path';
import { defineMock, type HookFile, type MockContext, type MockDefinition, type Service } from '../host/definition.js';
import { loadEach } from '../host/loading.js';
import { access } from './si/reference/access.js';
import { committing } from './si/reference/committing.js';
import { Dispatcher } from './si/reference/dispatcher.js';
import { exporting } from './si/reference/exporting.js';
import { FileCache } from './si/reference/file-cache.js';
import { history } from './si/reference/history.js';
import { credentialsOf, issueIdentities, targetOf } from './core/identities.js';
import { UPLOAD_EXTENSIONS, type Purpose } from './core/ingress/index.js';
import { Authentication } from './core/authentication.js';
import { Outbound } from './core/outbound.js';
import { Ledger } from './core/ledger.js';
import { ingest, loadCounty } from './core/loading.js';
import { notifying } from './si/reference/notifying.js';
import { offers } from './si/reference/offers.js';
import { packaging } from './si/reference/packaging.js';
import { parameters } from './si/reference/parameters.js';
import type { Parts } from './parts.js';
import { routing } from './si/reference/routes.js';
import { sending } from './si/reference/sending.js';
import { openServices, partsOf, targetsOf } from './services.js';
import { subscribing } from './si/reference/subscribing.js';
import { FORMAT } from './core/tables.js';

async function open(context: MockContext, live: Parts): Promise<Service<Parts>> {
  const { store, clock, folder, profile } = context;
  const identities = await issueIdentities(context);
  const authentication = context.parts.add(new Authentication(context));
  const outbound = context.parts.add(new Outbound(context, identities));
  const ledger = new Ledger(store);
  const files = new FileCache(join(folder, 'nena-exports'));
  const dispatcher = new Dispatcher(live, store);
  const services = openServices({ context, live, ledger, atlas: ledger.atlas, identities, authentication, outbound });
  let pca: string;

  clock.onMove(() => {
    ledger.dateNoLaterThan(clock.now());
    dispatcher.wake();
  });

  function take(file: HookFile | { path: string }, purpose: Purpose, notes?: string[]): number {
    let changed: number;
    try {
      changed = ingest(context, ledger, file, purpose, notes);
    } catch (error) {
      for (const service of services) service.refused?.(error);
      throw error;
    }
    dispatcher.wake();
    for (const service of services) service.committed?.();
    return changed;
  }

  async function stop(): Promise<void> {
    const stopping = [dispatcher.stop(), files.close(), ...services.map(async (service) => service.stop?.())];
    outbound.abortPosts();
    await Promise.all(stopping);
  }

  /** Nothing that was begun under other variants, or with other data, carries on. */
  async function restart(meanwhile?: () => void): Promise<void> {
    await stop();
    meanwhile?.();
    await files.reset();
    dispatcher.start();
    for (const service of services) await service.start?.();
  }

  return {
    reference: () => ({
      pcaFile: (authorityFile) => Promise.resolve(authorityFile),
      samplesHaveGap: () => profile === 'prose',
      ...partsOf(services),
      ...routing(context, live, services),
      ...access(authentication),
      ...parameters(live),
      ...offers(context, live),
      ...history(context, live, ledger),
      ...subscribing(context, live, ledger),
      ...committing(context, live),
      ...exporting(context, live),
      ...packaging(live, ledger, files),
      ...sending(context, live),
      ...notifying(context, live, identities, outbound),
    }),
    async prepare() {
      pca = await live.pcaFile(identities.authority.certFile);
      await restart();
    },
    clear: () =>
      restart(() => {
        store.run('DELETE FROM subscribers');
        for (const service of services) service.clear?.();
        ledger.clear();
      }),
    loadSamples: () =>
      store.transaction(() => {
        loadCounty(context, ledger, live.samplesHaveGap());
        for (const service of services) service.loadSamples?.();
      }),
    load: (paths) => loadEach(paths, UPLOAD_EXTENSIONS, (path, notes) => take({ path }, 'publish', notes)),
    actions: {
      ...Object.fromEntries(services.flatMap((service) => Object.entries(service.actions ?? {}))),
      publish: (file, notes) => void take(file, 'publish', notes),
      delete: (file, notes) => void take(file, 'delete', notes),
    },
    overview: async (most) => (await import('./core/overview.js')).overview(store, ledger, most),
    targets: (url = '') => ({
      'nena-si': targetOf(identities, profile, pca, live.markerSettings()),
      ...targetsOf(services, url, credentialsOf(identities)),
    }),
    listenForSip: services.find((service) => service.listenForSip)?.listenForSip,
    close: stop,
  };
}

export const nena: MockDefinition = defineMock<Parts>({
  name: 'nena',
  title: 'NENA Spatial Interface server',
  profiles: ['prose', 'openapi'],
  format: FORMAT,
  asksForClientCertificate: true,
  loadsToDisk: true,
  variants: async () => (await import('./variants.js')).variants,
  open,
});
