import { MINUTE } from '../../../../formats/time.js';
import type { Variant } from '../../../host/variant.js';
import { status } from '../../../host/responses.js';
import type { Account } from '../../core/accounts.js';
import { among, anyCall, refusesWith, succeedsWith, withHeader, type Calls } from '../../core/alterations.js';
import { sessionCookieOf } from '../../core/authentication.js';
import type { Call } from '../../core/model.js';
import { fault, skips, skipsWhen, together, type Alter, type Parts } from '../alterations.js';
import type { Login } from '../reference/logins.js';

/** With no session, the system reads as a user who holds all that it does. */
const readsAsTheSystem =
  (calls: Calls): Alter =>
  (reference) => ({
    actFor: (call, system, login) =>
      login || !among(calls, call)
        ? reference.actFor(call, system, login)
        : { ...system, onBehalfOf: { indicators: system.indicators, nations: [system.nation] } },
  });

const idleAfter =
  (limit: number): Alter =>
  (_, live) => ({ isIdle: ({ lastUsed }) => live.now() - lastUsed >= limit });

/** Gives `alter` a way to find all the sessions of a system, oldest first. */
function knowingSessions(
  alter: (reference: Parts, sessionsOf: (system: Pick<Account, 'entityId'>) => Login[]) => Partial<Parts>,
): Alter {
  return (reference) => {
    const opened: Call[] = [];
    const sessionsOf = ({ entityId }: Pick<Account, 'entityId'>): Login[] =>
      opened.flatMap((call) => reference.findLogin(call) ?? []).filter((login) => login.entityId === entityId);
    return {
      ...alter(reference, sessionsOf),
      login(call, sender) {
        const reply = reference.login(call, sender);
        opened.push({
          ...call,
          headers: new Headers({ Cookie: reply.headers.get('set-cookie')?.split(';')[0] ?? '' }),
        });
        return reply;
      },
    };
  };
}

const endsWithConnection: Alter = (reference, live) => ({
  async answer(call) {
    const reply = await reference.answer(call);
    const login = live.findLogin(call);
    if (login && call.headers.get('connection') === 'close') live.endLogin(login);
    return reply;
  },
});

export const sessionFaults: Variant[] = [
  fault('login-answers-204', 'login.200-with-cookie', 'A login answers 204.', succeedsWith('login', 204)),
  fault(
    'login-cookie-has-no-path',
    'login.200-with-cookie',
    "The cookie's path is that of the login service.",
    withHeader('login', 'Set-Cookie', (cookie, { url }) => cookie.replace('Path=/', `Path=${url.pathname}`)),
  ),
  fault(
    'login-has-a-body',
    'login.empty-body',
    'A login answers with a message.',
    succeedsWith('login', 200, 'Welcome'),
  ),
  fault('session-keys-count-up', 'login.random-key', 'Session keys are serial numbers.', () => {
    let serial = 10_000_000;
    return { newSessionKey: () => String(serial++) };
  }),

  fault(
    'reading-needs-no-login',
    'session.104-required',
    'The certificate alone opens every read.',
    readsAsTheSystem(anyCall),
  ),
  fault(
    'positions-need-no-login',
    'session.104-required',
    'The certificate alone opens positSearch.',
    readsAsTheSystem('positSearch'),
  ),
  fault(
    'any-cookie-is-a-login',
    'session.104-required',
    'A cookie need only be present.',
    readsAsTheSystem((call) => sessionCookieOf(call) !== ''),
  ),
  fault(
    'no-login-is-401',
    'session.104-required',
    'A read with no session gets 401.',
    refusesWith(anyCall, ['no-login'], 401),
  ),
  fault(
    'cookie-works-for-any-system',
    'session.103-own-system',
    "A session's owner is not looked at.",
    skips('checkCookieOwner'),
  ),
  fault('publishing-needs-a-login', 'session.not-for-publishing', 'A publish needs a session.', (reference) => ({
    needsLogin: (call) => call.operation === 'publish' || reference.needsLogin(call),
  })),
  fault(
    'session-tied-to-connection',
    'session.any-connection',
    'A session ends when its connection is closed.',
    endsWithConnection,
  ),
  fault(
    'latest-login-sets-the-user',
    'session.own-user',
    "A system's sessions all have the user of its latest login.",
    knowingSessions((reference, sessionsOf) => ({
      actFor: (call, system, login) => reference.actFor(call, system, login && sessionsOf(system).at(-1)),
    })),
  ),
  fault(
    'logins-pool-their-indicators',
    'session.own-user',
    "A session has the indicators of all its system's users.",
    knowingSessions((reference, sessionsOf) => ({
      actFor(call, system, login) {
        const indicators = sessionsOf(system).flatMap(({ user }) => user.indicators);
        return reference.actFor(call, system, login && { ...login, user: { ...login.user, indicators } });
      },
    })),
  ),

  fault(
    'idle-limit-is-30-minutes',
    'session.idle-expiry',
    'A session may idle for 30 minutes.',
    idleAfter(30 * MINUTE),
  ),
  fault(
    'idle-timer-is-per-system',
    'session.idle-expiry',
    "Using one session keeps all of a system's alive.",
    knowingSessions((reference, sessionsOf) => ({ isIdle: (login) => sessionsOf(login).every(reference.isIdle) })),
  ),
  fault(
    'idle-limit-is-15-minutes',
    'session.use-resets-timer',
    'A session may idle for only 15 minutes.',
    idleAfter(15 * MINUTE),
  ),
  fault('use-does-not-reset-timer', 'session.use-resets-timer', 'The 20 minutes run from the login.', () => ({
    keepAlive: () => undefined,
  })),
  fault('session-outlives-assertion', 'session.ends-with-assertion', 'The times are checked at login only.', () => ({
    isOutsideAssertion: () => false,
  })),
  fault(
    'lenient-session-outlives-assertion',
    'session.ends-with-assertion',
    'The times are checked at login only, with a minute to spare.',
    together(
      skipsWhen('checkNotOnOrAfter', ({ conditions }, live) => live.now() < (conditions?.notOnOrAfter ?? 0) + MINUTE),
      () => ({ isOutsideAssertion: () => false }),
    ),
  ),
  fault(
    'use-extends-the-assertion',
    'session.ends-despite-use',
    'Each use moves the end 20 minutes on.',
    (reference, live) => ({
      keepAlive: (login) =>
        reference.keepAlive({
          ...login,
          conditions: { audienceRestrictions: [], notOnOrAfter: live.now() + 20 * MINUTE },
        }),
    }),
  ),

  fault('logout-answers-204', 'logout.200-empty', 'A logout answers 204.', succeedsWith('logout', 204)),
  fault(
    'logout-has-a-body',
    'logout.200-empty',
    'A logout answers with a message.',
    succeedsWith('logout', 200, 'Goodbye'),
  ),
  fault(
    'logout-only-clears-the-cookie',
    'logout.ends-session',
    'The client is told to drop a key that still works.',
    (_, live) => ({
      logout: () => status(200, { 'Set-Cookie': `${live.loginCookie('')}; Max-Age=0` }),
    }),
  ),
  fault(
    'logout-ends-every-session',
    'logout.one-session',
    "A logout ends all of a system's sessions.",
    knowingSessions((reference, sessionsOf) => ({
      endLogin: (login) => sessionsOf(login).forEach(reference.endLogin),
    })),
  ),
  fault(
    'anyone-may-log-out',
    'logout.own-system',
    "A logout does not look at the session's owner.",
    (reference, live) => ({
      loginOf: (call, system) => (call.operation === 'logout' ? live.findLogin(call) : reference.loginOf(call, system)),
    }),
  ),
];
