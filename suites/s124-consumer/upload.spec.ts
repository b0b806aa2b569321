/** Polling and acknowledging: design 6.2, 6.3 and 7.1. */
import { propertyOf } from '../../formats/s124/message.js';
import { HOUR, MINUTE } from '../../formats/time.js';
import { isAccepted, type Run } from '../harness/clients/index.js';
import { describeEnding } from '../harness/clients/run.js';
import { fail, show, statusMatches } from '../harness/index.js';
import { isTrue } from '../common/s124/consumer.js';
import { datasetsIn } from '../common/s124/service.js';
import { NUMBERS } from './coordinator.js';
import { readIsoTime } from './iso-time.js';
import { failingPolls, longPolling, otherSpellings, sessionLost, subscription } from './subscriptions.js';
import { check } from './suite.js';
import {
  acceptedSubscriptions,
  answersIn,
  at,
  deliveriesIn,
  messagesIn,
  named,
  reported,
  someMessages,
  valueIn,
  type Carried,
} from './traffic.js';

const CLOCK_TOLERANCE_MS = 10 * MINUTE;
const WIDEST_ZONE_MS = 14 * HOUR;

const numbersIn = (deliveries: readonly Carried[]): number[] =>
  deliveries.flatMap(datasetsIn).map(({ id }) => id.number);

function expectAllFetched(run: Run<unknown>): void {
  const [subscribed] = acceptedSubscriptions(run.journal);
  if (!subscribed) return run.block('the client did not subscribe');
  const fetched = numbersIn(deliveriesIn(run.journal));
  if (NUMBERS.every((number) => fetched.includes(number))) return;

  // A request that was rightly refused has a check of its own, and says nothing of the polling.
  const final = run.journal.at(-1);
  if (final && statusMatches(final.status ?? 0, '4xx') && run.scenario !== sessionLost.name)
    run.block(`the client got no further than ${named(final)}, which was refused with ${final.status}`);

  const poll = at(run.journal, 'downstream').at(-1);
  const last = poll ? `its last poll got ${poll.status ?? 'no answer'}` : 'it never polled downstream/';
  const count = `${new Set(fetched).size} of ${NUMBERS.length}`;
  fail(`the client fetched ${count} warnings: ${last}; ${describeEnding(run.ending)}`, poll ?? subscribed.sent);
}

function expectAllReported(run: Run<unknown>): void {
  const deliveries = deliveriesIn(run.journal);
  if (deliveries.length === 0) run.block('the client fetched no warning');
  const numbers = reported(run, 'warnings');

  for (const delivery of deliveries) {
    const lost = numbersIn([delivery]).find((number) => !numbers.includes(number));
    if (lost) fail(`the warning ${lost} was delivered, but the result has only ${show(numbers)}`, delivery.sent);
  }
}

function expectAllAcknowledged(run: Run<unknown>): void {
  const asking = deliveriesIn(run.journal).filter((each) => isTrue(propertyOf(each, 'AckRequest')));
  if (asking.length === 0) run.block('the client fetched no warning that asks for an acknowledgement');
  // One that is refused because the client had already ended its session has acknowledged nothing.
  const ending = at(run.journal, 'session').findLast((sent) => sent.method === 'DELETE' && isAccepted(sent));
  const tooLate = ending ? run.journal.slice(run.journal.indexOf(ending)).filter((sent) => !isAccepted(sent)) : [];
  const inTime = at(run.journal, 'pack').filter((sent) => !tooLate.includes(sent));
  const references = messagesIn(inTime, 'sendACK').map((each) => valueIn(each, 'Reference'));

  const ignored = asking.find(({ id }) => !references.includes(id));
  if (ignored)
    fail(
      `the message ${ignored.id} has AckRequest true, but no sendACK at pack/, within the session, has it as Reference`,
      ignored.sent,
    );
}

check('keeps-polling', ['poll.continues'], subscription, expectAllFetched);
check('follows-a-long-polling-service', ['poll.long-polling'], longPolling, expectAllFetched);
check('polls-again-after-a-failure', ['poll.survives-failure'], failingPolls, expectAllFetched);
check('subscribes-again-after-a-time-out', ['session.renewed'], sessionLost, expectAllFetched);
check('takes-in-every-warning', ['upload.received'], subscription, expectAllReported);
check('acknowledges-when-asked', ['ack.when-asked'], [subscription, longPolling], expectAllAcknowledged);

check('reads-other-spellings', ['message.any-spelling'], otherSpellings, (run) => {
  expectAllFetched(run);
  expectAllAcknowledged(run);
  expectAllReported(run);
});

// Nothing forbids acknowledging a message that did not ask for it, so any of the service's messages may be named.
check('acknowledgement-names-the-message', ['ack.reference'], subscription, (run) => {
  const ids = answersIn(run.journal).map(({ id }) => id);

  for (const ack of someMessages(run, 'sendACK')) {
    const reference = valueIn(ack, 'Reference');
    if (!reference || !ids.includes(reference))
      fail(`Reference: expected the messageID of a message from the service, got ${show(reference)}`, ack.sent);
  }
});

check('acknowledgement-type-is-zero', ['ack.type-zero'], subscription, (run) => {
  for (const ack of someMessages(run, 'sendACK')) {
    const type = valueIn(ack, 'AcknowledgementType');
    if (type !== '0') fail(`AcknowledgementType: expected "0", got ${show(type)}`, ack.sent);
  }
});

check('acknowledgement-time-is-iso-8601', ['ack.time-format'], subscription, (run) => {
  for (const ack of someMessages(run, 'sendACK')) {
    const time = valueIn(ack, 'Time');
    if (!readIsoTime(time)) fail(`Time: expected the like of 2030-01-31T12:00:00Z, got ${show(time)}`, ack.sent);
  }
});

check('acknowledgement-time-is-of-the-delivery', ['ack.time-of-delivery'], subscription, (run) => {
  for (const ack of someMessages(run, 'sendACK')) {
    const text = valueIn(ack, 'Time');
    const { instant, hasZone } = readIsoTime(text) ?? run.block('an acknowledgement has no readable Time');
    const { arrivedAt } = ack.sent.entry;

    if (Math.abs(instant - arrivedAt) > CLOCK_TOLERANCE_MS + (hasZone ? 0 : WIDEST_ZONE_MS))
      fail(`Time: expected about ${new Date(arrivedAt).toISOString()}, got ${show(text)}`, ack.sent);
  }
});
