import { expect, notApplicable, setUp, statusMatches, untested } from '../harness/index.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { checkEachRoute, everyWay } from './by-route.js';
import { ROUTES } from './routes.js';
import { check } from './suite.js';
import { citizen } from './systems.js';

const publishingCheck = check.with(TEST_RECORDS);

checkEachRoute('user-nation-guards', 'nation.user', async ({ systems, scene, read }, control) => {
  const { nation } = await systems.home();
  const record = scene.record('COI', nation);
  await scene.plant(record);
  const ways = await control(record);

  const users = await systems.main.claiming(citizen(await systems.abroad()));

  await read.expectHidden(ways, users, [record]);
});

checkEachRoute('system-nation-guards', 'nation.system', async ({ systems, scene, read }, control) => {
  const system = systems.account('foreign');
  const [{ nation }, abroad] = [await systems.home(), await systems.abroad()];
  const record = scene.record('COI', nation);
  await scene.plant(record);
  const ways = await control(record);

  const users = [await system.user(citizen(abroad)), ...(await system.claiming(citizen(nation)))];

  await read.expectHidden(ways, users, [record]);
});

publishingCheck('listed-nation-sees-the-record', ['nation.grants'], async (fixtures) => {
  const { systems, scene, read } = fixtures;
  const [{ nation }, abroad] = [await systems.home(), await systems.abroad()];
  const open = scene.record('COI', nation);
  const shared = [`${abroad} ${nation} ISL`, `${nation} ISL ${abroad}`].map((list) => scene.record('COI', list));
  await scene.plant(...shared, open);
  const ways = await everyWay(fixtures, open);

  await read.expectShown(ways, await systems.main.user(), shared);
  if (systems.has('foreign')) await read.expectShown(ways, await systems.account('foreign').user(), shared);
});

publishingCheck('record-for-another-nation-only', ['nation.usa-not-implied'], async (fixtures) => {
  const { systems, scene, read } = fixtures;
  const [{ nation }, abroad] = [await systems.home(), await systems.abroad()];
  const [record, marker] = [scene.record('COI', abroad), scene.record('COI', nation)];
  await scene.plant(record, marker);
  // With nobody who may see the record, the one that was published after it stands in.
  const ways = systems.has('foreign')
    ? await read.ways(ROUTES, await systems.account('foreign').user(), [record])
    : await everyWay(fixtures, marker);

  await read.expectHidden(ways, [await systems.main.user()], [record]);
});

publishingCheck('no-nations-means-the-usa', ['nation.default-usa'], async (fixtures) => {
  const { systems, scene, read } = fixtures;
  if ((await systems.home()).nation !== 'USA') untested('needs a main identity of the USA: see options.user');
  const abroad = await systems.abroad();
  const marker = scene.record('COI', 'USA');
  const record = scene.remarked(scene.record('COI', 'no stated nation'), 'releasableNationsCode', undefined);
  const response = await scene.publish([record]);
  await scene.plant(marker);
  await setUp('publish a record', () => expect(response).toHaveStatus('2xx', 400, 500));
  // The marker was accepted, so it is the missing list that the target refuses. It then holds no such record.
  if (!statusMatches(response.status, '2xx'))
    notApplicable(`the target refuses a record that lists no nations (${response.status})`);
  const ways = await everyWay(fixtures, marker);

  const users = await systems.main.claiming(citizen(abroad));
  if (systems.has('foreign')) users.push(await systems.account('foreign').user());

  await read.expectShown(ways, await systems.main.user(), [record]);
  await read.expectHidden(ways, users, [record]);
});
