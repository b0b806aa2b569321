/** The SIP notifier for ElementState and GapOverlap. */
import { noSuchPath } from '../../host/breach.js';
import { CLIENT_NAMES, filesOf } from '../core/identities.js';
import type { FedService, Surroundings } from '../core/service.js';
import { Answering } from './reference/answering.js';
import { GapFinder } from './reference/gap-finder.js';
import { Identifying } from './reference/identifying.js';
import { Notifying } from './reference/notifying.js';
import { Schedule } from './reference/schedule.js';
import { Subscribing } from './reference/subscribing.js';
import { Subscriptions } from './reference/subscriptions.js';
import { Terms } from './reference/terms.js';
import { readState, Topics } from './reference/topics.js';
import { Transport } from './reference/transport.js';

export function sipEvents({ context, atlas, authentication, outbound, identities }: Surroundings): FedService {
  const { parts, clock, limits } = context;
  const { clients } = identities;
  const subscriptions = new Subscriptions();
  const gapFinder = parts.add(new GapFinder(atlas, clock));
  const topics = parts.add(new Topics(limits, gapFinder));
  const terms = parts.add(new Terms(limits));
  const identifying = parts.add(new Identifying(context, authentication));
  const subscribing = parts.add(new Subscribing(context, subscriptions, terms, identifying));
  const transport = parts.add(new Transport(context, outbound, (message, link) => answering.receive(message, link)));
  const notifying = parts.add(new Notifying(clock, subscriptions, topics, transport, () => schedule.wake()));
  const answering: Answering = parts.add(new Answering(clock, terms, subscribing, notifying, transport));
  const schedule: Schedule = new Schedule(clock, subscriptions, gapFinder, topics, notifying);
  clock.onMove(() => schedule.run());

  return {
    folder: 'Events',
    serve: () => noSuchPath(`The events are served by SIP${transport.uri ? `, at ${transport.uri}` : ''}.`),
    listenForSip: (options, journal) => transport.listen(options, journal),
    target: (root) => ({
      suite: 'nena-events',
      url: transport.uri ?? root,
      accounts: {
        restricted: clients ? { tls: filesOf(clients.restricted) } : { entityId: `sip:gis@${CLIENT_NAMES.restricted}` },
      },
      options: { threshold: limits.gapSquareMetres },
    }),
    actions: {
      state(file) {
        topics.setElementState(readState(file));
        schedule.run();
      },
    },
    committed: () => schedule.wake(),
    start: () => gapFinder.reset(),
    clear: () => topics.setElementState(),
    stop() {
      schedule.stop();
      transport.hangUp();
    },
  };
}
