/** The interfaces of the design, each with a good request that shows it to be open. */
import { propertyOf } from '../../formats/s124/message.js';
import { answerToPoll, isEmptyPoll } from '../common/s124/channel.js';
import { isTrue, type Consumer } from '../common/s124/consumer.js';
import { datasetIdentifier } from '../common/s124/properties.js';
import { route, statusMatches, type Route, type Sent } from '../harness/index.js';
import { acknowledgeable, SHORT_WAIT_MS, takesNoAcknowledgement } from './deliveries.js';
import type { Fixtures } from './fixtures.js';

type Twin = Route<Fixtures>['twin'];

/** Several operations share a path, and the message names the one that is meant. */
function operation(name: string, path: string, twin: Twin): Route<Fixtures> {
  const atPath = route('POST', path, twin);
  const isNamed = ({ body }: Sent): boolean => body?.includes(`>${name}<`) ?? false;
  return { name: `${name} at ${path}`, matches: (sent, facts) => atPath.matches(sent, facts) && isNamed(sent), twin };
}

async function subscribed({ consumer: start }: Fixtures): Promise<[Consumer, string]> {
  const consumer = await start();
  return [consumer, await consumer.subscribe()];
}

/** With no warning to ask for, a target may well answer "not found". */
const getWarning: Twin = async ({ service, specimens }) => {
  const reply = await (specimens.any ? service.get(datasetIdentifier(specimens.any.id)) : service.get());
  if (reply.status === 404 && !specimens.any) specimens.one();
};

/** It learns the identifier from the list, so that it does not depend on `downstream/`. */
const startSubscription: Twin = async ({ consumer: start }) => {
  const consumer = await start();
  const before = await consumer.subscriptions();
  await consumer.startSubscription();
  const added = (await consumer.subscriptions()).filter((id) => !before.includes(id));
  if (added.length === 1) consumer.adopt(added[0] ?? '');
};

const removeSubscription: Twin = async (fixtures) => {
  const [consumer, id] = await subscribed(fixtures);
  await consumer.removeSubscription(id);
};

/**
 * A provider need never send an acknowledgement, and no answer to an empty poll is defined. So `cack/` is also open if
 * it holds a poll, or answers as `downstream/` does once that has delivered all it had.
 */
const pollAcknowledgements: Twin = async (fixtures) => {
  const [consumer] = await subscribed(fixtures);
  const poll = async (path: string): Promise<number | undefined> =>
    (await answerToPoll(consumer.service.http, path, SHORT_WAIT_MS))?.status;
  const status = await poll('cack/');
  if (status === undefined) return 'accepted';
  if (statusMatches(status, '2xx') || !isEmptyPoll(status)) return undefined;
  await consumer.downstream.look();
  const delivers = consumer.downstream.received.length > 0;
  return delivers && status === (await poll('downstream/')) ? 'accepted' : undefined;
};

/** A provider that asks for no acknowledgement may take none. It can still show that it tells callers apart. */
const acknowledge: Twin = async (fixtures, _refused, refusedWith) => {
  const [message, consumer] = await acknowledgeable(fixtures);
  const reply = consumer.acknowledged.get(message) ?? (await consumer.acknowledge(message));
  const { status } = reply;
  if (!statusMatches(status, '4xx') || isTrue(propertyOf(message, 'AckRequest'))) return undefined;
  return status === refusedWith ? takesNoAcknowledgement(fixtures.context, reply) : 'accepted';
};

export const routes: Route<Fixtures>[] = [
  route('POST', 'list/', ({ service }) => service.list()),
  operation('getDatasetStatus', 'warning/', ({ service, specimens }) =>
    service.status((specimens.any ?? specimens.one()).id),
  ),
  route('POST', 'warning/', getWarning),
  route('POST', 'capabilities/', ({ service }) => service.capabilities()),
  route('GET', 'session/', ({ consumer }) => consumer()),
  route('DELETE', 'session/', async ({ consumer }) => (await consumer()).endSession()),
  { ...route('POST', /^subscribe\/./, removeSubscription), name: 'POST subscribe/ID/' },
  operation('getSubscriptionList', 'subscribe/', async (fixtures) => (await subscribed(fixtures))[0].subscriptions()),
  route('POST', 'subscribe/', startSubscription),
  route('GET', 'downstream/', subscribed),
  route('GET', 'cack/', pollAcknowledgements),
  route('POST', 'pack/', acknowledge),
];
