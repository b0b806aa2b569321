import type { Assertion } from '../../formats/saml/assertion.js';
import { MINUTE, SECOND } from '../../formats/time.js';
import { advanceClock, CLOCK, Blocked, setUp, statusMatches, untested } from '../harness/index.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { BEYOND_SKEW } from './logins.js';
import { expectError } from './refusals.js';
import { SEARCH } from './routes.js';
import { check, type Fixtures } from './suite.js';
import type { User } from './systems.js';

/** The second is for a target that is slow, or whose clock differs from ours by too little to be measured. */
const SHORT_LIVES = [SECOND, 6 * SECOND];
const MOMENTS_AFTER = [0.1 * SECOND, 4 * SECOND];

async function endingAt({ systems }: Fixtures, notOnOrAfter: number): Promise<Assertion> {
  const lawful = await systems.main.assertion();
  const notBefore = Math.min(lawful.conditions.notBefore, notOnOrAfter - MINUTE);
  return { ...lawful, conditions: { ...lawful.conditions, notBefore, notOnOrAfter } };
}

async function refusesEnd(fixtures: Fixtures, end: number): Promise<boolean> {
  const reply = await setUp('log in again', async () => fixtures.systems.main.login(await endingAt(fixtures, end)));
  return statusMatches(reply.status, '4xx');
}

/** For how long after its end the target still takes an assertion, to the second. */
async function allowanceOf(fixtures: Fixtures): Promise<number> {
  let [taken, refused] = [0, BEYOND_SKEW];
  while (refused - taken > SECOND) {
    const age = Math.round((taken + refused) / 2);
    if (await refusesEnd(fixtures, fixtures.context.now() - age)) refused = age;
    else taken = age;
  }
  return taken;
}

/** A session whose times the target has since refused at login, and so holds to be past. Nothing, if it never does. */
async function outlived(fixtures: Fixtures, allowance: number): Promise<User | undefined> {
  const { systems, context } = fixtures;
  for (const life of SHORT_LIVES) {
    const end = Math.ceil((context.now() + life - allowance) / SECOND) * SECOND;
    const [user] = await systems.main.claim(await endingAt(fixtures, end), 'a user with a short-lived assertion');
    if (!user) continue;
    for (const moment of MOMENTS_AFTER) {
      await context.waitUntil(end + allowance + moment);
      if (await refusesEnd(fixtures, end)) return user;
    }
    return undefined;
  }
  throw new Blocked('could not log in with an assertion that lasts a few seconds');
}

check('session-ends-with-its-assertion', ['session.ends-with-assertion'], async (fixtures) => {
  const { systems, read, context } = fixtures;
  await systems.main.session(await systems.main.assertion());
  // A server may allow for clocks that differ, so the assertion is made to end where that allowance does.
  const isLenient = !(await refusesEnd(fixtures, context.now() - 2 * SECOND));

  const user = await outlived(fixtures, isLenient ? await allowanceOf(fixtures) : 0);

  if (!user)
    untested(
      'the target still takes an assertion that has ended, so only a moved clock can show this: set --hook for use-does-not-outlast-the-assertion',
    );
  expectError(await read.anything(user.via()), [104], 'a search');
});

check.with(CLOCK)(
  'use-does-not-outlast-the-assertion',
  ['session.ends-despite-use'],
  async (fixtures) => {
    const { systems, read, context } = fixtures;
    context.requireHook('clock');
    const user = await systems.main.session(await endingAt(fixtures, context.now() + 5 * MINUTE));
    await advanceClock(context, 4 * MINUTE);
    await setUp('search', () => read.expectAdmitted(user, 'a search within the assertion'));

    await advanceClock(context, 11 * MINUTE);

    expectError(await read.anything(user.via()), [104], 'a search 10 minutes after NotOnOrAfter');
  },
  { alone: true },
);

check.with(CLOCK)(
  'idle-session-expires',
  ['session.idle-expiry'],
  async ({ systems, read, context }) => {
    context.requireHook('clock');
    const [idle, busy] = [await systems.main.user(), await systems.main.user()];
    await setUp('search', () => read.expectAdmitted(idle, 'a search'));

    // Another session of the same system stays in use, which must not keep this one alive.
    await advanceClock(context, 10 * MINUTE);
    await setUp('search', () => read.anything(busy.via()));
    await advanceClock(context, 11 * MINUTE);

    expectError(await read.anything(idle.via()), [104], 'a search after 21 idle minutes');
  },
  { alone: true },
);

check.with(CLOCK, TEST_RECORDS)(
  'use-keeps-a-session-alive',
  ['session.use-resets-timer'],
  async ({ systems, scene, read, context }) => {
    context.requireHook('clock');
    const record = scene.record('COI', (await systems.home()).nation);
    await scene.mise.publish([record]);
    const user = await systems.main.user();

    await advanceClock(context, 19 * MINUTE);
    await read.expectAdmitted(user, 'a search 19 minutes after the login');
    await advanceClock(context, 19 * MINUTE);
    const route = read.required.at(-1) ?? SEARCH;
    await read.ask(user.via(), route, record);
    await advanceClock(context, 19 * MINUTE);

    await read.expectAdmitted(user, `a search 19 minutes after ${route.description}, and 38 after the last search`);
  },
  { alone: true },
);
