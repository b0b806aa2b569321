/** Which subscriber gets which warning. A near miss is issued first, so the match that follows is its marker. */
import { textProperty, type Property } from '../../formats/s124/message.js';
import type { Dataset } from '../../formats/s124/model.js';
import { carries, type Consumer } from '../common/s124/consumer.js';
import { SESSIONS, TEST_WARNINGS } from '../common/s124/effects.js';
import {
  areaName,
  boxAround,
  datasetIdentifier,
  locode,
  LOCODE_KEYS,
  otherStatus,
  status,
} from '../common/s124/properties.js';
import type { Received } from '../common/s124/service.js';
import { optionsOf } from '../common/s124/settings.js';
import { OPEN_SEA, point, type TestWarning } from '../common/s124/warnings.js';
import { anyOf, expect, notApplicable, quietly, setUp, untested, violationOf } from '../harness/index.js';
import type { Fixtures } from './fixtures.js';
import { isGroup } from './register.js';
import { check } from './suite.js';
import { sameWarning } from './warning-ids.js';

const writingCheck = check.with(SESSIONS, TEST_WARNINGS);

async function expectRouted(
  { consumer: start, warnings }: Fixtures,
  filters: Property | Property[],
  miss: TestWarning,
  match: TestWarning,
): Promise<void> {
  const consumer = await start();
  await consumer.subscribe(...[filters].flat());

  await warnings.issue(miss, match);

  await consumer.delivery(match);
  consumer.expectNotReceived(miss);
}

/** A consumer of one new warning, by its id, with anything that the target replays already fetched. */
async function follower({ consumer: start, warnings, register }: Fixtures): Promise<[Consumer, TestWarning]> {
  const [warning] = await warnings.issue(warnings.make());
  const { id } = await register.listed(warning);
  const consumer = await start();
  await consumer.subscribe(textProperty('S124Identifier', id));
  await consumer.downstream.look();
  return [consumer, warning];
}

/** News of a cancellation is the cancelling dataset, or the warning itself sent anew. */
function newsOf(consumer: Consumer, ...warnings: TestWarning[]): (message: Received) => boolean {
  const earlier = new Set(consumer.downstream.received);
  return (message) => !earlier.has(message) && warnings.some((warning) => carries(warning)(message));
}

writingCheck('subscription-to-everything', ['subscribe.everything'], async ({ subscriber, warnings }) => {
  const consumer = await subscriber();

  const issued = await warnings.issue(
    warnings.make(),
    warnings.make({ series: warnings.word(), geometries: point([100.5, -45.5]), cancellation: undefined }),
  );

  for (const warning of issued) await consumer.delivery(warning);
});

writingCheck(
  'every-subscriber-gets-the-warning',
  ['R006.every-subscriber'],
  async ({ subscriber, otherConsumer, warnings }) => {
    const consumers = [await subscriber(), await subscriber(), await otherConsumer()] as const;
    // One has another subscription after the one that matches, and one has another before it.
    await Promise.all([consumers[1].subscribeToNothing(), consumers[2].subscribeToNothing()]);
    await setUp('subscribe', () => consumers[2].subscribe());

    const [warning] = await warnings.issue(warnings.make());

    for (const consumer of consumers) await consumer.delivery(warning);
  },
);

writingCheck('non-subscriber-gets-nothing', ['R006.only-subscribers', 'session.own-messages'], async (fixtures) => {
  const [witness, bystander] = [await fixtures.subscriber(), await fixtures.otherConsumer()];

  const [warning] = await fixtures.warnings.issue(fixtures.warnings.make());

  await setUp('have the warning delivered', () => witness.delivery(warning));
  await bystander.expectNoDelivery(warning);
});

async function formerSubscriber({ consumer: start, context }: Fixtures, removes: 'one' | 'all'): Promise<Consumer> {
  const leaver = await start();
  await setUp('subscribe and remove', async () => {
    const id = await leaver.subscribe();
    const named = removes === 'all' && (await leaver.ownsEveryListed()) ? undefined : id;
    expect(await leaver.removeSubscription(named)).toHaveStatus('2xx');
    await context.eventually('removal', async () => expect(await leaver.subscriptions(), 'the list').toLack(id));
  });
  return leaver;
}

writingCheck('removed-subscription-brings-nothing', ['remove.stops-delivery'], async (fixtures) => {
  fixtures.context.requireHook('publish');
  const leavers = [await formerSubscriber(fixtures, 'one'), await formerSubscriber(fixtures, 'all')];
  const witness = await fixtures.subscriber();

  const [warning] = await fixtures.warnings.issue(fixtures.warnings.make());

  await setUp('have the warning delivered', () => witness.delivery(warning));
  for (const leaver of leavers) await leaver.expectNoDelivery(warning);
});

writingCheck('subscription-to-one-warning', ['subscribe.by-identifier'], async (fixtures) => {
  const { warnings } = fixtures;
  const [consumer, warning] = await follower(fixtures);
  const unrelated = warnings.make({ generalAreas: warning.generalAreas, localities: warning.localities });
  const cancellation = warnings.referring('cancellation', [warning]);
  const isNews = newsOf(consumer, warning, cancellation);

  // An update may be a new version or a cancellation. A target need not take a new version, so one of them must do.
  await warnings.issue(unrelated);
  await warnings.reissue({ ...warning, texts: warning.texts.map((each) => `${each} Updated.`) });
  await warnings.issue(cancellation);

  await consumer.downstream.expect('delivery of an update', `an update of the ${warning.label}`, isNews);
  consumer.expectNotReceived(unrelated);
});

