/** downstream/, cack/ and pack/: design 6.2, 6.3 and 7.1. */
import { propertyOf, PropertyType, textProperty, type Message } from '../../../formats/s124/message.js';
import { isoDateTime, parseInstant, SECOND } from '../../../formats/time.js';
import type { MockContext } from '../../host/definition.js';
import { status } from '../../host/responses.js';
import { dispatch } from './messages.js';
import { LIMITS, type Call, type Channel, type Session } from './model.js';
import type { Parts } from '../parts.js';
import { Refusal } from './refusal.js';
import type { WaitingRoom } from './waiting-room.js';

export interface PollingParts {
  downstream(call: Call): Promise<Response>;
  cack(call: Call): Promise<Response>;
  pack(call: Call): Response;
  /** The text of the next message, which then counts as sent. */
  take(session: Session, channel: Channel): string | undefined;
  /** How long an empty poll is held open. */
  patienceMs(call: Call): number;
  nothingWaiting(channel: Channel): Response;
  wake(session: string): void;
  /** Queues the provider's acknowledgement of a consumer's message. */
  acknowledge(session: Session, request: Message): void;
  /** The id of the message that a consumer acknowledges. */
  readAcknowledgement(request: Message): string;
}

export function polling({ limits }: MockContext, live: Parts, room: WaitingRoom): PollingParts {
  async function poll(call: Call, channel: Channel): Promise<Response> {
    const session = live.requiredSession(call);
    const take = (): string | undefined => live.take(session, channel);
    const takeWhileOpen = (): string | undefined => take() ?? void live.requiredSession(call);
    const patience = live.patienceMs(call);
    let xml = call.signal.aborted ? undefined : take();
    if (xml === undefined && patience > 0) {
      if (room.size >= limits.openPolls) {
        throw new Refusal(
          'too-many-polls',
          `The limit of ${limits.openPolls} waiting polls is reached. Ask again later.`,
        );
      }
      xml = await room.wait(session.id, patience, call.signal, takeWhileOpen);
    }
    return xml === undefined ? live.nothingWaiting(channel) : live.respondWith(xml);
  }

  return {
    downstream: (call) => poll(call, 'downstream'),
    cack: (call) => poll(call, 'cack'),

    take(session, channel) {
      // A warning can end by its date alone, so this is the moment to look.
      if (channel === 'downstream') live.endSpent(live.subscriptionsOf(session));
      const message = live.peek(session.id, channel);
      if (message) live.markSent(message);
      return message?.xml;
    },

    patienceMs({ headers }) {
      const seconds = /(?:^|,)\s*wait\s*=\s*"?(\d+)/i.exec(headers.get('prefer') ?? '')?.[1] ?? 0; // RFC 7240
      return Math.min(Number(seconds) * SECOND, LIMITS.longestPollMs);
    },

    nothingWaiting: () => status(204),
    wake: (session) => room.wake(session),

    acknowledge: (session, { id = '' }) =>
      live.send([session.id], 'cack', {
        operation: 'sendACK',
        properties: [
          { type: PropertyType.Int, key: 'AcknowledgementType', value: '0' },
          textProperty('Reference', id),
          textProperty('Time', isoDateTime(live.now())),
        ],
      }),

    pack(call) {
      const session = live.requiredSession(call);
      return dispatch(live, call, {
        sendACK(request) {
          live.settle(session.id, live.readAcknowledgement(request));
          return status(200);
        },
      });
    },

    readAcknowledgement(request) {
      const value = (key: string): string => propertyOf(request, key)?.value ?? '';
      if (value('AcknowledgementType') !== '0') throw new Refusal('bad-parameter', 'AcknowledgementType must be 0.');
      if (parseInstant(value('Time')) === undefined) throw new Refusal('bad-parameter', 'Time must be in ISO 8601.');
      if (value('Reference') === '') throw new Refusal('bad-parameter', 'Reference must be the id of a message.');
      return value('Reference');
    },
  };
}
