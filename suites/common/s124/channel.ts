import { setTimeout as pause } from 'node:timers/promises';
import {
  expect,
  fail,
  NoResponse,
  SHARE_ONCE_TRIPPED,
  statusMatches,
  type Client,
  type Context,
  type Reply,
} from '../../harness/index.js';
import { messageOf, type Received } from './service.js';

/** How long one look waits for an open poll before the caller decides whether to go on. */
const GLANCE_MS = 100;
const LONGEST_POLL_MS = 120_000;
/** A replay of everything in force may be long, but a queue that never ends must not hold the check. */
const MOST_MESSAGES = 5000;
/** How many of the largest bodies they may fill. */
const MOST_BODIES = 4;
const BACKLOG_DEADLINES = 12;
const MOST_REPEATS = 20;

/** No answer to an empty poll is defined, and a long poll may be timed out by the server or a gateway. */
export function isEmptyPoll(status: number): boolean {
  return statusMatches(status, 204, 304, 404, 408, 504);
}

/** The answer to one poll, or nothing if the target held it open for `ms`. */
export async function answerToPoll(http: Client, path: string, ms: number): Promise<Reply | undefined> {
  try {
    return await http.send({ url: path, timeoutMs: ms });
  } catch (error) {
    if (error instanceof NoResponse && error.kind === 'timeout') return undefined;
    throw error;
  }
}

function messageIn(reply: Reply): Received | undefined {
  if (isEmptyPoll(reply.status)) return undefined;
  expect(reply, 'polling').toHaveStatus('2xx');
  if (reply.text().trim() === '') return undefined;
  const message = messageOf(reply);
  return message.datasets.length > 0 || message.properties.length > 0 || message.operation?.endsWith('Notification')
    ? message
    : undefined;
}

/**
 * `downstream/` or `cack/`, whether it is polled or long-polled. A poll stays open across looks, because cutting one
 * off could lose the message that was on its way.
 */
export class Channel {
  readonly received: Received[] = [];
  private readonly context: Context;
  private readonly http: Client;
  private readonly path: string;
  private readonly onMessage: (message: Received) => Promise<void> | void;
  private readonly closing = new AbortController();
  private receivedBytes = 0;
  private pending: Promise<Reply> | undefined;

  constructor(context: Context, http: Client, path: string, onMessage: Channel['onMessage'] = () => undefined) {
    this.context = context;
    this.http = http;
    this.path = path;
    this.onMessage = onMessage;
  }

  /** Waits for a message, which may already have come. `effect` names the kind, `what` this one. */
  async expect(effect: string, what: string, matches: (message: Received) => boolean): Promise<Received> {
    const end = Date.now() + BACKLOG_DEADLINES * this.context.target.timeouts.deadlineMs;
    for (;;) {
      const before = this.received.length;
      const message = await this.context.eventually(effect, async () => {
        const found = await this.look(matches);
        // Working through a backlog is not waiting, so the deadline starts again.
        if (found || (this.received.length > before && Date.now() < end)) return found;
        return fail(`${what} did not come from ${this.path}`);
      });
      if (message) return message;
    }
  }

  /** Fetches what is there, up to a match. On a long-polling target it leaves a poll open. */
  async look(matches: (message: Received) => boolean = () => false): Promise<Received | undefined> {
    const earlier = this.received.find(matches);
    if (earlier) return earlier;
    for (let message = await this.next(); message; message = await this.next()) {
      if (matches(message)) return message;
    }
    return undefined;
  }

  /** For a message that the target need not send: waits a short while, and is content with none. */
  async hopeFor(ms: number, matches: (message: Received) => boolean): Promise<Received | undefined> {
    const end = Date.now() + ms;
    let message = await this.look(matches);
    while (!message && Date.now() < end) message = await pause(GLANCE_MS).then(() => this.look(matches));
    return message;
  }

  close(): void {
    this.closing.abort(new Error('the check has ended'));
  }

  private async next(): Promise<Received | undefined> {
    this.pending ??= this.http.send({ url: this.path, timeoutMs: LONGEST_POLL_MS, signal: this.closing.signal });
    this.pending.catch(() => undefined); // It may be cut off while nobody is waiting for it.
    const reply = await Promise.race([this.pending, pause(GLANCE_MS)]).catch((error: unknown) => {
      this.pending = undefined;
      if (error instanceof NoResponse && error.kind === 'timeout') return undefined;
      throw error;
    });
    if (!reply) return undefined;
    this.pending = undefined;
    const message = messageIn(reply);
    if (!message) return undefined;
    const repeats = this.received.filter((each) => each.reply.body.equals(reply.body)).length;
    const { breaker, target } = this.context;
    const share = breaker.endless(this.path) ? SHARE_ONCE_TRIPPED : 1;
    this.receivedBytes += reply.body.length;
    if (
      repeats >= MOST_REPEATS ||
      this.received.push(message) > share * MOST_MESSAGES ||
      this.receivedBytes > share * MOST_BODIES * target.maxResponseBytes
    ) {
      const complaint = `${this.path} never runs out of messages`;
      breaker.markEndless(this.path, complaint);
      throw new NoResponse({ kind: 'too-large', message: complaint }, reply.exchange);
    }
    await this.onMessage(message);
    return message;
  }
}
