import type { HookFile, MockContext, MockDefinition, Service } from '../host/definition.js';
import { loadEach } from '../host/loading.js';
import { Authentication } from './core/authentication.js';
import { credentialsOf, issueIdentities } from './core/identities.js';
import { UPLOAD_EXTENSIONS, type Purpose } from './core/ingress/index.js';
import { Ledger } from './core/ledger.js';
import { ingest, loadCounty } from './core/loading.js';
import { Outbound } from './core/outbound.js';
import { Router } from './core/router.js';
import { TransactionIds } from './core/transaction-ids.js';
import { openServices, targetsOf } from './services.js';
import { spatialInterface } from './si/index.js';
import { FORMAT } from './tables.js';

async function open(context: MockContext): Promise<Service> {
  const { parts, store, clock } = context;
  const identities = await issueIdentities(context);
  const ledger = new Ledger(store);
  clock.onMove(() => ledger.dateNoLaterThan(clock.now()));
  const authentication = parts.add(new Authentication(context));
  const outbound = parts.add(new Outbound(context, identities));
  const transactionIds = parts.add(new TransactionIds());
  const surroundings = {
    context,
    ledger,
    atlas: ledger.atlas,
    identities,
    authentication,
    outbound,
    transactionIds,
  };
  const si = spatialInterface(surroundings);
  const services = openServices(surroundings);
  const all = [si, ...services];
  const router = parts.add(new Router(context, authentication, si, services));

  function take(file: HookFile | { path: string }, purpose: Purpose, notes?: string[]): number {
    let changed: number;
    try {
      changed = ingest(context, ledger, file, purpose, notes);
    } catch (error) {
      for (const service of services) service.refused?.(error);
      throw error;
    }
    for (const service of all) service.committed?.();
    return changed;
  }

  async function stop(): Promise<void> {
    const stopping = all.map(async (service) => service.stop?.());
    outbound.abortPosts();
    await Promise.all(stopping);
  }

  /** Nothing that was begun under other variants, or with other data, carries on. */
  async function restart(meanwhile?: () => void): Promise<void> {
    await stop();
    meanwhile?.();
    for (const service of all) await service.start?.();
  }

  return {
    serve: (request, connection) => router.serve(request, connection),
    serveCleartext: (request, connection) => router.serveCleartext(request, connection),
    prepare: () => restart(),
    clear: () =>
      restart(() => {
        for (const service of all) service.clear?.();
        ledger.clear();
      }),
    loadSamples: () =>
      store.transaction(() => {
        loadCounty(context, ledger, si.samplesHaveGap());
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
      'nena-si': si.target(),
      ...targetsOf(services, url, credentialsOf(identities)),
    }),
    listenForSip: services.find((service) => service.listenForSip)?.listenForSip,
    close: stop,
  };
}

export const nena: MockDefinition = {
  name: 'nena',
  title: 'NENA Spatial Interface server',
  profiles: ['prose', 'openapi'],
  format: FORMAT,
  asksForClientCertificate: true,
  loadsToDisk: true,
  variants: async () => (await import('./variants.js')).variants,
  open,
};
