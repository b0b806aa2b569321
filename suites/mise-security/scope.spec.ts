import { untested } from '../harness/index.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { checkEachRoute } from './by-route.js';
import { KML, RETRIEVE, SEARCH } from './routes.js';
import { check } from './suite.js';
import { citizen } from './systems.js';

/** positSearch has no Scope parameter, so it need not open anything. */
const SCOPED_ROUTES = [SEARCH, KML, RETRIEVE];

check.with(TEST_RECORDS)('scope-relaxes-the-indicator', ['scope.opens'], async ({ systems, scene, read }) => {
  const { nation, lock } = await systems.privilegedHome();
  const record = await scene.plantInScope(scene.record(lock, nation), 'COI', nation);
  const routes = SCOPED_ROUTES.filter((route) => read.required.includes(route));
  const ways = await read.ways(routes, await systems.main.user(), [record]);

  await read.expectShown(ways, await systems.main.user(citizen(nation)), [record], scene.scope.name);
  if (systems.has('unprivileged')) {
    await read.expectShown(ways, await systems.account('unprivileged').user(), [record], scene.scope.name);
  }
});

check.with(TEST_RECORDS)('scope-adds-a-nation', ['scope.opens'], async ({ systems, scene, read }) => {
  const foreign = systems.account('foreign');
  const [{ nation }, abroad] = [await systems.home(), await systems.abroad()];
  const record = await scene.plantInScope(scene.record('COI', nation), 'COI', `${nation},${abroad}`);
  const routes = SCOPED_ROUTES.filter((route) => read.required.includes(route));
  const ways = await read.ways(routes, await systems.main.user(), [record]);

  await read.expectShown(ways, await foreign.user(), [record], scene.scope.name);
});

checkEachRoute('unnamed-scope-guards', 'scope.only-when-named', async ({ systems, scene, read }, control) => {
  const { nation, lock } = await systems.privilegedHome();
  const { name } = scene.scope;
  const outside = scene.record(lock, nation);
  await scene.plant(outside);
  const inside = await scene.plantInScope(scene.record(lock, nation), 'COI', nation);
  const ways = await control(inside, outside);
  const users = [await systems.main.user(citizen(nation))];

  await read.expectHidden(ways, users, [outside], name);
  // After a request that named the scope, for a server that remembers it in the session.
  await read.expectHidden(ways, users, [inside]);
  await read.expectHidden(ways, users, [inside], name === 'HurricaneSandy' ? 'HurricaneKatrina' : 'HurricaneSandy');
});

checkEachRoute('user-in-scope-guards', 'scope.user', async ({ systems, scene, read }, control) => {
  const { nation, lock, guarded } = await systems.privilegedHome();
  const stillGuarded = await scene.plantInScope(scene.record(guarded[0] ?? lock, nation), lock, nation);
  const stillNational = await scene.plantInScope(scene.record(lock, nation), 'COI', nation);
  const ways = await control(stillGuarded, stillNational);

  const foreigners = await systems.main.claiming(citizen(await systems.abroad()));

  await read.expectHidden(ways, [await systems.main.user(citizen(nation))], [stillGuarded], scene.scope.name);
  await read.expectHidden(ways, foreigners, [stillNational], scene.scope.name);
});

checkEachRoute('system-in-scope-guards', 'scope.system', async ({ systems, scene, read }, control) => {
  const missing = (['unprivileged', 'foreign'] as const).filter((name) => !systems.has(name));
  if (missing.length === 2) untested('needs a second consumer: set accounts.unprivileged or accounts.foreign');
  const { nation, lock, guarded } = await systems.privilegedHome();
  await systems.abroad();
  const stillGuarded = await scene.plantInScope(scene.record(guarded[0] ?? lock, nation), lock, nation);
  const stillNational = await scene.plantInScope(scene.record(lock, nation), 'COI', nation);
  const ways = await control(stillGuarded, stillNational);

  const unprivileged = systems.has('unprivileged') && systems.account('unprivileged');
  const holdsOnlyCoi = unprivileged && (await unprivileged.holds()).indicators.length === 1;
  if (holdsOnlyCoi) {
    const users = [await unprivileged.user(), ...(await unprivileged.claiming(citizen(nation, lock)))];
    await read.expectHidden(ways, users, [stillGuarded], scene.scope.name);
  }
  if (systems.has('foreign')) {
    const foreign = systems.account('foreign');
    const users = [await foreign.user(), ...(await foreign.claiming(citizen(nation)))];
    await read.expectHidden(ways, users, [stillNational], scene.scope.name);
  }
  // One account can show a leak, but it takes both to show that the whole rule is kept.
  if (missing[0]) untested(`only half of the rule could be tried: set accounts.${missing[0]}`);
  if (!holdsOnlyCoi) untested('needs a consumer that holds only COI: change accounts.unprivileged');
});
