/** Sessions, and what keeps consumers apart. */
import { textProperty } from '../../../formats/s124/message.js';
import type { Variant } from '../../host/variant.js';
import { status } from '../../host/responses.js';
import { fault } from '../alterations.js';
import type { Session } from '../reference/model.js';

export const sessionFaults: Variant[] = [
  fault('session-sets-no-cookie', 'session.create', 'Starts a session, and sets no cookie.', () => ({
    cookiesFor: () => [],
  })),
  fault(
    'one-session-per-account',
    'session.create',
    'Hands out the same session to every caller with the same credentials.',
    (reference, live) => ({
      newSession: (consumer) =>
        live.allSessions().find((each) => each.consumer === consumer) ?? reference.newSession(consumer),
    }),
  ),
  fault('keep-alive-starts-afresh', 'session.keep-alive', 'Replaces the session at each GET.', (_, live) => ({
    keepAlive(call) {
      live.dropSession(live.requiredSession(call).id);
      return live.createSession(call);
    },
  })),
  fault(
    'keep-alive-empties-the-queue',
    'session.keeps-messages',
    'Keeps the subscriptions at each keepAlive, and drops the messages that wait.',
    (reference, live) => ({
      keepAlive(call) {
        const { id } = live.requiredSession(call);
        for (let next = live.peek(id, 'downstream'); next; next = live.peek(id, 'downstream'))
          live.markSent({ ...next, needsAck: false });
        return reference.keepAlive(call);
      },
    }),
  ),
  fault('ended-session-lives-on', 'session.end', 'Clears the cookie, and keeps the session.', (reference, live) => ({
    endSession(call) {
      live.requiredSession(call);
      return status(200, { 'Set-Cookie': reference.cookiesFor({ id: '', consumer: '', used: 0 }, call).join() });
    },
  })),
  fault(
    'ending-ends-every-session',
    'session.end',
    "Ends everyone's session along with the caller's.",
    (reference, live) => ({
      endSession(call) {
        const reply = reference.endSession(call);
        for (const { id } of live.allSessions()) live.dropSession(id);
        return reply;
      },
    }),
  ),
  fault('sessions-never-time-out', 'session.times-out', 'Advertises a time-out, and does not apply it.', () => ({
    hasLapsed: () => false,
  })),
  fault(
    'timeout-runs-from-creation',
    'session.use-extends',
    'Counts the time-out from the start of the session.',
    () => ({ touch: () => undefined }),
  ),
  fault(
    'only-keep-alive-extends',
    'session.use-extends',
    'Starts the time-out again only at session/.',
    (reference) => ({
      touch: (session, call) => (call.endpoint === 'session' ? reference.touch(session, call) : undefined),
    }),
  ),
  fault(
    'session-is-made-up',
    'session.required',
    'Puts a caller with no valid session into one that nobody can reach.',
    (_, live) => ({
      requiredSession: (call): Session => live.sessionOf(call) ?? live.newSession(live.authenticate(call)),
    }),
  ),
  fault(
    'subscription-list-is-shared',
    'session.own-subscriptions',
    "Lists every consumer's subscriptions.",
    (reference, live) => ({
      listSubscriptions(request, session) {
        const value = live
          .allSubscriptions()
          .map(({ id }) => id)
          .join(';');
        return value
          ? live.reply(request, { properties: [textProperty('ids', value)] })
          : reference.listSubscriptions(request, session);
      },
    }),
  ),
  fault(
    'anyone-can-remove-a-subscription',
    'session.own-subscriptions',
    'Does not check whose subscription is removed.',
    (reference, live) => ({
      removable: (session, id) =>
        id === undefined ? reference.removable(session) : live.allSubscriptions().filter((each) => each.id === id),
    }),
  ),
  fault(
    'remove-all-removes-everyones',
    'session.own-subscriptions',
    "Removes every consumer's subscriptions when no id is given.",
    (reference, live) => ({
      removable: (session, id) => (id === undefined ? live.allSubscriptions() : reference.removable(session, id)),
    }),
  ),
  fault(
    'messages-go-to-every-session',
    'session.own-messages',
    'Copies each message into every queue.',
    (reference, live) => ({
      enqueue: (_sessions, channel, parcel) =>
        reference.enqueue(
          live.allSessions().map(({ id }) => id),
          channel,
          parcel,
        ),
    }),
  ),
];
