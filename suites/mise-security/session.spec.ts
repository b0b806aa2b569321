import { copyFileSync } from 'node:fs';
import { expect, fail, notApplicable, setUp, statusMatches, untested, type Client } from '../harness/index.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { entityOf, federationOf } from '../common/mise/federation.js';
import { carrying, logIn, SESSION_COOKIE } from '../common/mise/login.js';
import { errorCodeIn, expectError, hasErrorDocument, type ErrorCode } from './refusals.js';
import { SEARCH } from './routes.js';
import { check, type Fixtures } from './suite.js';
import { citizen, type User } from './systems.js';

const publishingCheck = check.with(TEST_RECORDS);

/** Asks by every route that the target has, for a record that is there whenever one can be planted. */
async function expectEveryRouteRefuses(
  { systems, scene, read, context }: Fixtures,
  callerFor: (user: User) => Client,
  codes: readonly ErrorCode[],
): Promise<void> {
  const user = await systems.main.user();
  await setUp('search', () => read.expectAdmitted(user, 'a search'));
  const record = scene.record('COI', (await systems.home()).nation);
  if (!context.readOnly) await scene.mise.publish([record]);
  for (const route of read.offered) {
    // The other edition's route may take another spelling, and refuse this one for that.
    if (!read.required.includes(route) && (await read.ask(user.via(), route, record)).status !== 200) continue;
    expectError(await read.ask(callerFor(user), route, record), codes, route.description);
  }
}

/** Whether the fabric gives the system the provider's role; nothing when that is not known. */
async function isProvider({ context }: Fixtures, system: Client): Promise<boolean | undefined> {
  return entityOf(await federationOf(context), system.identity)?.roles.some(({ kind }) => kind === 'provider');
}

publishingCheck('reading-needs-a-login', ['session.104-required'], async (fixtures) => {
  const { http } = fixtures.context;

  await expectEveryRouteRefuses(fixtures, () => http.as(http.identity), [104]);
});

publishingCheck('made-up-cookie-is-no-login', ['session.104-required'], async (fixtures) => {
  const { context, draft } = fixtures;
  const cookie = { key: SESSION_COOKIE, value: draft.word() };

  // Such a cookie is not associated with the system either.
  await expectEveryRouteRefuses(fixtures, () => carrying(context.http.as(context.http.identity), [cookie]), [104, 103]);
});

publishingCheck('cookie-is-useless-to-another-system', ['session.103-own-system'], async (fixtures) => {
  const { systems, read, scene } = fixtures;
  const other = systems.other();

  for (const route of read.required) {
    // A session of its own each time, since a server may end one whose cookie has been stolen.
    const user = await systems.main.user();
    const response = await read.ask(user.via(other.http), route, scene.record('COI', 'USA'));
    expectError(response, [103, ...systems.forOthersRole(213)], route.description);
  }
});

check('session-works-on-a-new-connection', ['session.any-connection'], async ({ systems, read, context }) => {
  const { http } = context;
  const user = await systems.main.user();
  const kind = http.identity.tls?.pfx ? 'pfx' : 'cert';
  const file = http.identity.tls?.[kind] ?? untested('needs a client certificate: set --cert and --key');
  // Connections are pooled by the names of their files, so a copy gets one of its own.
  const copy = context.scratchFile('certificate');
  copyFileSync(file, copy);
  const closing = http.as({ ...http.identity, headers: { ...http.identity.headers, Connection: 'close' } });
  await setUp('search', () => read.expectAdmitted(user, 'a search that closes its connection', closing));

  const afresh = http.as({ ...http.identity, tls: { ...http.identity.tls, [kind]: copy } });

  await read.expectAdmitted(user, 'a search on a new connection', afresh);
});

publishingCheck('sessions-keep-their-own-users', ['session.own-user'], async ({ systems, scene, read }) => {
  const { main } = systems;
  const { nation, lock } = await systems.privilegedHome();
  const record = scene.record(lock, nation);
  await scene.plant(record);
  const ways = await read.ways([SEARCH], await main.user(), [record]);

  const [before, cleared, after] = [
    await main.user(citizen(nation)),
    await main.user(),
    await main.user(citizen(nation)),
  ];

  await read.expectShown(ways, cleared, [record]);
  await read.expectHidden(ways, [before, after], [record]);
  await read.expectAdmitted(before, 'a search in the earliest session');
});

publishingCheck('publishing-needs-no-login', ['session.not-for-publishing'], async (fixtures) => {
  const { mise, draft, context } = fixtures;

  const response = await mise.publish([draft.position()]);

  const inDoubt = statusMatches(response.status, 401, 403) && errorCodeIn(response) !== '104';
  if (inDoubt && !(await isProvider(fixtures, mise.http))) {
    const loggedIn = mise.via(await logIn(context, mise.http.as(mise.http.identity)));
    const { status } = await loggedIn.publish([draft.position()]);
    if (!statusMatches(status, '2xx'))
      untested(`needs a provider, but publishing got ${status}: set accounts.publisher`);
  }
  expect(response).toHaveStatus('2xx');
});

publishingCheck('consumer-cannot-publish', ['fabric.provider-role'], async (fixtures) => {
  const { systems, mise, draft } = fixtures;
  const { http } = systems.account('unprivileged');
  const provides = await isProvider(fixtures, http);
  if (provides === undefined) untested("needs the account's roles: set options.trustFabric");
  if (provides) untested('needs a consumer that is not a provider too: change accounts.unprivileged');

  const response = await mise.provider(http).publish([draft.position()]);

  expect(response).toHaveStatus(401, 403);
});

check('error-document-has-its-form', ['error.document'], async ({ systems: { main }, read }) => {
  const replies = [
    await read.anything(main.http.as(main.http.identity)),
    await main.login({ ...(await main.assertion()), subject: 'plumbline-test-user' }),
  ];

  const documents = replies.filter(hasErrorDocument);

  if (documents.length === 0) notApplicable('the target sends no error documents');
  for (const reply of documents) {
    expect(reply).toHaveMediaType('application/xml');
    // The only copy of the example has its names in lower case, so case is not judged.
    const valueOf = (name: string): string | undefined =>
      reply.xml().elements.find(({ localName }) => localName.toLowerCase() === name)?.text;
    if (!/^\d+$/.test(valueOf('code') ?? '')) fail('the error document has no numeric Code', reply);
    if (!valueOf('description')) fail('the error document has no Description', reply);
  }
});
