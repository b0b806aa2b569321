import { defineMock, type MockContext, type MockDefinition, type Service } from '../host/definition.js';
import { about } from './reference/about.js';
import { catalogue, readHeld } from './reference/catalogue.js';
import { consumers, CONSUMERS } from './reference/consumers.js';
import { filters } from './reference/filters.js';
import { getting } from './reference/getting.js';
import { lifeCycle } from './reference/life-cycle.js';
import { loadFiles, loadSamples, readSubmission } from './reference/loading.js';
import { matching } from './reference/matching.js';
import { messages } from './reference/messages.js';
import type { Parts } from './parts.js';
import { PLACES } from './reference/places.js';
import { polling } from './reference/polling.js';
import { queues } from './reference/queues.js';
import { routing } from './reference/routes.js';
import { sessions } from './reference/sessions.js';
import { publishIdentity, signing, type Identity } from './reference/signing.js';
import { subscribing } from './reference/subscribing.js';
import { FORMAT } from './reference/tables.js';
import { uploading } from './reference/uploading.js';
import { WaitingRoom } from './reference/waiting-room.js';

function target(live: Parts, { certFile, crlFile }: Identity, url?: string): Record<string, unknown> {
  const identity = ({ secret }: { secret: string }): object => ({ headers: { Authorization: `Bearer ${secret}` } });
  return {
    ...(url && { url: live.publicUrl(url) }),
    ...identity(CONSUMERS.main),
    accounts: { second: identity(CONSUMERS.second) },
    options: {
      geometryEncoding: 'gml',
      periodEncoding: 'iso8601',
      locode: PLACES[0],
      descriptionPath: 'description/',
      signature: { key: certFile, covers: live.signatureCovers() },
      crl: crlFile,
    },
  };
}

function open(context: MockContext, live: Parts): Service<Parts> {
  const { store, clock } = context;
  const held = readHeld(context);
  const room = new WaitingRoom(store);
  let identity: Identity;
  clock.onMove(() => room.wakeAll());

  /** One transaction. If it fails, the copy in memory goes back with the store. */
  function change<T>(work: () => T): T {
    try {
      return store.transaction(() => {
        live.purge();
        return work();
      });
    } catch (error) {
      held.clear();
      for (const [id, entry] of readHeld(context)) held.set(id, entry);
      throw error;
    }
  }

  return {
    reference: () => ({
      now: () => clock.now(),
      settledTime: () => Math.min(live.now(), Date.now()),
      sampleEdition: () => '2.0',
      publicUrl: (url) => url,
      ...routing(context, live),
      ...consumers(),
      ...sessions(context, live),
      ...messages(live),
      ...signing(live, () => identity),
      ...catalogue(context, live, held),
      ...lifeCycle(live),
      ...filters(context, live),
      ...matching(live),
      ...getting(live),
      ...subscribing(context, live),
      ...uploading(live),
      ...queues(context, live),
      ...polling(context, live, room),
      ...about(context, live),
    }),
    async prepare() {
      identity = await publishIdentity(context, live);
    },
    clear() {
      store.transaction(() => ['sessions', 'entries'].forEach((table) => store.run(`DELETE FROM ${table}`)));
      held.clear();
      room.wakeAll();
    },
    loadSamples: () => change(() => loadSamples(live, live.sampleEdition())),
    load: (paths) => change(() => loadFiles(context, live, paths)),
    actions: {
      publish(file) {
        const submission = readSubmission(file, context.schemas);
        change(() => live.publish(submission));
      },
    },
    overview: async () => (await import('./overview.js')).overview(live),
    targets: (url) => ({ s124: target(live, identity, url) }),
    close: () => room.empty(),
  };
}

export const s124: MockDefinition = defineMock<Parts>({
  name: 's124',
  title: 'S-124 navigational warning service',
  profiles: ['rest'],
  format: FORMAT,
  readsXml: true,
  variants: async () => (await import('./variants.js')).variants,
  open,
});
