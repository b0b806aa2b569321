import { header, tagOf } from '../../formats/sip/index.js';
import { element, toXml } from '../../formats/xml/index.js';
import { expect, fail, setUp, untested } from '../harness/index.js';
import { AN_HOUR, grantedIn, type Started, type Subscriber } from './subscriber.js';
import { check } from './suite.js';

const A_DAY = 24 * AN_HOUR;
/** A notifier may count from when it took the request. */
const SLACK = 5;

/** RFC 4661 wants a filter to select something, so this one selects everything, in the syntax of its section 5. */
function withFilter(gaps: Subscriber): Promise<Started> {
  const filter = element('filter', { id: 'all' }, element('what', {}, element('include', { type: 'xpath' }, '//*')));
  const body = toXml(element('filter-set', { xmlns: 'urn:ietf:params:xml:ns:simple-filter' }, filter));
  return gaps.ask({ 'Content-Type': 'application/simple-filter+xml' }, body);
}

check('gap-overlap-is-offered', ['gap.offered'], async ({ gaps }) => {
  const { response } = await gaps().ask();

  // The text says 200. A 202 is reported once, under sip.no-202.
  expect(response).toHaveStatus(200, 202);
});

check('requester-without-permission-is-declined', ['gap.declined'], async ({ context, gaps }) => {
  const restricted =
    context.target.accounts.restricted ?? untested('needs a requester that may not subscribe: set accounts.restricted');
  await gaps().accepted();

  const { response } = await setUp('connect as accounts.restricted', () => gaps().ask({}, '', restricted));

  expect(response).toHaveStatus(603);
});

check('default-duration-is-a-day', ['gap.default-duration'], async ({ gaps }) => {
  // A notifier may shorten any subscription, so the default is held against a request for as much.
  const explicit = await gaps().accepted({ Expires: A_DAY });
  const expected = Math.min(A_DAY, await setUp('learn what a day is shortened to', () => grantedIn(explicit.response)));

  const { response } = await gaps().ask({ Expires: undefined });

  expect(response).toHaveStatus('2xx');
  const granted = grantedIn(response);
  if (granted > A_DAY || granted < expected - SLACK)
    fail(`Expires: expected ${expected}, as for a request of 24 hours, got ${granted}`, response);
});

check('reasonable-durations-are-granted', ['gap.reasonable-duration'], async ({ gaps }) => {
  for (const hours of [1, 96]) {
    const { response } = await gaps().ask({ Expires: hours * AN_HOUR });

    expect(response, `for ${hours} h`).toHaveStatus('2xx');
    expect(grantedIn(response), `Expires for ${hours} h`).toSatisfy(
      (each) => each >= AN_HOUR - SLACK,
      'an hour or more',
    );
  }
});

check('filter-body-is-understood', ['gap.filter'], async ({ gaps }) => {
  await gaps().accepted();

  const { response } = await withFilter(gaps());

  // With 488, a notifier that knows filters turns this one down (RFC 4660).
  expect(response).toHaveStatus('2xx', 488);
});

check('harmless-filter-is-accepted', ['gap.filter-taken'], async ({ gaps }) => {
  await gaps().accepted();

  const { subscription, response } = await withFilter(gaps());

  expect(response).toHaveStatus('2xx');
  await gaps().notified(subscription, 'a NOTIFY for a subscription with a filter');
});

check('throttle-is-accepted', ['gap.throttle'], async ({ gaps }) => {
  await gaps().active();

  const { subscription, response } = await gaps().ask({ Event: `${gaps().event};max-rate=1` });

  expect(response).toHaveStatus('2xx');
  await gaps().notified(subscription, 'a NOTIFY for a subscription with max-rate');
});

check('subscription-is-not-forked', ['gap.no-forking'], async ({ gaps }) => {
  const { subscription } = await gaps().active();

  await setUp('refresh', () => gaps().refresh(subscription));

  const tags = subscription.notifications.map(({ message }) => tagOf(header(message, 'From')));
  const fork = subscription.notifications[tags.findIndex((tag) => tag !== tags[0])];
  if (fork)
    fail(`expected notifications of one dialog, got the From tags ${[...new Set(tags)].join(', ')}`, fork.reply);
});
