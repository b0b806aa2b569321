/** What a delivery holds, and acknowledgements in both directions. */
import { propertyOf, PropertyType } from '../../formats/s124/message.js';
import { missingDiscoveryMetadata } from '../../formats/s124/validation.js';
import { parseInstant } from '../../formats/time.js';
import { expect, notApplicable, setUp, statusMatches } from '../harness/index.js';
import { SESSIONS, TEST_WARNINGS } from '../common/s124/effects.js';
import { expectAsIssued, fragile } from './content.js';
import { carries, isTrue } from '../common/s124/consumer.js';
import { acknowledgeable, anyDelivery, SHORT_WAIT_MS, takesNoAcknowledgement } from './deliveries.js';
import { check } from './suite.js';

const writingCheck = check.with(SESSIONS, TEST_WARNINGS);

writingCheck('delivery-is-one-unchanged-dataset', ['upload.message'], async ({ subscriber, warnings }) => {
  const consumer = await subscriber();
  const draft = warnings.make();

  // The title stays plain, because the list shows it to the checks that run beside this one.
  const [, warning] = await warnings.issue(warnings.make(), { ...fragile(draft), title: draft.title });

  const message = await consumer.delivery(warning);
  expect(message.operation, 'operationName').toEqual('uploadData');
  expect(message.datasets.length, 'the number of datasets').toEqual(1);
  expectAsIssued(message, warning, warnings.edition);
});

writingCheck('delivery-is-from-a-subscription', ['upload.from-subscription'], async (fixtures) => {
  const [message] = await anyDelivery(fixtures);

  const property = expect(propertyOf(message, 'FromSubscription'), 'FromSubscription').toBePresent();

  expect(property.value, 'its value').toBeOneOf(['true', '1']);
  expect(property.type, 'its type').toEqual(PropertyType.Boolean);
});

writingCheck('ack-request-is-boolean', ['upload.ack-request-type'], async (fixtures) => {
  const [message] = await anyDelivery(fixtures);

  const property = propertyOf(message, 'AckRequest') ?? notApplicable('the delivery has no AckRequest');

  expect(property.value, 'the value of AckRequest').toBeOneOf(['true', 'false', '1', '0']);
  expect(property.type, 'its type').toEqual(PropertyType.Boolean);
});

writingCheck('ack-request-is-present', ['upload.ack-request-present'], async (fixtures) => {
  const [message] = await anyDelivery(fixtures);

  expect(
    message.properties.map(({ key }) => key),
    'the keys of the properties',
  ).toContain('AckRequest');
});

writingCheck('delivery-has-exchange-metadata', ['upload.exchange-metadata'], async (fixtures) => {
  const [{ exchangeMetadata }] = await anyDelivery(fixtures);

  expect(exchangeMetadata?.text, 'the content of ExchangeMetadata').toBePresent();
});

writingCheck('exchange-metadata-is-complete', ['upload.discovery-metadata'], async (fixtures) => {
  const [{ exchangeMetadata }] = await anyDelivery(fixtures);

  const metadata = await setUp('read ExchangeMetadata', () => expect(exchangeMetadata, 'the element').toBePresent());
  const missing = missingDiscoveryMetadata(metadata);

  expect(missing, 'mandatory elements that ExchangeMetadata lacks').toBeEmpty();
});

writingCheck('warnings-wait-for-the-next-poll', ['upload.queued'], async ({ subscriber, warnings }) => {
  const consumer = await subscriber();

  const issued = await warnings.issue(warnings.make(), warnings.make(), warnings.make());

  for (const warning of issued) await consumer.delivery(warning);
});

writingCheck('warning-is-delivered-once', ['upload.once'], async ({ subscriber, warnings }) => {
  const consumer = await subscriber();
  const [warning] = await warnings.issue(warnings.make());
  const first = await setUp('have the warning delivered', () => consumer.delivery(warning));

  const [marker] = await warnings.issue(warnings.make());

  expect((await consumer.delivery(marker)).id, 'the messageID of the next delivery').toDifferFrom(first.id);
  expect(consumer.downstream.received.filter(carries(warning)).length, 'the number of deliveries').toEqual(1);
});

writingCheck(
  'waiting-consumer-is-served-at-once',
  ['NF004.prompt-delivery'],
  async ({ subscriber, warnings, context }) => {
    const consumer = await subscriber();

    for (let count = 0; count < 3; count++) {
      await consumer.downstream.look(); // On a long-polling target, this leaves a poll open.
      const [warning] = await warnings.issue(warnings.make());
      const issued = Date.now();
      await consumer.delivery(warning);
      context.measurements.push({ name: 'delivery delay', ms: Date.now() - issued });
    }
  },
);

writingCheck('acknowledgement-is-accepted', ['pack.accepted'], async (fixtures) => {
  const [message, consumer] = await acknowledgeable(fixtures);

  const response = consumer.acknowledged.get(message) ?? (await consumer.acknowledge(message));

  const unasked =
    !isTrue(propertyOf(message, 'AckRequest')) && statusMatches(response.status, '4xx') && response.status !== 405;
  if (unasked) takesNoAcknowledgement(fixtures.context, response);
  expect(response).toHaveStatus('2xx');
});

writingCheck('acknowledgement-type-must-be-zero', ['pack.type-zero'], async (fixtures) => {
  const consumer = await fixtures.consumer();
  await setUp('subscribe', () => consumer.subscribe());

  const response = await consumer.acknowledge(consumer.downstream.received[0] ?? {}, 1);

  expect(response).toHaveStatus('4xx');
});

check.with(SESSIONS)('cack-can-be-polled', ['cack.polled'], async (fixtures) => {
  const consumer = await fixtures.consumer();
  await setUp('subscribe', () => consumer.subscribe());

  // An open long poll is as good as an answer.
  await consumer.acknowledgements.hopeFor(SHORT_WAIT_MS / 4, () => true);
});

check.with(SESSIONS)('provider-acknowledges-our-own-messages', ['cack.message'], async (fixtures) => {
  const [other, consumer] = [await fixtures.otherConsumer(), await fixtures.consumer()];
  await setUp('subscribe', () => other.subscribe().then(() => consumer.subscribe()));

  await setUp('poll cack/', () => consumer.acknowledgements.hopeFor(SHORT_WAIT_MS, () => true));

  const message =
    consumer.acknowledgements.received[0] ?? notApplicable('the provider does not acknowledge a subscription request');
  expect(message.operation, 'operationName').toEqual('sendACK');
  expect(propertyOf(message, 'Reference')?.value, 'Reference').toBeOneOf(consumer.service.sent);
  expect(propertyOf(message, 'AcknowledgementType')?.value, 'AcknowledgementType').toBePresent();
  const isTime = (value = ''): boolean => value.includes('T') && parseInstant(value) !== undefined;
  expect(propertyOf(message, 'Time')?.value, 'Time').toSatisfy(isTime, 'an ISO 8601 date and time');
});
