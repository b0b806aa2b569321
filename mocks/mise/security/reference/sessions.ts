/** Login, logout, and the user on whose behalf a call is made. */
import { randomBytes } from 'node:crypto';
import { serialize } from 'hono/utils/cookie';
import type { Clock } from '../../../host/clock.js';
import { status } from '../../../host/responses.js';
import type { Account } from '../../core/accounts.js';
import { Authentication, COOKIE, IDLE_LIMIT, sessionCookieOf } from '../../core/authentication.js';
import type { Call, Operation } from '../../core/model.js';
import { Refusal } from '../../core/refusal.js';
import type { AssertionRules } from './assertion-rules.js';
import type { Assertions } from './assertions.js';
import type { Login, Logins } from './logins.js';
import type { Systems } from './systems.js';

const FOR_A_USER: readonly Operation[] = ['search', 'retrieve', 'positSearch'];
const EMPTY = { 'Content-Length': '0', 'Cache-Control': 'no-store' };

export class Sessions {
  constructor(
    private readonly clock: Clock,
    private readonly assertions: Assertions,
    private readonly rules: AssertionRules,
    private readonly logins: Logins,
  ) {}

  login({ body }: Call, sender: Account): Response {
    const assertion = this.assertions.acceptAssertion(body, sender);
    const [key, user] = [this.newSessionKey(), this.rules.userOf(assertion)];
    this.logins.save({
      key,
      entityId: sender.entityId,
      user,
      conditions: assertion.conditions,
      lastUsed: this.clock.now(),
    });
    return status(200, { ...EMPTY, 'Set-Cookie': this.loginCookie(key) });
  }

  logout(call: Call, system: Account): Response {
    const login = this.loginOf(call, system);
    if (login) this.endLogin(login);
    return status(200, EMPTY);
  }

  newSessionKey(): string {
    return randomBytes(24).toString('hex');
  }

  loginCookie(key: string): string {
    return serialize(COOKIE, key, { path: '/', httpOnly: true, secure: true });
  }

  /** The session that the call's cookie names, whoever opened it and however old it is. */
  findLogin(call: Call): Login | undefined {
    return this.logins.find(sessionCookieOf(call));
  }

  /** That session, provided that it is alive and is this system's. */
  loginOf(call: Call, system: Account): Login | undefined {
    const login = this.findLogin(call);
    if (!login || this.isIdle(login) || this.isOutsideAssertion(login)) return undefined;
    this.checkCookieOwner(login, system);
    return login;
  }

  checkCookieOwner(login: Login, { entityId }: Account): void {
    if (login.entityId === entityId) return;
    throw new Refusal('cookie-of-another-system', `This session was not opened by ${entityId}.`);
  }

  isIdle({ lastUsed }: Login): boolean {
    return this.clock.now() - lastUsed >= IDLE_LIMIT;
  }

  isOutsideAssertion({ conditions }: Login): boolean {
    return (
      this.clock.now() < (conditions?.notBefore ?? -Infinity) ||
      this.clock.now() >= (conditions?.notOnOrAfter ?? Infinity)
    );
  }

  keepAlive(login: Login): void {
    this.logins.save({ ...login, lastUsed: this.clock.now() });
  }

  endLogin(login: Login): void {
    this.logins.remove(login);
  }

  needsLogin({ operation }: Call): boolean {
    return FOR_A_USER.includes(operation);
  }

  /** The caller: the system, with the user of its session. */
  actFor(call: Call, system: Account, login: Login | undefined): Account {
    if (login) return { ...system, onBehalfOf: login.user };
    if (!this.needsLogin(call)) return system;
    const cause = sessionCookieOf(call) ? 'The session has ended.' : `The request has no ${COOKIE} cookie.`;
    throw new Refusal('no-login', `${cause} POST a signed SAML assertion to ${call.root}/login.`);
  }
}

/** Knows the system by its certificate, and the user by the session's cookie. */
export class CertificateAuthentication extends Authentication {
  constructor(
    private readonly systems: Systems,
    private readonly sessions: Sessions,
  ) {
    super();
  }

  authenticate(call: Call): Account {
    const system = this.systems.identify(call);
    const login = call.operation === 'login' ? undefined : this.sessions.loginOf(call, system);
    if (login) this.sessions.keepAlive(login);
    return this.sessions.actFor(call, system, login);
  }

  /** Only a login gives a cookie. */
  cookieFor(): undefined {
    return undefined;
  }
}
