/** The scenarios of the task `follow`. */
import { HOUR } from '../../formats/time.js';
import { advanceClock } from '../harness/index.js';
import { scenario, type Stage } from '../harness/clients/index.js';
import { AREA, Coordinator, NUMBERS, wording } from './coordinator.js';
import { acceptedSubscriptions, at, interfaceOf } from './traffic.js';

export interface Followed {
  /** What the client was to subscribe to. */
  identifier?: string;
}

const [FIRST, SECOND, LAST] = NUMBERS;
export const ALTERED = SECOND;

const follow = (what: string, more = ''): string =>
  `In a session, subscribe to ${what}. Poll, and acknowledge when asked, until the warning numbered \`lastWarning\` ` +
  `has come. Remove the subscription, end the session, and report the numbers in \`warnings\`. ${more}`.trim();

const start = (stage: Stage, data: object = {}): Promise<void> =>
  stage.start('follow', { ...data, lastWarning: LAST, pollSeconds: 0.02 });

/** Waits until the client has subscribed and found nothing to fetch. `from` is a place in the journal. */
function idle(stage: Stage, from = 0): Promise<boolean> {
  return stage.until(() => {
    const journal = stage.journal.slice(from);
    const [subscription] = acceptedSubscriptions(journal);
    if (!subscription) return false;
    const polls = at(journal, 'downstream');
    // The mock holds a poll open for a client that asks it to, and then there is no empty answer to wait for.
    if (polls.some((poll) => /wait/i.test(poll.header('prefer') ?? ''))) return true;
    return polls.some((poll) => poll.status === 204 && journal.indexOf(poll) > journal.indexOf(subscription.sent));
  });
}

async function deliver(stage: Stage, data: Followed & Record<string, unknown> = {}): Promise<Followed> {
  await start(stage, data);
  if (await idle(stage)) await new Coordinator(stage).issue(...NUMBERS);
  return { identifier: data.identifier };
}

export const subscription = scenario<Followed>(
  'subscription',
  follow('the area `areaName`', 'Three warnings come after an empty poll; the second asks for no acknowledgement.'),
  async (stage) => {
    const coordinator = new Coordinator(stage);
    await start(stage, { areaName: AREA });
    if (!(await idle(stage))) return {};
    for (const number of NUMBERS) {
      await stage.vary({ dialects: number === SECOND ? ['no-acks-requested'] : [] });
      await coordinator.issue(number);
    }
    return {};
  },
);

export const subGroup = scenario(
  'sub-group',
  follow('the sub-group `identifier`', 'The session has two cookies, and a later reply sets a third.'),
  async (stage) => {
    const coordinator = new Coordinator(stage);
    await coordinator.issue(FIRST - 1);
    await stage.vary({ dialects: ['two-cookies'] });
    stage.intercept(async (sent, forward) => {
      const reply = await forward();
      if (interfaceOf(sent) === 'subscribe') reply.headers.append('Set-Cookie', 'visited=1; Path=/');
      return reply;
    });
    return deliver(stage, { identifier: (await coordinator.identifiers()).subGroup });
  },
);

export const longPolling = scenario(
  'long-polling',
  follow('all warnings', 'The service holds an empty poll open for a quarter of a second.'),
  async (stage) => {
    await stage.vary({ dialects: ['long-polling-briefly'] });
    return deliver(stage);
  },
);

export const keepAlive = scenario(
  'keep-alive',
  follow('all warnings', 'As `keepAlive` is true, call keepAlive once after subscribing.'),
  (stage) => deliver(stage, { keepAlive: true }),
);

const SPELLINGS = [
  'padded-values',
  'properties-reversed',
  'prefixes-on-the-envelope',
  'no-xml-declaration',
  'local-issue-time',
  'short-message-ids',
  'confirmations-are-messages',
];

export const otherSpellings = scenario(
  'other-spellings',
  follow('all warnings', 'The service pads values, orders properties otherwise and declares prefixes on the envelope.'),
  async (stage) => {
    await stage.vary({ dialects: SPELLINGS });
    return deliver(stage);
  },
);

export const failingPolls = scenario(
  'failing-polls',
  follow('all warnings', 'The second poll is answered with 503, and the third loses its connection.'),
  (stage) => {
    stage.intercept((sent, forward) => {
      const earlierPolls = at(stage.journal, 'downstream').indexOf(sent);
      if (earlierPolls === 1) return new Response('The service is restarting.', { status: 503 });
      return earlierPolls === 2 ? 'drop' : forward();
    });
    return deliver(stage);
  },
);

export const sessionLost = scenario<Followed>(
  'session-lost',
  follow('all warnings', 'The session times out, and polls get 403. The warnings come once you have subscribed again.'),
  async (stage) => {
    await start(stage);
    if (!(await idle(stage))) return {};
    const lostAt = stage.journal.length;
    await advanceClock(stage.context, HOUR);
    if (await idle(stage, lostAt)) await new Coordinator(stage).issue(...NUMBERS);
    return {};
  },
);

export const alteredWarning = scenario(
  'altered-warning',
  follow(
    'all warnings',
    'One is altered on its way. If you verify signatures, report its number in `rejected` instead.',
  ),
  (stage) => {
    stage.intercept(async (_sent, forward) => {
      const reply = await forward();
      if (!reply.body) return reply;
      const text = (await reply.text()).replaceAll(wording(ALTERED), wording(ALTERED).replace('unlit', 'relit'));
      return new Response(text, reply);
    });
    return deliver(stage);
  },
);
