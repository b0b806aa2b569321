import type { MockContext, MockDefinition, Service } from '../host/definition.js';
import { About } from './reference/about.js';
import { Catalogue } from './reference/catalogue.js';
import { CONSUMERS, Consumers } from './reference/consumers.js';
import { Filters } from './reference/filters.js';
import { Getting } from './reference/getting.js';
import { LifeCycle } from './reference/life-cycle.js';
import { readSubmission, Loading } from './reference/loading.js';
import { Matching } from './reference/matching.js';
import { Messages } from './reference/messages.js';
import { PLACES } from './reference/places.js';
import { Polling } from './reference/polling.js';
import { Publishing } from './reference/publishing.js';
import { Queues } from './reference/queues.js';
import { Routing } from './reference/routes.js';
import { Sessions } from './reference/sessions.js';
import { Signing } from './reference/signing.js';
import { Subscribing } from './reference/subscribing.js';
import { Subscriptions } from './reference/subscriptions.js';
import { FORMAT } from './reference/tables.js';
import { Time } from './reference/time.js';
import { Uploading } from './reference/uploading.js';
import { WaitingRoom } from './reference/waiting-room.js';

function target(signing: Signing, url?: string): Record<string, unknown> {
  const { certFile, crlFile } = signing.identity();
  const identity = ({ secret }: { secret: string }): object => ({ headers: { Authorization: `Bearer ${secret}` } });
  return {
    ...(url && { url }),
    ...identity(CONSUMERS.main),
    accounts: { second: identity(CONSUMERS.second) },
    options: {
      geometryEncoding: 'gml',
      periodEncoding: 'iso8601',
      locode: PLACES[0],
      descriptionPath: 'description/',
      signature: { key: certFile, covers: signing.signatureCovers() },
      crl: crlFile,
    },
  };
}

function open(context: MockContext): Service {
  const { store, clock, parts } = context;
  const room = new WaitingRoom(store);
  clock.onMove(() => room.wakeAll());

  const time = parts.add(new Time(clock));
  const consumers = parts.add(new Consumers());
  const signing = parts.add(new Signing(context));
  const messages = parts.add(new Messages(time, signing));
  const sessions = parts.add(new Sessions(context, room, time, consumers));
  const lifeCycle = parts.add(new LifeCycle(time));
  const catalogue = parts.add(new Catalogue(context, time, lifeCycle));
  const filters = parts.add(new Filters(context));
  const matching = parts.add(new Matching(lifeCycle, catalogue));
  const getting = parts.add(new Getting(messages, sessions, lifeCycle, catalogue, filters, matching));
  const queues = parts.add(new Queues(context, time, messages, sessions));
  const subscriptions = parts.add(new Subscriptions(context, time, sessions, lifeCycle, catalogue, queues));
  const uploading = parts.add(new Uploading(signing, lifeCycle, matching, getting, queues, subscriptions));
  const publishing = parts.add(new Publishing(time, lifeCycle, catalogue, uploading));
  const loading = parts.add(new Loading(context, time, publishing));
  const polling = parts.add(new Polling(context, room, time, messages, sessions, queues, subscriptions));
  const subscribing = parts.add(
    new Subscribing(context, messages, sessions, catalogue, filters, matching, subscriptions, polling),
  );
  const about = parts.add(new About(context, messages, sessions));
  const routing = parts.add(new Routing(context, consumers, sessions, getting, polling, subscribing, about));

  return {
    serve: (request) => routing.serve(request),
    serveCleartext: (request) => routing.serveCleartext(request),
    prepare: () => signing.publishIdentity(),
    clear() {
      store.transaction(() => ['sessions', 'entries'].forEach((table) => store.run(`DELETE FROM ${table}`)));
      catalogue.reload();
      room.wakeAll();
    },
    loadSamples: () => catalogue.change(() => loading.loadSamples()),
    load: (paths) => catalogue.change(() => loading.loadFiles(paths)),
    actions: {
      publish(file) {
        const submission = readSubmission(file, context.schemas);
        catalogue.change(() => publishing.publish(submission));
      },
    },
    overview: async () => (await import('./overview.js')).overview(catalogue, lifeCycle),
    targets: (url) => ({ s124: target(signing, url && routing.publicUrl(url)) }),
    close: () => room.empty(),
  };
}

export const s124: MockDefinition = {
  name: 's124',
  title: 'S-124 navigational warning service',
  profiles: ['rest'],
  format: FORMAT,
  readsXml: true,
  variants: async () => (await import('./variants.js')).variants,
  open,
};
