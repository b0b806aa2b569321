/** Other valid ways to keep sessions and to deliver. */
import { HOUR } from '../../../formats/time.js';
import type { Variant } from '../../host/variant.js';
import { status } from '../../host/responses.js';
import {
  delaysDelivery,
  dialect,
  onProperty,
  onReply,
  refusesWith,
  together,
  unlessRefused,
  type Alter,
} from '../alterations.js';
import { LIMITS, type Endpoint } from '../reference/model.js';
import { COOKIE } from '../reference/sessions.js';

const ROUTE_COOKIE = 'route=node-2';

/** Gives an endpoint's empty replies a message. */
const confirms = (endpoint: Endpoint, operation: string): Alter =>
  onReply(endpoint, (reply, call, live) => {
    if (reply.body) return reply;
    const { id, operation: asked = operation } = call.method === 'POST' ? live.readRequest(call) : {};
    const message = live.respondWith(live.compose({ id, operation: asked }));
    for (const cookie of reply.headers.getSetCookie()) message.headers.append('Set-Cookie', cookie);
    return message;
  });

const answersWith = (endpoint: Endpoint, code: number): Alter =>
  onReply(endpoint, (reply) => (reply.body ? reply : new Response(null, { status: code, headers: reply.headers })));

export const subscribingDialects: Variant[] = [
  dialect('long-polling', 'Holds an empty poll open until there is a message.', () => ({
    pollWaitMs: () => LIMITS.longestPollMs,
  })),
  dialect('long-polling-briefly', 'Holds an empty poll open for a quarter of a second.', () => ({
    pollWaitMs: () => 250,
  })),
  dialect('empty-poll-is-200', 'Answers an empty poll with 200 and no body.', () => ({
    nothingWaiting: () => status(200),
  })),
  dialect('empty-poll-is-a-message', 'Answers an empty poll with a message that holds nothing.', (_, live) => ({
    nothingWaiting: (channel) =>
      live.respondWith(live.compose({ operation: channel === 'cack' ? 'sendACK' : 'uploadData' })),
  })),
  dialect('empty-poll-is-404', 'Answers an empty poll with 404.', () => ({ nothingWaiting: () => status(404) })),
  dialect('empty-poll-is-304', 'Answers an empty poll with 304.', () => ({ nothingWaiting: () => status(304) })),
  dialect(
    'replay-on-subscribing',
    'Sends a new subscriber the matching warnings that are in force.',
    (reference, live) => ({
      notify(subscription, event) {
        reference.notify(subscription, event);
        if (event !== 'Created') return;
        const covered = live
          .entries()
          .filter((entry) => live.isInForce(entry) && live.isCovered(subscription, entry, []));
        for (const entry of covered) live.send([subscription.session], 'downstream', live.upload(entry));
      },
    }),
  ),
  dialect('copy-per-subscription', 'Sends a warning once for each subscription that covers it.', (reference, live) => ({
    send(sessions, channel, draft) {
      const first = [...new Set(sessions)];
      reference.send(first, channel, draft);
      const again = sessions.filter((session, index) => sessions.indexOf(session) !== index);
      if (again.length > 0) live.send(again, channel, draft);
    },
    recipients: (covering) => covering.map(({ session }) => session),
  })),
  dialect('short-delivery-delay', 'Takes a tenth of a second to send a new warning.', delaysDelivery(100)),
  dialect('no-acks-requested', 'Sets AckRequest to false.', (reference) => ({
    upload(entry) {
      const draft = reference.upload(entry);
      return {
        ...draft,
        properties: draft.properties?.map((each) => (each.key === 'AckRequest' ? { ...each, value: 'false' } : each)),
      };
    },
  })),
  dialect('no-acks-sent', "Acknowledges none of the consumer's messages.", () => ({ acknowledge: () => undefined })),
  dialect(
    'ack-time-has-an-offset',
    'Writes Time with a zone offset, as in the example.',
    onProperty('Time', ({ value }) => ({
      value: new Date(Date.parse(value) + HOUR).toISOString().replace('.000Z', '+01:00'),
    })),
  ),
  dialect('subscriptions-outlive-warnings', 'Keeps a subscription to a warning that has ended.', () => ({
    endObsolete: () => undefined,
  })),
  dialect(
    'unknown-subscription-is-ignored',
    'Accepts the removal of a subscription that the caller does not have.',
    (reference) => ({
      removable: (session, id) =>
        unlessRefused(
          () => reference.removable(session, id),
          () => [],
        ),
    }),
  ),
  dialect(
    'confirmations-are-messages',
    'Answers session/, subscribe/ and pack/ with a message.',
    together(confirms('session', 'createSession'), confirms('subscribe', ''), confirms('pack', '')),
  ),
  dialect(
    'confirmations-are-other-2xx',
    'Answers session/ and pack/ with 204, and subscribe/ with 202.',
    together(answersWith('session', 204), answersWith('subscribe', 202), answersWith('pack', 204)),
  ),
  dialect('two-cookies', 'Sets a second cookie, and needs both.', (reference) => ({
    cookiesFor: (session, call) =>
      reference
        .cookiesFor(session, call)
        .flatMap((each) => [each.replace(`${COOKIE}=${session.id}`, ROUTE_COOKIE), each]),
    sessionIdOf: (call) =>
      call.headers.get('cookie')?.includes(ROUTE_COOKIE) ? reference.sessionIdOf(call) : undefined,
  })),
  dialect(
    'stale-cookie-starts-a-session',
    'Answers keepAlive for a session that is gone with a new one.',
    (reference, live) => ({
      keepAlive: (call) =>
        unlessRefused(
          () => reference.keepAlive(call),
          () => live.createSession(call),
        ),
    }),
  ),
  dialect(
    'cookie-is-a-credential',
    'Checks credentials when a session starts, and then only its cookie.',
    (reference, live) => ({
      authenticate: (call) => live.findSession(live.sessionIdOf(call) ?? '')?.consumer ?? reference.authenticate(call),
    }),
  ),
  dialect('no-session-is-401', 'Refuses a call that has no valid session with 401.', refusesWith(['no-session'], 401)),
  dialect('ten-minute-sessions', 'Has a session time-out of ten minutes.', () => ({
    sessionTimeoutMs: () => HOUR / 6,
  })),
];
