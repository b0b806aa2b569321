/** The Session interface, design 6.6. */
import { randomBytes } from 'node:crypto';
import { parse, serialize } from 'hono/utils/cookie';
import { SECOND } from '../../../formats/time.js';
import type { MockContext } from '../../host/definition.js';
import { status } from '../../host/responses.js';
import type { Consumers } from './consumers.js';
import { LIMITS, type Call, type Session } from './model.js';
import { Refusal } from './refusal.js';
import type { Time } from './time.js';
import type { WaitingRoom } from './waiting-room.js';

export const COOKIE = 'S124Session';

const NO_COOKIE = 'This needs a session. GET session/ and send back the cookie that it sets.';
const gone = (queueLength: number): string =>
  `The session is unknown, was ended, timed out, or left more than ${queueLength} messages unfetched. ` +
  'GET session/ without the cookie, subscribe again, and get the warnings in force from warning/.';

export class Sessions {
  constructor(
    private readonly context: MockContext,
    private readonly room: WaitingRoom,
    private readonly time: Time,
    private readonly consumers: Consumers,
  ) {}

  session(call: Call): Response {
    if (call.method === 'DELETE') return this.endSession(call);
    return this.sessionIdOf(call) === undefined ? this.createSession(call) : this.keepAlive(call);
  }

  createSession(call: Call): Response {
    const reply = status(200);
    const session = this.newSession(this.consumers.authenticate(call));
    for (const each of this.cookiesFor(session, call)) reply.headers.append('Set-Cookie', each);
    return reply;
  }

  keepAlive(call: Call): Response {
    this.requiredSession(call);
    return status(200);
  }

  endSession(call: Call): Response {
    this.dropSession(this.requiredSession(call).id);
    return status(200, { 'Set-Cookie': this.#cookieHeader('', call, 0) });
  }

  sessionIdOf({ headers }: Call): string | undefined {
    return parse(headers.get('cookie') ?? '', COOKIE)[COOKIE] || undefined;
  }

  /** The `Set-Cookie` values that start a session. */
  cookiesFor({ id }: Session, call: Call): string[] {
    return [this.#cookieHeader(id, call)];
  }

  /** The caller's live session, if it named one. This counts as a use. */
  sessionOf(call: Call): Session | undefined {
    const session = this.findSession(this.sessionIdOf(call) ?? '');
    if (session?.consumer !== this.consumers.authenticate(call) || this.hasLapsed(session)) return undefined;
    this.touch(session, call);
    return session;
  }

  requiredSession(call: Call): Session {
    const session = this.sessionOf(call);
    if (session) return session;
    throw new Refusal(
      'no-session',
      this.sessionIdOf(call) === undefined ? NO_COOKIE : gone(this.context.limits.queueLength),
    );
  }

  findSession(id: string): Session | undefined {
    return this.context.store.get<Session>('SELECT * FROM sessions WHERE id = ?', id);
  }

  allSessions(): Session[] {
    return this.context.store.all<Session>('SELECT * FROM sessions ORDER BY rowid');
  }

  newSession(consumer: string): Session {
    this.#deleteLapsed(this.time.settledTime());
    if (this.#isAtLimit() && this.#deleteLapsed(this.time.now()) === 0) {
      throw new Refusal(
        'too-many-sessions',
        `The limit of ${this.context.limits.sessions} sessions is reached. End one first.`,
      );
    }
    const session = { id: randomBytes(18).toString('hex'), consumer, used: this.time.now() };
    this.context.store.run('INSERT INTO sessions VALUES (?, ?, ?)', session.id, consumer, session.used);
    return session;
  }

  touch({ id, used }: Session, _call: Call): void {
    // Once a second is enough, and spares a busy poller a write to disk for each request.
    if (Math.abs(this.time.now() - used) >= SECOND)
      this.context.store.run('UPDATE sessions SET used = ? WHERE id = ?', this.time.now(), id);
  }

  hasLapsed({ used }: Session): boolean {
    return this.time.now() - used > this.sessionTimeoutMs();
  }

  /** Its subscriptions and queues go with it. */
  dropSession(id: string): void {
    this.context.store.run('DELETE FROM sessions WHERE id = ?', id);
    this.wake(id);
  }

  sessionTimeoutMs(): number {
    return LIMITS.sessionTimeoutMs;
  }

  /** Has the session's waiting polls look again. */
  wake(session: string): void {
    this.room.wake(session);
  }

  #cookieHeader(value: string, { url }: Call, maxAge?: number): string {
    const path = this.context.basePath || '/';
    return serialize(COOKIE, value, { path, httpOnly: true, secure: url.protocol === 'https:', maxAge });
  }

  #deleteLapsed(now: number): number {
    return this.context.store.run('DELETE FROM sessions WHERE used < ?', now - this.sessionTimeoutMs());
  }

  #isAtLimit(): boolean {
    return (
      (this.context.store.get<{ count: number }>('SELECT count(*) AS count FROM sessions')?.count ?? 0) >=
      this.context.limits.sessions
    );
  }
}
