/** Ways in which a real subscriber goes wrong: in its session, its polling and its acknowledgements. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Message } from '../../../../formats/s124/message.js';
import { HOUR } from '../../../../formats/time.js';
import { fault, onProperty, withHeader, type Alter } from '../alterations.js';
import { Refusal } from '../reference/wire.js';

const givesUpOn =
  (isFatal: (error: unknown) => boolean): Alter =>
  (reference) => ({
    async recover(error) {
      if (isFatal(error)) throw error;
      await reference.recover(error);
    },
  });

const sessions = [
  fault('starts-no-session', 'session.create', 'Subscribes with no session.', () => ({
    startSession: () => Promise.resolve(),
  })),
  fault('keeps-stale-cookies', 'session.create', 'Asks for a new session with the old cookies.', (_, live) => ({
    startSession: () => live.keepAlive().catch(() => undefined),
  })),
  fault('forgets-cookies', 'session.cookies', 'Keeps no cookie.', () => ({ keepCookies: () => undefined })),
  fault('keeps-one-cookie', 'session.cookies', 'Reads only the last Set-Cookie header.', (reference) => ({
    keepCookies: (setCookie) => reference.keepCookies(setCookie.slice(-1)),
  })),
  fault(
    'new-cookie-replaces-all',
    'session.cookies',
    'Drops its cookies when it is given another.',
    (reference, live) => ({
      keepCookies(setCookie) {
        if (setCookie.length > 0) live.cookies().clear();
        reference.keepCookies(setCookie);
      },
    }),
  ),
  fault('acks-have-no-cookies', 'session.cookies', 'Acknowledges outside the session.', withHeader(/pack/, 'Cookie')),
  fault('returns-cookie-attributes', 'session.cookie-pairs', 'Sends back the whole of Set-Cookie.', (_, live) => ({
    keepCookies(setCookie) {
      for (const [name = '', ...rest] of setCookie.map((each) => each.split('=')))
        live.cookies().set(name, rest.join('='));
    },
  })),
  fault(
    'ends-without-cookies',
    'session.end',
    'Forgets the cookies before ending the session.',
    withHeader(/^DELETE/, 'Cookie'),
  ),
  fault(
    'keep-alive-has-no-cookies',
    'session.keep-alive',
    'Starts a spare session in place of a keepAlive.',
    (_, live) => ({
      async keepAlive() {
        const kept = [...live.cookies()];
        await live.startSession();
        live.cookies().clear();
        for (const [name, value] of kept) live.cookies().set(name, value);
      },
    }),
  ),
  fault(
    'gives-up-with-the-session',
    'session.renewed',
    'Stops when its session has timed out.',
    givesUpOn((error) => error instanceof Refusal && error.status < 500),
  ),
];

const deliveries = [
  fault('empty-poll-is-an-error', 'poll.continues', 'Parses the body of a 204.', () => ({
    pause: () => Promise.reject(new Error('The document is empty.')),
  })),
  fault('slow-poll-is-an-error', 'poll.long-polling', 'Stops when a poll is not answered at once.', (reference) => ({
    poll: () => Promise.race([reference.poll(), sleep(150).then(() => Promise.reject(new Error('Timed out.')))]),
  })),
  fault(
    'gives-up-on-503',
    'poll.survives-failure',
    'Stops at a server error.',
    givesUpOn((error) => error instanceof Refusal && error.status >= 500),
  ),
  fault(
    'gives-up-on-a-reset',
    'poll.survives-failure',
    'Stops at a lost connection.',
    givesUpOn((error) => !(error instanceof Refusal)),
  ),
  fault(
    'stores-only-what-it-acks',
    'upload.received',
    'Drops a warning that asks for no acknowledgement.',
    (reference, live) => ({
      numbersIn: (message) =>
        message?.operation === 'uploadData' && !live.wantsAcknowledgement(message) ? [] : reference.numbersIn(message),
    }),
  ),
  fault('never-acknowledges', 'ack.when-asked', 'Ignores AckRequest.', () => ({ wantsAcknowledgement: () => false })),
  fault('last-ack-is-lost', 'ack.when-asked', 'Acknowledges a warning only when the next one comes.', (reference) => {
    const waiting: Message[] = [];
    return { acknowledge: (message) => Promise.all(waiting.splice(0, 1, message).map(reference.acknowledge)) };
  }),
  fault(
    'acks-after-leaving',
    'ack.when-asked',
    'Sends its acknowledgements once its session has ended.',
    (reference) => {
      const queue: Message[] = [];
      return {
        acknowledge: (message) => Promise.resolve(queue.push(message)),
        leave: (id) => reference.leave(id).finally(() => Promise.allSettled(queue.map(reference.acknowledge))),
      };
    },
  ),
  fault(
    'reference-is-the-dataset',
    'ack.reference',
    "Names the dataset's gml:id in place of the message.",
    (reference) => ({
      acknowledge: (message) => reference.acknowledge({ ...message, id: message.datasets[0]?.attribute('*:id') }),
    }),
  ),
  fault(
    'ack-type-is-one',
    'ack.type-zero',
    'Reports that the message was read.',
    onProperty('AcknowledgementType', () => ({ value: '1' })),
  ),
  fault(
    'time-has-a-space',
    'ack.time-format',
    'Writes Time as a database would.',
    onProperty('Time', ({ value }) => ({ value: value.replace('T', ' ') })),
  ),
  fault(
    'local-time-is-marked-utc',
    'ack.time-of-delivery',
    'Writes local time with a Z.',
    onProperty('Time', ({ value }) => ({ value: new Date(Date.parse(value) + HOUR).toISOString() })),
  ),
];

export const sessionFaults = [...sessions, ...deliveries];
