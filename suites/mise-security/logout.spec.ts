import { expect, setUp, statusMatches } from '../harness/index.js';
import { logOut } from '../common/mise/login.js';
import { expectError } from './refusals.js';
import { check, type Fixtures } from './suite.js';
import type { User } from './systems.js';

async function activeUser({ systems, read }: Fixtures): Promise<User> {
  const user = await systems.main.user();
  await setUp('search', () => read.expectAdmitted(user, 'a search'));
  return user;
}

function loggedOut({ context }: Fixtures, user: User): Promise<void> {
  return setUp('log out', async () => expect(await logOut(context, user.via())).toHaveStatus('2xx'));
}

check('logout-answers-200', ['logout.200-empty'], async (fixtures) => {
  const user = await activeUser(fixtures);

  const response = await logOut(fixtures.context, user.via());

  expect(response).toHaveStatus(200);
  expect(response).toHaveNoBody();
});

check('logout-ends-the-session', ['logout.ends-session'], async (fixtures) => {
  const user = await activeUser(fixtures);

  await loggedOut(fixtures, user);

  // A key that the server has forgotten belongs to no system, so 103 fits it too.
  expectError(await fixtures.read.anything(user.via()), [104, 103], 'a search with the old cookie');
});

check('logout-leaves-other-sessions', ['logout.one-session'], async (fixtures) => {
  const [leaving, staying] = [await activeUser(fixtures), await activeUser(fixtures)];

  await loggedOut(fixtures, leaving);

  await fixtures.read.expectAdmitted(staying, "a search in the system's other session");
});

check('logout-by-another-system', ['logout.own-system'], async (fixtures) => {
  const other = fixtures.systems.other();
  const user = await activeUser(fixtures);

  const response = await logOut(fixtures.context, user.via(other.http));

  // A server that refuses may also end a session whose cookie has been stolen.
  if (statusMatches(response.status, '4xx')) return;
  await fixtures.read.expectAdmitted(user, 'a search after the other system logged out');
});
