/** The Session interface, design 6.6. */
import { randomBytes } from 'node:crypto';
import { parse, serialize } from 'hono/utils/cookie';
import { SECOND } from '../../../formats/time.js';
import type { MockContext } from '../../host/definition.js';
import { status } from '../../host/responses.js';
import { LIMITS, type Call, type Session } from './model.js';
import type { Parts } from '../parts.js';
import { Refusal } from './refusal.js';

export interface SessionParts {
  session(call: Call): Response;
  createSession(call: Call): Response;
  keepAlive(call: Call): Response;
  endSession(call: Call): Response;
  sessionIdOf(call: Call): string | undefined;
  /** The `Set-Cookie` values that start a session. */
  cookiesFor(session: Session, call: Call): string[];
  /** The caller's live session, if it named one. This counts as a use. */
  sessionOf(call: Call): Session | undefined;
  requiredSession(call: Call): Session;
  findSession(id: string): Session | undefined;
  allSessions(): Session[];
  newSession(consumer: string): Session;
  touch(session: Session, call: Call): void;
  hasLapsed(session: Session): boolean;
  /** Its subscriptions and queues go with it. */
  dropSession(id: string): void;
  sessionTimeoutMs(): number;
}

export const COOKIE = 'S124Session';

const NO_COOKIE = 'This needs a session. GET session/ and send back the cookie that it sets.';
const gone = (queueLength: number): string =>
  `The session is unknown, was ended, timed out, or left more than ${queueLength} messages unfetched. ` +
  'GET session/ without the cookie, subscribe again, and get the warnings in force from warning/.';

export function sessions({ store, basePath, limits }: MockContext, live: Parts): SessionParts {
  const cookie = (value: string, { url }: Call, maxAge?: number): string =>
    serialize(COOKIE, value, { path: basePath || '/', httpOnly: true, secure: url.protocol === 'https:', maxAge });
  const sweep = (now: number): number =>
    store.run('DELETE FROM sessions WHERE used < ?', now - live.sessionTimeoutMs());
  const isFull = (): boolean =>
    (store.get<{ count: number }>('SELECT count(*) AS count FROM sessions')?.count ?? 0) >= limits.sessions;

  return {
    session(call) {
      if (call.method === 'DELETE') return live.endSession(call);
      return live.sessionIdOf(call) === undefined ? live.createSession(call) : live.keepAlive(call);
    },

    createSession(call) {
      const reply = status(200);
      const session = live.newSession(live.authenticate(call));
      for (const each of live.cookiesFor(session, call)) reply.headers.append('Set-Cookie', each);
      return reply;
    },

    keepAlive(call) {
      live.requiredSession(call);
      return status(200);
    },

    endSession(call) {
      live.dropSession(live.requiredSession(call).id);
      return status(200, { 'Set-Cookie': cookie('', call, 0) });
    },

    sessionIdOf: ({ headers }) => parse(headers.get('cookie') ?? '', COOKIE)[COOKIE] || undefined,
    cookiesFor: ({ id }, call) => [cookie(id, call)],

    sessionOf(call) {
      const session = live.findSession(live.sessionIdOf(call) ?? '');
      if (session?.consumer !== live.authenticate(call) || live.hasLapsed(session)) return undefined;
      live.touch(session, call);
      return session;
    },

    requiredSession(call) {
      const session = live.sessionOf(call);
      if (session) return session;
      throw new Refusal('no-session', live.sessionIdOf(call) === undefined ? NO_COOKIE : gone(limits.queueLength));
    },

    findSession: (id) => store.get<Session>('SELECT * FROM sessions WHERE id = ?', id),
    allSessions: () => store.all<Session>('SELECT * FROM sessions ORDER BY rowid'),

    newSession(consumer) {
      sweep(live.settledTime());
      if (isFull() && sweep(live.now()) === 0) {
        throw new Refusal('too-many-sessions', `The limit of ${limits.sessions} sessions is reached. End one first.`);
      }
      const session = { id: randomBytes(18).toString('hex'), consumer, used: live.now() };
      store.run('INSERT INTO sessions VALUES (?, ?, ?)', session.id, consumer, session.used);
      return session;
    },

    touch({ id, used }) {
      // Once a second is enough, and spares a busy poller a write to disk for each request.
      if (Math.abs(live.now() - used) >= SECOND) store.run('UPDATE sessions SET used = ? WHERE id = ?', live.now(), id);
    },

    hasLapsed: ({ used }) => live.now() - used > live.sessionTimeoutMs(),

    dropSession(id) {
      store.run('DELETE FROM sessions WHERE id = ?', id);
      live.wake(id);
    },

    sessionTimeoutMs: () => LIMITS.sessionTimeoutMs,
  };
}
