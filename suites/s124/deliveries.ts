import type { Consumer } from '../common/s124/consumer.js';
import { TEST_WARNINGS } from '../common/s124/effects.js';
import type { Received } from '../common/s124/service.js';
import { expect, setUp } from '../harness/index.js';
import type { Fixtures } from './fixtures.js';

/** How long to wait for something that a lawful target need not send. */
export const SHORT_WAIT_MS = 1000;

/** Some delivery of a dataset: of a test warning, or without a hook, one that the target replays to a new subscriber. */
export function anyDelivery({ context, consumer: start, warnings }: Fixtures): Promise<[Received, Consumer]> {
  return setUp('have a warning delivered', async () => {
    const consumer = await start();
    await consumer.subscribe();
    const hasDataset = ({ datasets }: Received): boolean => datasets.length > 0;
    if (context.mayCause(TEST_WARNINGS))
      return [await consumer.delivery((await warnings.issue(warnings.make()))[0]), consumer];
    const replayed = await consumer.downstream.hopeFor(SHORT_WAIT_MS / 4, hasDataset);
    return [replayed ?? context.cannotCause(TEST_WARNINGS), consumer];
  });
}

/** A message of the provider's to acknowledge: a delivery where there can be one, else a notification. */
export async function acknowledgeable(fixtures: Fixtures): Promise<[Received, Consumer]> {
  if (fixtures.context.mayCause(TEST_WARNINGS)) return anyDelivery(fixtures);
  const consumer = await fixtures.consumer();
  await setUp('subscribe', () => consumer.subscribe());
  return [
    await setUp('get a message', () => expect(consumer.downstream.received[0], 'a notification').toBePresent()),
    consumer,
  ];
}
