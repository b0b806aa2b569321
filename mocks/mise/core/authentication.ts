/** Who is calling: HTTP Basic, or for reading, a session cookie. */
import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { parse, serialize } from 'hono/utils/cookie';
import { RECORDSET_EDITION } from '../../../formats/mise/profiles.js';
import { MINUTE } from '../../../formats/time.js';
import type { Clock } from '../../host/clock.js';
import { basicCredentials } from '../../host/credentials.js';
import type { MockContext } from '../../host/definition.js';
import { accountNamed, ACCOUNTS, type Account } from './accounts.js';
import type { Call, Operation } from './model.js';
import { Refusal } from './refusal.js';

export interface Session {
  account: Account;
  issued: number;
}

export const COOKIE = 'MISESession';
export const IDLE_LIMIT = 20 * MINUTE;
const WITHOUT_SESSION: readonly Operation[] = ['version', 'publish', 'update', 'delete'];
const HOW = `Use HTTP Basic authentication as a sample account, such as ${ACCOUNTS.main.user}. The passwords are in docs/mock-mise.md.`;

export const sessionCookieOf = ({ headers }: Call): string => parse(headers.get('cookie') ?? '')[COOKIE] ?? '';

/** How a profile knows its callers. */
export abstract class Authentication {
  abstract authenticate(call: Call): Account;

  /** The `Set-Cookie` value, for operations that have a session. */
  abstract cookieFor(call: Call, account: Account): string | undefined;
}

/** Verifies passwords, and signs and verifies session cookies. */
export class Credentials {
  constructor(
    private readonly clock: Clock,
    private readonly secret: Buffer,
  ) {}

  accountFor(user: string, password: string): Account | undefined {
    const account = accountNamed(user);
    return account && this.#same(account.password, password) ? account : undefined;
  }

  /** The value of the cookie for a session that starts now. */
  sessionToken({ user }: Account): string {
    const claim = `${user}.${Math.floor(this.clock.now())}`;
    return `${claim}.${this.#sign(claim)}`;
  }

  /** The session whose genuine cookie came with the call, however old it is. */
  sessionOf(call: Call): Session | undefined {
    const [user = '', issued, signature = ''] = sessionCookieOf(call).split('.');
    const account = accountNamed(user);
    return account && this.#same(signature, this.#sign(`${user}.${issued}`))
      ? { account, issued: Number(issued) }
      : undefined;
  }

  hasLapsed({ issued }: Session): boolean {
    return this.clock.now() - issued > IDLE_LIMIT;
  }

  #sign(text: string): string {
    return createHmac('sha256', this.secret).update(text).digest('base64url');
  }

  #same(a: string, b: string): boolean {
    return timingSafeEqual(Buffer.from(this.#sign(a)), Buffer.from(this.#sign(b)));
  }
}

/** The tables of these operations name 403 for wrong credentials. The record-set edition adds search. */
function forbidsStrangers(operation: Operation, profile: string): boolean {
  if (operation === 'search') return RECORDSET_EDITION.includes(profile);
  return ['publish', 'update', 'positSearch'].includes(operation);
}

export class BasicAuthentication extends Authentication {
  constructor(
    private readonly context: Pick<MockContext, 'basePath' | 'profile'>,
    private readonly credentials: Credentials,
  ) {
    super();
  }

  authenticate(call: Call): Account {
    const header = call.headers.get('authorization');
    if (header === null) {
      const session = WITHOUT_SESSION.includes(call.operation) ? undefined : this.credentials.sessionOf(call);
      if (session && !this.credentials.hasLapsed(session)) return session.account;
      const cause = session ? 'The session has lapsed.' : 'The request has no Authorization header.';
      throw new Refusal('no-credentials', `${cause} ${HOW}`);
    }
    const account = this.credentials.accountFor(...basicCredentials(header));
    if (account) return account;
    const status = forbidsStrangers(call.operation, this.context.profile) ? 403 : 401;
    throw new Refusal('wrong-credentials', `These credentials match no trusted system. ${HOW}`, status);
  }

  cookieFor({ operation, url }: Call, account: Account): string | undefined {
    if (WITHOUT_SESSION.includes(operation)) return undefined;
    const attributes = { path: this.context.basePath || '/', httpOnly: true, secure: url.protocol === 'https:' };
    return serialize(COOKIE, this.credentials.sessionToken(account), attributes);
  }
}

/** The key that signs cookies. It is kept with the data, so that sessions outlive a restart. */
export function sessionSecret({ store }: MockContext): Buffer {
  const secret = store.setting('session-secret') ?? randomBytes(32).toString('hex');
  store.saveSetting('session-secret', secret);
  return Buffer.from(secret, 'hex');
}