writingCheck('cancellation-reaches-its-followers', ['subscribe.brings-cancellation'], async (fixtures) => {
  const { warnings } = fixtures;
  const [byId, warning] = await setUp('subscribe', () => follower(fixtures));
  const byArea = await fixtures.consumer();
  await setUp('subscribe', () => byArea.subscribe(areaName(warning.localities.join())));
  await byArea.downstream.look();
  const cancellation = warnings.referring('cancellation', [warning], {
    generalAreas: warning.generalAreas,
    localities: warning.localities,
  });
  const waits = [byId, byArea].map((consumer) => ({ consumer, isNews: newsOf(consumer, warning, cancellation) }));

  await warnings.issue(cancellation);

  for (const { consumer, isNews } of waits)
    await consumer.downstream.expect('delivery of a cancellation', `the ${cancellation.label}`, isNews);
});

writingCheck(
  'subscription-to-a-sub-group',
  ['subscribe.by-sub-group'],
  async ({ service, consumer: start, warnings, register, context }) => {
    const groups = (await service.entries()).filter(isGroup);
    const { id = '' } =
      groups.find(({ description }) => !/PLB[\dA-F]{16}/.test(description ?? '')) ??
      notApplicable('the list shows no sub-group');
    const members = (): Promise<Dataset[] | undefined> => quietly(() => service.datasets(datasetIdentifier(id)));
    const consumer = await start();

    await consumer.subscribe(textProperty('S124Identifier', id));

    // How a warning joins a group is not given, so imitate a member and ask the target whether that worked.
    context.requireHook('publish');
    const model = (await members())?.[0];
    if (!model)
      return void context.notes.push('The sub-group was subscribed to, but the target does not tell what is in it.');
    const [outsider, insider] = await warnings.issue(
      warnings.make(),
      warnings.make({ generalAreas: model.generalAreas, localities: model.localities }),
    );
    await register.listed(insider);
    const inGroup = async ({ id: own }: TestWarning): Promise<boolean> =>
      !!(await members())?.some((each) => sameWarning(each.id, own));
    if (await inGroup(insider)) await consumer.delivery(insider);
    if (!(await inGroup(outsider))) await consumer.expectNoDelivery(outsider);
  },
);

writingCheck('subscription-by-area-name', ['subscribe.by-area-name'], async (fixtures) => {
  fixtures.context.requireHook('publish');
  const match = fixtures.warnings.make();
  const name = match.localities.join();
  const near = [`${name.slice(0, -1)}Q`];

  await expectRouted(fixtures, areaName(name), fixtures.warnings.make({ generalAreas: near, localities: near }), match);
});

writingCheck('subscription-by-geometry', ['subscribe.by-geometry'], async (fixtures) => {
  const { finders, specimens, warnings, context } = fixtures;
  const within = await finders.get.geometryFilter(specimens.planted('area'));
  const [lng, lat] = OPEN_SEA;
  const at = (north: number): TestWarning => warnings.make({ geometries: point([lng + 3, lat + north]) });

  const violation = await violationOf(() =>
    expectRouted(fixtures, within(boxAround([lng + 3, lat], 0.2)), at(0.3), at(0.1)),
  );

  if (violation && !optionsOf(context).geometryEncoding)
    untested(`${violation.message}; to have that judged, set options.geometryEncoding`);
  if (violation) throw violation;
});

writingCheck('subscription-by-locode', ['subscribe.by-locode'], async (fixtures) => {
  const { warnings, context } = fixtures;
  context.requireHook('publish');
  const { code, lat, lng } =
    optionsOf(context).locode ?? untested('needs a UN/LOCODE and a position in it: set options.locode');

  const under = (key: string) => (): Promise<void> =>
    expectRouted(fixtures, locode(key, code), warnings.make(), warnings.make({ geometries: point([lng, lat]) }));
  await anyOf(under(LOCODE_KEYS[0]), under(LOCODE_KEYS[1]));
});

writingCheck('subscription-by-status', ['subscribe.by-status'], async ({ consumer: start, specimens, warnings }) => {
  const inForce = specimens.planted('area').status;
  const [wanting, other] = [await start(), await start()];
  await wanting.subscribe(status(inForce));
  const subscribed = await quietly(() => other.subscribe(otherStatus(inForce)));

  const [warning] = await warnings.issue(warnings.make());

  await wanting.delivery(warning);
  if (subscribed) await other.expectNoDelivery(warning);
});

writingCheck('subscription-filters-must-all-match', ['subscribe.filters-combine'], async (fixtures) => {
  const inForce = status(fixtures.specimens.planted('area').status);
  const [elsewhere, match] = [fixtures.warnings.make(), fixtures.warnings.make()];

  await expectRouted(fixtures, [areaName(match.localities.join()), inForce], elsewhere, match);
});
