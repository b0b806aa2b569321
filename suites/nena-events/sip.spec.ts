/** What RFC 6665 asks of any notifier. An implementation may serve each package by other code, so each is tried. */
import { branchOf, header, parseCSeq, parseParameterised, parseSeconds, tagOf } from '../../formats/sip/index.js';
import { expect, fail, setUp, show, type Reply } from '../harness/index.js';
import { AN_HOUR, grantedIn } from './subscriber.js';
import { check } from './suite.js';

function expectSame(reply: Reply, what: string, actual: unknown, expected: unknown): void {
  if (actual !== expected) fail(`${what}: expected ${show(expected)}, got ${show(actual)}`, reply);
}

/** Any refusal but 423 is for other checks to judge. */
function expectNoLonger(reply: Reply, asked: number): void {
  if (reply.status === 423) expect(reply).toHaveHeader('Min-Expires');
  else if (reply.status < 300 && grantedIn(reply) > asked)
    fail(`asked for ${asked} s, and got ${grantedIn(reply)}`, reply);
}

for (const [key, name] of [
  ['state', 'element-state'],
  ['gaps', 'gap-overlap'],
] as const) {
  check(`${name}-response-makes-a-dialog`, ['sip.response'], async (fixtures) => {
    const { subscription, response } = await fixtures[key]().accepted();

    const sent = subscription.sent ?? fail('no request was sent');
    const [via] = response.header('Via')?.split(',') ?? [];
    expectSame(response, 'the branch in Via', parseParameterised(via).parameters.get('branch'), branchOf(sent));
    expectSame(response, 'the tag in From', tagOf(response.header('From')), subscription.tag);
    expectSame(response, 'Call-ID', response.header('Call-ID'), header(sent, 'Call-ID'));
    expect(parseCSeq(response.header('CSeq')), 'CSeq').toEqual(parseCSeq(header(sent, 'CSeq')));
    if (!tagOf(response.header('To'))) fail('expected a tag in To, got none', response);
    expect(response).toHaveHeader('Contact');
  });

  check(`${name}-is-not-accepted-with-202`, ['sip.no-202'], async (fixtures) => {
    const { subscription, response } = await fixtures[key]().active();

    const refreshed = await subscription.subscribe();

    for (const reply of [response, refreshed.reply])
      if (reply.status === 202) fail('expected 200, got 202, which RFC 6665 withdrew', reply);
  });

  check(`${name}-is-never-lengthened`, ['sip.expires'], async (fixtures) => {
    const { subscription, response } = await fixtures[key]().active();
    const brief = await fixtures[key]().ask({ Expires: 10 });
    const refreshed = await subscription.subscribe({ Expires: AN_HOUR / 2 });

    expectNoLonger(response, AN_HOUR);
    expectNoLonger(brief.response, 10);
    expectNoLonger(refreshed.reply, AN_HOUR / 2);
  });

  check(`${name}-notifies-at-once`, ['sip.first-notify'], async (fixtures) => {
    const { subscription } = await fixtures[key]().accepted();

    await fixtures[key]().notified(subscription, 'a first NOTIFY');
  });

  check(`${name}-notify-is-in-the-dialog`, ['sip.notify-dialog'], async (fixtures) => {
    const subscriber = fixtures[key]();
    const { subscription, response } = await subscriber.active();

    await setUp('refresh', () => subscriber.refresh(subscription));

    let previous = -1;
    for (const { message, reply } of subscription.notifications) {
      expectSame(reply, 'the tag in To', tagOf(header(message, 'To')), subscription.tag);
      expectSame(reply, 'the tag in From', tagOf(header(message, 'From')), tagOf(response.header('To')));
      expectSame(reply, 'Event', parseParameterised(header(message, 'Event')).value, subscriber.event);
      // Only a request that can make a dialog must have one.
      if (previous < 0) expect(reply, 'the first NOTIFY').toHaveHeader('Contact');
      const { number = -1, method } = parseCSeq(header(message, 'CSeq')) ?? {};
      if (method !== 'NOTIFY' || number <= previous)
        fail(`CSeq: expected NOTIFY and a number above ${previous}, got ${show(header(message, 'CSeq'))}`, reply);
      previous = number;
    }
  });

  check(`${name}-notify-gives-the-time-left`, ['sip.notify-state'], async (fixtures) => {
    const { subscription, response } = await fixtures[key]().accepted();

    const { state, parameters, reply } = await setUp('get a NOTIFY', () =>
      fixtures[key]().notified(subscription, 'a first NOTIFY'),
    );

    // A notifier may shorten a subscription to nothing.
    if (state === 'terminated') await setUp('get a subscription that lasts', () => fail('it ended at once', reply));
    const granted = parseSeconds(response.header('Expires')) ?? AN_HOUR;
    const left = parseSeconds(parameters.get('expires')) ?? Infinity;
    if (!['active', 'pending'].includes(state) || left > granted) {
      const got = show(reply.header('Subscription-State'));
      fail(`Subscription-State: expected active or pending, with expires of ${granted} or less, got ${got}`, reply);
    }
  });

  check(`${name}-is-refreshed`, ['sip.refresh'], async (fixtures) => {
    const { subscription } = await fixtures[key]().active();

    await fixtures[key]().refresh(subscription);
  });

  check(`${name}-is-unsubscribed`, ['sip.unsubscribe'], async (fixtures) => {
    const { subscription } = await fixtures[key]().active();

    const { reply } = await subscription.subscribe({ Expires: 0 });

    expect(reply).toHaveStatus('2xx');
    await fixtures[key]().ended(subscription, 'after Expires 0');
  });

  check(`${name}-is-fetched`, ['sip.fetch'], async (fixtures) => {
    const { subscription, response } = await fixtures[key]().ask({ Expires: 0 });

    expect(response).toHaveStatus('2xx');
    await fixtures[key]().ended(subscription, 'for a fetch');
  });
}
