/** Shows that a subscription is gone: there is news, a later subscription hears it, and this one does not. */
import { fail, setUp, Untested, type Notification, type Subscription } from '../harness/index.js';
import { NotApplicable } from '../harness/signals.js';
import { requireStateChange, StateChange } from './state.js';
import type { Started, Subscriber } from './subscriber.js';
import type { Fixtures } from './suite.js';
import { Watch, watch } from './watch.js';

/** Starts a subscription, and brings it to its end. */
type Ending = (subscriber: Subscriber) => Promise<Started>;

const settled = (subscriber: Subscriber, marker: Subscription): Promise<unknown> =>
  setUp('refresh', () => subscriber.refresh(marker));

async function afterChangeOfState({ context, state }: Fixtures, end: Ending): Promise<Notification[]> {
  const subscriber = state();
  requireStateChange(context);
  const { subscription: ended } = await end(subscriber);
  const { subscription: marker, first } = await subscriber.active();
  const before = ended.notifications.length;
  const change = await StateChange.make(context, first);
  await setUp('hear of a change of state', () => change.reaches(marker));
  await settled(subscriber, marker);
  return ended.notifications.slice(before);
}

/** Older reports may have been on their way, so only one of the new gap counts. */
async function afterNewGap(fixtures: Fixtures, end: Ending): Promise<Notification[]> {
  const subscriber = fixtures.gaps();
  const sea = fixtures.sea();
  const { subscription, response } = await end(subscriber);
  const marker = await watch(fixtures);
  const gap = await marker.marker(sea);
  await settled(subscriber, marker.subscription);
  return new Watch(fixtures.context, subscription, response).about(gap).map(({ notification }) => notification);
}

/** Tries each package for which the hook can make news. One is enough. */
export async function expectDeaf(fixtures: Fixtures, why: string, end: Ending): Promise<void> {
  const trials = [afterChangeOfState, afterNewGap];
  const obstacles: Error[] = [];
  for (const trial of trials) {
    try {
      const late = (await trial(fixtures, end)).find(({ state }) => state !== 'terminated');
      if (late) fail(`expected no NOTIFY ${why}, got one with the state ${late.state}`, late.reply);
    } catch (error) {
      if (!(error instanceof Untested || error instanceof NotApplicable)) throw error;
      obstacles.push(error);
    }
  }
  const obstacle = obstacles.find((each) => each instanceof Untested) ?? obstacles[0];
  if (obstacle && obstacles.length === trials.length) throw obstacle;
}
