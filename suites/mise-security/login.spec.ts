import { pathMatch } from 'tough-cookie';
import { expect, fail, setUp, type Reply } from '../harness/index.js';
import { federationOf } from '../common/mise/federation.js';
import { cookiesOf } from '../common/mise/cookies.js';
import { SESSION_COOKIE } from '../common/mise/login.js';
import { check, type Fixtures } from './suite.js';

/** Two random keys, even of eight hexadecimal digits, all but never differ in fewer places. */
const FEWEST_DIFFERENCES = 3;

const sessionCookie = (reply: Reply): ReturnType<typeof cookiesOf>[number] =>
  cookiesOf(reply).find(({ key }) => key === SESSION_COOKIE) ?? fail(`no ${SESSION_COOKIE} cookie is set`, reply);

async function accepted({ systems: { main } }: Fixtures): Promise<Reply> {
  const assertion = await main.assertion();
  return setUp('log in', async () => {
    const response = await main.login(assertion);
    expect(response).toHaveStatus('2xx');
    return response;
  });
}

check('login-starts-a-session', ['login.200-with-cookie'], async ({ systems: { main }, read }) => {
  const response = await main.login(await main.assertion(await main.holds()));

  expect(response).toHaveStatus(200);
  expect(sessionCookie(response).value, 'the session key').toBePresent();
  await read.expectAdmitted(main.sessionFrom(response, 'a user'), 'a search with the cookie');
});

check('login-cookie-covers-the-services', ['login.200-with-cookie'], async (fixtures) => {
  const { context } = fixtures;
  const response = await accepted(fixtures);

  const { path } = await setUp('start a session', () => sessionCookie(response));

  // The text has Path=/, but any path does that brings the cookie to every service.
  const effective = path ?? (response.url.pathname.replace(/\/[^/]*$/, '') || '/');
  for (const { pathname } of [context.http.resolve('search/pos'), (await federationOf(context)).logout]) {
    if (!pathMatch(pathname, effective)) fail(`the cookie's path, ${effective}, leaves out ${pathname}`, response);
  }
});

check('login-has-no-content', ['login.empty-body'], async (fixtures) => {
  expect(await accepted(fixtures)).toHaveNoBody();
});

check('session-keys-are-random', ['login.random-key'], async (fixtures) => {
  const replies = [await accepted(fixtures), await accepted(fixtures)];

  const [first = '', second = ''] = await setUp('start sessions', () =>
    replies.map((each) => sessionCookie(each).value),
  );

  const differences = [...first].filter((character, at) => character !== second[at]).length;
  if (differences === 0) fail('two logins got the same session key');
  if (differences < FEWEST_DIFFERENCES)
    fail(`two session keys differ in only ${differences} of ${first.length} places`);
});
