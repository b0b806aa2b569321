/** Who is calling: HTTP Basic, or for reading, a session cookie. */
import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { parse, serialize } from 'hono/utils/cookie';
import { MINUTE } from '../../../formats/time.js';
import { basicCredentials } from '../../host/credentials.js';
import type { MockContext } from '../../host/definition.js';
import { accountNamed, ACCOUNTS, type Account } from './accounts.js';
import type { Call, Operation } from './model.js';
import type { Parts } from '../parts.js';
import { Refusal } from './refusal.js';

export interface Session {
  account: Account;
  issued: number;
}

export interface AuthenticationParts {
  authenticate(call: Call): Account;
  accountFor(user: string, password: string): Account | undefined;
  /** The session whose genuine cookie came with the call, however old it is. */
  sessionOf(call: Call): Session | undefined;
  hasLapsed(session: Session): boolean;
  /** The `Set-Cookie` value, for operations that have a session. */
  cookieFor(call: Call, account: Account): string | undefined;
}

export const COOKIE = 'MISESession';
export const IDLE_LIMIT = 20 * MINUTE;
const WITHOUT_SESSION: readonly Operation[] = ['version', 'publish', 'update', 'delete'];
/** The tables of these operations name 403 for wrong credentials. */
const FORBID_STRANGERS: readonly Operation[] = ['publish', 'update', 'positSearch'];
const HOW = `Use HTTP Basic authentication as a sample account, such as ${ACCOUNTS.main.user}. The passwords are in docs/mock-mise.md.`;

export const sessionCookieOf = ({ headers }: Call): string => parse(headers.get('cookie') ?? '')[COOKIE] ?? '';

export function authentication({ basePath }: MockContext, live: Parts, secret: Buffer): AuthenticationParts {
  const sign = (text: string): string => createHmac('sha256', secret).update(text).digest('base64url');
  const same = (a: string, b: string): boolean => timingSafeEqual(Buffer.from(sign(a)), Buffer.from(sign(b)));

  return {
    authenticate(call) {
      const header = call.headers.get('authorization');
      if (header === null) {
        const session = WITHOUT_SESSION.includes(call.operation) ? undefined : live.sessionOf(call);
        if (session && !live.hasLapsed(session)) return session.account;
        const cause = session ? 'The session has lapsed.' : 'The request has no Authorization header.';
        throw new Refusal('no-credentials', `${cause} ${HOW}`);
      }
      const account = live.accountFor(...basicCredentials(header));
      if (account) return account;
      const status = FORBID_STRANGERS.includes(call.operation) ? 403 : 401;
      throw new Refusal('wrong-credentials', `These credentials match no trusted system. ${HOW}`, status);
    },

    accountFor(user, password) {
      const account = accountNamed(user);
      return account && same(account.password, password) ? account : undefined;
    },

    sessionOf(call) {
      const [user = '', issued, signature = ''] = sessionCookieOf(call).split('.');
      const account = accountNamed(user);
      return account && same(signature, sign(`${user}.${issued}`)) ? { account, issued: Number(issued) } : undefined;
    },

    hasLapsed: ({ issued }) => live.now() - issued > IDLE_LIMIT,

    cookieFor({ operation, url }, { user }) {
      if (WITHOUT_SESSION.includes(operation)) return undefined;
      const claim = `${user}.${Math.floor(live.now())}`;
      const attributes = { path: basePath || '/', httpOnly: true, secure: url.protocol === 'https:' };
      return serialize(COOKIE, `${claim}.${sign(claim)}`, attributes);
    },
  };
}

/** The key that signs cookies. It is kept with the data, so that sessions outlive a restart. */
export function sessionSecret({ store }: MockContext): Buffer {
  const secret = store.setting('session-secret') ?? randomBytes(32).toString('hex');
  store.saveSetting('session-secret', secret);
  return Buffer.from(secret, 'hex');
}
