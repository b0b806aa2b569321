import type { Cookie } from 'tough-cookie';
import { DAY } from '../../formats/time.js';
import {
  advanceClock,
  CLOCK,
  askInCleartext,
  expect,
  fail,
  setUp,
  statusMatches,
  untested,
  type Reply,
} from '../harness/index.js';
import type { Mise } from '../common/mise/client.js';
import { cookiesOf } from '../common/mise/cookies.js';
import { restrictedTypeOf } from '../common/mise/settings.js';
import { requireTls } from '../common/mise/tls.js';
import { check, type Fixtures } from './suite.js';

function anySearch({ draft }: Pick<Fixtures, 'draft'>, caller: Mise, headers?: Record<string, string>): Promise<Reply> {
  return caller.search('pos', { VesselName: draft.vesselName }, headers);
}

/** A first search by a client that has no cookie yet. */
async function firstSearch(fixtures: Fixtures, caller: Mise = fixtures.callers.newcomer()): Promise<Reply> {
  if (Object.keys(caller.http.identity.headers ?? {}).some((name) => name.toLowerCase() === 'cookie')) {
    untested('needs credentials without a Cookie header, to see a session begin: change --header');
  }
  const response = await anySearch(fixtures, caller);
  await setUp('search', () => expect(response).toHaveStatus(200));
  return response;
}

async function session(fixtures: Fixtures, caller?: Mise): Promise<Cookie[]> {
  const cookies = cookiesOf(await firstSearch(fixtures, caller));
  await setUp('start a session', () => expect(cookies[0], 'a cookie').toBePresent());
  return cookies;
}

check('tls-is-enforced', ['tls.enforced'], async (fixtures) => {
  await firstSearch(fixtures);
  requireTls(fixtures);

  const response = await askInCleartext(fixtures.mise.http, 'search/pos');

  // A 401 invites the client to send its credentials in the clear.
  if (response && statusMatches(response.status, '2xx', 401))
    fail(`plain HTTP was answered with ${response.status}`, response);
});

check('session-cookie-is-issued', ['session.cookie-issued'], async (fixtures) => {
  expect(await firstSearch(fixtures)).toHaveHeader('Set-Cookie');
});

check('session-cookie-is-accepted', ['session.cookie-accepted'], async (fixtures) => {
  const caller = fixtures.callers.newcomer();
  await session(fixtures, caller);

  expect(await anySearch(fixtures, caller)).toHaveStatus(200);
});

check('session-cookie-is-secure', ['session.cookie-secure'], async (fixtures) => {
  if (!fixtures.context.target.url.startsWith('https:'))
    untested('needs a TLS connection: give an https URL as --target');

  const cookies = await session(fixtures);

  // A gateway may add cookies of its own, and we cannot tell which is the session's.
  if (!cookies.some(({ secure }) => secure))
    fail(`${cookies.map(({ key }) => key).join(', ')} lacks the attribute Secure`);
});

check.with(CLOCK)(
  'session-cookie-lapses',
  ['session.limited-duration'],
  async (fixtures) => {
    const { context, callers } = fixtures;
    context.requireHook('clock');
    const cookies = await session(fixtures);
    const headers = { Cookie: cookies.map((cookie) => cookie.cookieString()).join('; ') };
    const isEnough = (await anySearch(fixtures, callers.anonymous(), headers)).status === 200;

    await advanceClock(context, 7 * DAY);

    if (isEnough) return expect(await anySearch(fixtures, callers.anonymous(), headers)).toHaveStatus(401, 403);
    // The target wants the credentials as well. It shows that the session has ended by refusing it or starting another.
    const response = await anySearch(fixtures, callers.newcomer(), headers);
    await setUp('search', () => expect(response).toHaveStatus(200, 401, 403));
    const isReplaced = cookiesOf(response).some(({ key, value }) =>
      cookies.some((old) => old.key === key && old.value !== value),
    );
    const statesItsEnd = cookies.every((cookie) => Number.isFinite(cookie.TTL()));
    if (response.status === 200 && !isReplaced && !statesItsEnd)
      untested(
        'the end of the session cannot be seen: the cookie gives no access alone, states no lifetime and is not replaced',
      );
  },
  { alone: true },
);

check('search-needs-credentials', ['search.401-without-credentials'], async (fixtures) => {
  expect(await anySearch(fixtures, fixtures.callers.anonymous())).toHaveStatus(401);
});

check('search-refuses-a-made-up-cookie', ['search.401-without-credentials'], async (fixtures) => {
  const names = (await firstSearch(fixtures)).cookies.map((cookie) => cookie.split('=', 1)[0]);
  const forged = (names.length > 0 ? names : ['MISESession']).map((name) => `${name}=${fixtures.draft.word()}`);

  const response = await anySearch(fixtures, fixtures.callers.anonymous(), { Cookie: forged.join('; ') });

  // The security specification answers an unknown session with 403.
  expect(response).toHaveStatus(401, 403);
});

check('search-refuses-wrong-credentials', ['search.refuses-wrong-credentials'], async (fixtures) => {
  expect(await anySearch(fixtures, fixtures.callers.impostor())).toHaveStatus(401, 403);
});

check('search-type-not-allowed', ['search.403-type-not-allowed'], async ({ callers, draft, context }) => {
  const response = await callers.restricted().search(restrictedTypeOf(context), { VesselName: draft.vesselName });

  expect(response).toHaveStatus(403);
});

check('search-forbids-wrong-credentials', ['search.403-wrong-credentials'], async (fixtures) => {
  expect(await anySearch(fixtures, fixtures.callers.impostor())).toHaveStatus(403);
});
