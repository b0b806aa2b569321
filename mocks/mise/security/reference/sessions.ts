/** Login, logout, and the user on whose behalf a call is made. */
import { randomBytes } from 'node:crypto';
import { serialize } from 'hono/utils/cookie';
import { status } from '../../../host/responses.js';
import type { Account } from '../../core/accounts.js';
import { COOKIE, IDLE_LIMIT, sessionCookieOf } from '../../core/authentication.js';
import type { Call, Operation } from '../../core/model.js';
import type { Parts } from '../../parts.js';
import { Refusal } from '../../core/refusal.js';
import type { Endpoint } from '../../core/routes.js';
import type { Login, Logins } from './logins.js';

export interface SessionParts {
  login: Endpoint;
  logout: Endpoint;
  newSessionKey(): string;
  loginCookie(key: string): string;
  /** The session that the call's cookie names, whoever opened it and however old it is. */
  findLogin(call: Call): Login | undefined;
  /** That session, provided that it is alive and is this system's. */
  loginOf(call: Call, system: Account): Login | undefined;
  checkCookieOwner(login: Login, system: Account): void;
  isIdle(login: Login): boolean;
  isOutsideAssertion(login: Login): boolean;
  keepAlive(login: Login): void;
  endLogin(login: Login): void;
  needsLogin(call: Call): boolean;
  /** The caller: the system, with the user of its session. */
  actFor(call: Call, system: Account, login: Login | undefined): Account;
}

const FOR_A_USER: readonly Operation[] = ['search', 'retrieve', 'positSearch'];
const EMPTY = { 'Content-Length': '0', 'Cache-Control': 'no-store' };

export function sessions(logins: Logins, live: Parts): SessionParts & Pick<Parts, 'authenticate' | 'cookieFor'> {
  return {
    authenticate(call) {
      const system = live.identify(call);
      const login = call.operation === 'login' ? undefined : live.loginOf(call, system);
      if (login) live.keepAlive(login);
      return live.actFor(call, system, login);
    },

    cookieFor: () => undefined, // Only a login gives a cookie.

    login({ body }, sender) {
      const assertion = live.acceptAssertion(body, sender);
      const [key, user] = [live.newSessionKey(), live.userOf(assertion)];
      logins.save({ key, entityId: sender.entityId, user, conditions: assertion.conditions, lastUsed: live.now() });
      return status(200, { ...EMPTY, 'Set-Cookie': live.loginCookie(key) });
    },

    logout(call, system) {
      const login = live.loginOf(call, system);
      if (login) live.endLogin(login);
      return status(200, EMPTY);
    },

    newSessionKey: () => randomBytes(24).toString('hex'),
    loginCookie: (key) => serialize(COOKIE, key, { path: '/', httpOnly: true, secure: true }),
    findLogin: (call) => logins.find(sessionCookieOf(call)),

    loginOf(call, system) {
      const login = live.findLogin(call);
      if (!login || live.isIdle(login) || live.isOutsideAssertion(login)) return undefined;
      live.checkCookieOwner(login, system);
      return login;
    },

    checkCookieOwner(login, { entityId }) {
      if (login.entityId === entityId) return;
      throw new Refusal('cookie-of-another-system', `This session was not opened by ${entityId}.`);
    },

    isIdle: ({ lastUsed }) => live.now() - lastUsed >= IDLE_LIMIT,

    isOutsideAssertion: ({ conditions }) =>
      live.now() < (conditions?.notBefore ?? -Infinity) || live.now() >= (conditions?.notOnOrAfter ?? Infinity),

    keepAlive: (login) => logins.save({ ...login, lastUsed: live.now() }),
    endLogin: (login) => logins.remove(login),
    needsLogin: ({ operation }) => FOR_A_USER.includes(operation),

    actFor(call, system, login) {
      if (login) return { ...system, onBehalfOf: login.user };
      if (!live.needsLogin(call)) return system;
      const cause = sessionCookieOf(call) ? 'The session has ended.' : `The request has no ${COOKIE} cookie.`;
      throw new Refusal('no-login', `${cause} POST a signed SAML assertion to ${call.root}/login.`);
    },
  };
}
