import { isAccepted, type Run } from '../harness/clients/index.js';
import { fail, notApplicable, show } from '../harness/index.js';
import { CREATED } from '../common/s124/consumer.js';
import { AREA } from './coordinator.js';
import { expectParameter } from './parameters.js';
import { subGroup, subscription } from './subscriptions.js';
import { check } from './suite.js';
import { answersIn, messagesIn, someMessages, valueIn } from './traffic.js';

check('subscription-criterion-is-a-property', ['subscribe.criteria'], subscription, (run) => {
  const requests = someMessages(run, 'startSubscription');
  if (requests.every((each) => isAccepted(each.sent) && valueIn(each, 'S124Identifier') !== undefined))
    notApplicable('the client subscribes by identifier instead');

  expectParameter(requests, 'AreaName', AREA);
});

check('subscription-names-the-sub-group', ['subscribe.identifier'], subGroup, (run) => {
  expectParameter(someMessages(run, 'startSubscription'), 'S124Identifier', run.facts.identifier);
});

/** From the notifications, and from any list of subscriptions. */
const idsGiven = ({ journal }: Run<unknown>): string[] =>
  answersIn(journal)
    .flatMap((each) => valueIn(each, each.operation === CREATED ? 'SubscriptionIdentifier' : 'ids')?.split(';') ?? [])
    .filter(Boolean);

check('removal-names-the-subscription', ['subscribe.removal'], [subscription, subGroup], (run) => {
  someMessages(run, 'startSubscription');
  // Service 6.6.3 lets a removal that names nothing remove all.
  const removals = messagesIn(run.journal, 'removeSubscription').filter(
    ({ properties, sent }) => properties.length > 0 || sent.path !== 'subscribe',
  );
  if (removals.length === 0) notApplicable('the client removes no single subscription');

  const ids = idsGiven(run);
  for (const removal of removals) {
    const id = valueIn(removal, 'SubscriptionIdentifier');
    const expected = ids.map(show).join(' or ') || 'an id that the service gave';
    if (!ids.includes(id ?? '')) fail(`SubscriptionIdentifier: expected ${expected}, got ${show(id)}`, removal.sent);
  }
});
