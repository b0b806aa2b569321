import { indicatorName } from '../../formats/mise/attributes.js';
import type { Assertion } from '../../formats/saml/assertion.js';
import { untested } from '../harness/index.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { checkEachRoute, everyWay } from './by-route.js';
import { SEARCH } from './routes.js';
import { check } from './suite.js';
import { citizen } from './systems.js';

const publishingCheck = check.with(TEST_RECORDS);

/** The same assertion, with these indicators given this value. */
function stating(assertion: Assertion, indicators: readonly string[], value: string): Assertion {
  const stated = Object.fromEntries(indicators.map((each) => [indicatorName('user', each), [value]]));
  return { ...assertion, attributeStatements: [{ ...assertion.attributeStatements[0], ...stated }] };
}

checkEachRoute('user-indicator-guards', 'indicator.user', async ({ systems, scene, read }, control) => {
  const { nation, guarded } = await systems.privilegedHome();
  // The open record comes first, for a server that gives a whole batch the markings of one record.
  const open = scene.record('COI', nation);
  const cases = guarded.map((indicator, rank) => ({
    record: scene.record(indicator, nation),
    // Whether LEI implies PPI is not said, so the user holds only the less strict indicators.
    user: citizen(nation, ...guarded.slice(rank + 1)),
  }));
  await scene.plant(open, ...cases.map(({ record }) => record));
  const ways = await control(open, ...cases.map(({ record }) => record));

  for (const { record, user } of cases) await read.expectHidden(ways, [await systems.main.user(user)], [record]);
});

checkEachRoute('system-indicator-guards', 'indicator.system', async ({ systems, scene, read }, control) => {
  const system = systems.account('unprivileged');
  const { nation, guarded } = await systems.privilegedHome();
  const { indicators } = await system.holds();
  const lacking = indicators.includes('LEI') ? [] : guarded.filter((each) => !indicators.includes(each));
  const [first, ...others] = lacking.map((indicator) => scene.record(indicator, nation));
  if (!first) untested('needs a consumer that holds less than the main one: change accounts.unprivileged');
  await scene.plant(first, ...others);
  const ways = await control(first, ...others);

  const users = [await system.user(), ...(await system.claiming(citizen(nation, ...lacking)))];

  await read.expectHidden(ways, users, [first, ...others]);
});

publishingCheck('indicator-opens-its-records', ['indicator.grants'], async (fixtures) => {
  const { systems, scene, read } = fixtures;
  const { nation, guarded } = await systems.home();
  const open = scene.record('COI', nation);
  const cases = [...guarded, 'COI'].map((indicator) => ({ indicator, record: scene.record(indicator, nation) }));
  await scene.plant(...cases.map(({ record }) => record), open);
  const ways = await everyWay(fixtures, open);

  for (const { indicator, record } of cases) {
    await read.expectShown(ways, await systems.main.user(citizen(nation, indicator)), [record]);
  }
});

publishingCheck('lei-is-for-the-usa-only', ['indicator.lei-us-only'], async (fixtures) => {
  const { systems, scene, read } = fixtures;
  const { guarded } = await systems.home();
  if (!guarded.includes('LEI')) untested('needs a main identity of the USA that holds LEI: see options.user');
  const abroad = await systems.abroad();
  const record = scene.record('LEI', `USA ${abroad}`);
  await scene.plant(record);
  const ways = await everyWay(fixtures, record);

  const users = await systems.main.claiming(citizen(abroad, ...guarded));
  if (systems.has('foreign')) {
    const foreign = systems.account('foreign');
    // Its own citizen too, since a target may refuse both of the logins that mix two nations.
    for (const nation of ['USA', abroad]) users.push(...(await foreign.claiming(citizen(nation, 'LEI'))));
  }

  await read.expectHidden(ways, users, [record]);
});

publishingCheck('releasable-record-stays-guarded', ['indicator.releasable'], async (fixtures) => {
  const { systems, scene, read } = fixtures;
  const { nation, lock } = await systems.privilegedHome();
  const [guarded, national] = [scene.record(lock, nation, true), scene.record('COI', nation, true)];
  await scene.plant(guarded, national);
  const ways = await everyWay(fixtures, guarded, national);

  await read.expectHidden(ways, [await systems.main.user(citizen(nation))], [guarded]);
  await read.expectHidden(ways, await systems.main.claiming(citizen(await systems.abroad())), [national]);
});

publishingCheck('false-indicator-opens-nothing', ['user.false-is-not-held'], async ({ systems, scene, read }) => {
  const { main } = systems;
  const { nation, guarded } = await systems.home();
  const open = scene.record('COI', nation);
  const closed = guarded.map((indicator) => scene.record(indicator, nation));
  await scene.plant(open, ...closed);
  const ways = await read.ways([SEARCH], await main.user(), [open, ...closed]);

  for (const value of ['False', 'false']) {
    const ordinary = stating(await main.assertion(), guarded, value);
    const nobody = stating(await main.assertion(), [...guarded, 'COI'], value);
    await read.expectHidden(ways, await main.claim(ordinary, `a user whose LEI and PPI are "${value}"`), closed);
    await read.expectHidden(ways, await main.claim(nobody, `a user whose indicators are all "${value}"`), [open]);
  }
});

publishingCheck('true-in-lower-case', ['user.true-in-lower-case'], async ({ systems, scene, read }) => {
  const { nation, guarded, clearance } = await systems.home();
  const record = scene.record(guarded[0] ?? 'COI', nation);
  await scene.plant(record);
  const ways = await read.ways([SEARCH], await systems.main.user(), [record]);

  const assertion = stating(await systems.main.assertion(), clearance.indicators, 'true');

  await read.expectShown(ways, await systems.main.session(assertion, 'a user whose indicators are "true"'), [record]);
});
