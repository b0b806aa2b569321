/** downstream/, cack/ and pack/: design 6.2, 6.3 and 7.1. */
import { propertyOf, PropertyType, textProperty, type Message } from '../../../formats/s124/message.js';
import { isoDateTime, parseInstant, SECOND } from '../../../formats/time.js';
import type { MockContext } from '../../host/definition.js';
import { status } from '../../host/responses.js';
import type { Messages } from './messages.js';
import { LIMITS, type Call, type Channel, type Session } from './model.js';
import type { Queues } from './queues.js';
import { Refusal } from './refusal.js';
import type { Sessions } from './sessions.js';
import type { Subscriptions } from './subscriptions.js';
import type { Time } from './time.js';
import type { WaitingRoom } from './waiting-room.js';

export class Polling {
  constructor(
    private readonly context: MockContext,
    private readonly room: WaitingRoom,
    private readonly time: Time,
    private readonly messages: Messages,
    private readonly sessions: Sessions,
    private readonly queues: Queues,
    private readonly subscriptions: Subscriptions,
  ) {}

  downstream(call: Call): Promise<Response> {
    return this.#poll(call, 'downstream');
  }

  cack(call: Call): Promise<Response> {
    return this.#poll(call, 'cack');
  }

  /** The text of the next message, which then counts as sent. */
  take(session: Session, channel: Channel): string | undefined {
    // A warning can end by its date alone, so this is the moment to look.
    if (channel === 'downstream') this.subscriptions.endObsolete(this.subscriptions.subscriptionsOf(session));
    const message = this.queues.peek(session.id, channel);
    if (message) this.queues.markSent(message);
    return message?.xml;
  }

  /** How long an empty poll is held open. */
  pollWaitMs({ headers }: Call): number {
    const seconds = /(?:^|,)\s*wait\s*=\s*"?(\d+)/i.exec(headers.get('prefer') ?? '')?.[1] ?? 0; // RFC 7240
    return Math.min(Number(seconds) * SECOND, LIMITS.longestPollMs);
  }

  nothingWaiting(_channel: Channel): Response {
    return status(204);
  }

  /** Queues the provider's acknowledgement of a consumer's message. */
  acknowledge(session: Session, { id = '' }: Message): void {
    this.queues.send([session.id], 'cack', {
      operation: 'sendACK',
      properties: [
        { type: PropertyType.Int, key: 'AcknowledgementType', value: '0' },
        textProperty('Reference', id),
        textProperty('Time', isoDateTime(this.time.now())),
      ],
    });
  }

  pack(call: Call): Response {
    const session = this.sessions.requiredSession(call);
    return this.messages.dispatch(call, {
      sendACK: (request) => {
        this.queues.settle(session.id, this.readAcknowledgement(request));
        return status(200);
      },
    });
  }

  /** The id of the message that a consumer acknowledges. */
  readAcknowledgement(request: Message): string {
    const value = (key: string): string => propertyOf(request, key)?.value ?? '';
    if (value('AcknowledgementType') !== '0') throw new Refusal('bad-parameter', 'AcknowledgementType must be 0.');
    if (parseInstant(value('Time')) === undefined) throw new Refusal('bad-parameter', 'Time must be in ISO 8601.');
    if (value('Reference') === '') throw new Refusal('bad-parameter', 'Reference must be the id of a message.');
    return value('Reference');
  }

  async #poll(call: Call, channel: Channel): Promise<Response> {
    const session = this.sessions.requiredSession(call);
    const take = (): string | undefined => this.take(session, channel);
    const takeWhileOpen = (): string | undefined => take() ?? void this.sessions.requiredSession(call);
    const waitMs = this.pollWaitMs(call);
    let xml = call.signal.aborted ? undefined : take();
    if (xml === undefined && waitMs > 0) {
      if (this.room.size >= this.context.limits.openPolls) {
        throw new Refusal(
          'too-many-polls',
          `The limit of ${this.context.limits.openPolls} waiting polls is reached. Ask again later.`,
        );
      }
      xml = await this.room.wait(session.id, waitMs, call.signal, takeWhileOpen);
    }
    return xml === undefined ? this.nothingWaiting(channel) : this.messages.respondWith(xml);
  }
}
