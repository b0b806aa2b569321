/** The SIP notifier for ElementState and GapOverlap. */
import { noSuchPath } from '../../host/breach.js';
import { CLIENT_NAMES, filesOf } from '../core/identities.js';
import type { FedService, Surroundings } from '../core/service.js';
import { sipAnswering, type SipAnsweringParts } from './reference/answering.js';
import type { ElementState } from './reference/model.js';
import { sipNotifying, type SipNotifyingParts } from './reference/notifying.js';
import { Schedule } from './reference/schedule.js';
import { sipSubscribing, type SipSubscribingParts } from './reference/subscribing.js';
import { Survey } from './reference/gap-finder.js';
import { Switchboard } from './reference/transport.js';
import { sipTerms, type SipTermsParts } from './reference/terms.js';
import { readState, topics, type TopicParts } from './reference/topics.js';

export type EventParts = SipAnsweringParts & SipTermsParts & SipSubscribingParts & SipNotifyingParts & TopicParts;

const NORMAL: ElementState = { state: 'Normal' };

export function sipEvents({ context, live, atlas, identities: { clients } }: Surroundings): FedService<EventParts> {
  const { clock, limits } = context;
  let state = NORMAL;
  let survey = new Survey(atlas, live);
  const switchboard = new Switchboard(context, live);
  const schedule = new Schedule(clock, live, () => survey.nextChange);
  clock.onMove(() => schedule.run());

  return {
    folder: 'Events',
    parts: () => ({
      ...sipAnswering(context, live, (request, answer) => switchboard.note(request, answer)),
      ...sipTerms(context, live),
      ...sipSubscribing(context, live, schedule.subscriptions),
      ...sipNotifying(live, schedule, switchboard),
      ...topics(context, live),
      elementState: () => state,
      gapFindings: () => survey.findings(clock.now()),
    }),
    serve: () => noSuchPath(`The events are served by SIP${switchboard.uri ? `, at ${switchboard.uri}` : ''}.`),
    listenForSip: (options, journal) => switchboard.listen(options, journal),
    target: (root) => ({
      suite: 'nena-events',
      url: switchboard.uri ?? root,
      accounts: {
        restricted: clients ? { tls: filesOf(clients.restricted) } : { entityId: `sip:gis@${CLIENT_NAMES.restricted}` },
      },
      options: { threshold: limits.gapSquareMetres },
    }),
    actions: {
      state(file) {
        state = readState(file);
        schedule.run();
      },
    },
    committed: () => schedule.wake(),
    start: () => void (survey = new Survey(atlas, live)),
    clear: () => void (state = NORMAL),
    stop() {
      schedule.stop();
      switchboard.hangUp();
    },
  };
}
