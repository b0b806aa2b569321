import { expect, fail, setUp, type Reply } from '../harness/index.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { OTHER_TYPES, optionsOf } from '../common/mise/settings.js';
import { everyWay } from './by-route.js';
import { KML, RETRIEVE, SEARCH } from './routes.js';
import type { Marked } from './scene.js';
import { check, type Fixtures } from './suite.js';
import { citizen, type User } from './systems.js';
import { shows } from './traces.js';

const publishingCheck = check.with(TEST_RECORDS);

/** Together, more than the 250 records of a page. */
const BATCHES = [130, 130];
const MOST_PAGES = 30;

publishingCheck('open-records-come-beside-closed-ones', ['policy.rest-is-served'], async ({ systems, scene, read }) => {
  const { nation, lock } = await systems.privilegedHome();
  const [before, open, after] = [lock, 'COI', lock].map((each) => scene.record(each, nation)) as [
    Marked,
    Marked,
    Marked,
  ];
  await scene.plant(before, open, after);
  const ways = await read.ways([SEARCH, KML], await systems.main.user(), [before, open, after]);

  await read.expectShown(ways, await systems.main.user(citizen(nation)), [open]);
});

publishingCheck('stricter-publication-closes-a-record', ['policy.current'], async (fixtures) => {
  const { systems, scene, read, context } = fixtures;
  const { nation, lock } = await systems.privilegedHome();
  const user = await systems.main.user(citizen(nation));
  const open = scene.record('COI', nation);
  await scene.plant(open);
  const ways = await everyWay(fixtures, open);
  await setUp('read the record while it is open', () => read.expectShown(ways, user, [open]));
  const closed = { ...scene.remarked(open, 'securityIndicatorText', lock), policy: `now ${lock}` };

  await scene.plant(closed);

  await context.eventually('replacement', () => read.expectHidden(ways, [user], [closed]));
});

publishingCheck('position-update-leaves-a-record-closed', ['policy.current'], async (fixtures) => {
  const { systems, scene, read, mise, draft } = fixtures;
  const { nation, lock } = await systems.privilegedHome();
  const [record, marker] = [scene.record(lock, nation), scene.record('COI', nation)];
  await scene.plant(record);
  const { lat, lng } = scene.record(lock, nation).positions[0] ?? {};
  const position = draft.point(0, { lat, lng });

  // The body is marked COI. A server may ignore that or refuse it.
  await setUp('update the record', () => mise.update(record, draft.update([position])));
  await scene.plant(marker);

  const ways = await everyWay(fixtures, record, marker);
  const updated = { ...record, positions: [...record.positions, position] };
  await read.expectHidden(ways, [await systems.main.user(citizen(nation))], [updated]);
});

publishingCheck('other-types-are-guarded', ['policy.every-type'], async ({ systems, scene, read, draft, context }) => {
  const { samples, standIns } = optionsOf(context);
  const types = OTHER_TYPES.filter((type) => standIns || samples?.[type]);
  if (types.length === 0) draft.require('noa');
  const { nation, lock } = await systems.privilegedHome();
  const [witness, user] = [await systems.main.user(), await systems.main.user(citizen(nation))];

  for (const type of types) {
    const national = scene.remarked(draft.ofType(type), 'releasableNationsCode', nation);
    const record = { ...scene.remarked(national, 'securityIndicatorText', lock), positions: [], policy: lock };
    await scene.plant(record);
    await read.expectHidden(await read.ways([SEARCH, RETRIEVE], witness, [record]), [user], [record]);
  }
});

/** Every page of the search for the check's vessel. */
async function pages({ read, mise }: Fixtures, user: User, record: Marked): Promise<Reply[]> {
  const replies = [await read.ask(user.via(), SEARCH, record)];
  for (const reply of replies) {
    expect(reply).toHaveStatus(200);
    const link = reply.xml().attribute('nextQuery');
    const next = link && URL.parse(link, reply.url.href);
    if (next && replies.length < MOST_PAGES) replies.push(await mise.via(user.via()).follow(next));
  }
  return replies;
}

publishingCheck('later-pages-are-guarded', ['policy.later-pages'], async (fixtures) => {
  const { systems, scene, draft, context } = fixtures;
  const { nation, lock } = await systems.privilegedHome();
  const [witness, user] = [await systems.main.user(), await systems.main.user(citizen(nation))];
  // It is the oldest by publication and by position, so it falls on the last page.
  const closed = scene.record(lock, nation);
  await scene.plant(closed);
  const markings = { indicator: 'COI', nations: nation, releasable: false };
  for (const length of BATCHES) {
    await scene.plant(...Array.from({ length }, () => draft.position({ markings, positions: [draft.point(0)] })));
  }
  const [, ...later] = await setUp('page through the records', () =>
    context.eventually('indexing of pages', async () => {
      const replies = await pages(fixtures, witness, closed);
      if (replies.length < 2 || !replies.some((reply) => shows(reply, closed))) fail('the pages are incomplete');
      return replies;
    }),
  );

  const replies = await setUp('page as the other user', () => pages(fixtures, user, closed));
  // A link that was made for one user must not carry that user's access to another.
  for (const { url } of later) replies.push(await user.via().get(url));

  const leak = replies.find((reply) => shows(reply, closed));
  if (leak) fail(`a page gave ${user.description} the record ${closed.id}, which is ${closed.policy}`, leak);
});
