import type { Consumer } from '../common/s124/consumer.js';
import { TEST_WARNINGS } from '../common/s124/effects.js';
import type { Received } from '../common/s124/service.js';
import { Blocked, expect, notApplicable, setUp, statusMatches, type Context, type Reply } from '../harness/index.js';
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

/** Ends a check once `pack/` has refused a good acknowledgement that the provider did not ask for. */
export function takesNoAcknowledgement(context: Context, refusal: Reply): never {
  if (statusMatches(refusal.status, 401, 403))
    throw new Blocked(`pack/ does not let the consumer in (${refusal.status}), so it may be closed`, refusal);
  if (!context.mayCause(TEST_WARNINGS)) context.cannotCause(TEST_WARNINGS);
  return notApplicable('the provider asks for no acknowledgement, and takes none');
}
