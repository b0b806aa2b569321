/** Logs users in, as the security specification lays down. */
import { Cookie } from 'tough-cookie';
import { signedAssertion, userAssertion, type LawfulAssertion } from '../../../fixtures/mise/assertions.js';
import { readClearance, type Clearance } from '../../../formats/mise/attributes.js';
import { expect, setUp, untested, type Client, type Context, type Reply } from '../../harness/index.js';
import { cookiesOf } from './cookies.js';
import { entityOf, federationOf, isMain, securityOptionsOf, signerOf } from './federation.js';

export const SESSION_COOKIE = 'MISESession';
/** Without a word from the fabric or the user, these are asserted in turn until the target takes one. */
const GUESSES = [['LEI', 'PPI', 'COI'], ['PPI', 'COI'], ['LEI', 'COI'], ['COI']];
const guessed = new WeakMap<object, Map<string | undefined, readonly string[]>>();

/** Gives a client cookies for the whole of the target, whatever path and lifetime they came with. */
export function carrying(client: Client, cookies: readonly Pick<Cookie, 'key' | 'value'>[]): Client {
  for (const { key, value } of cookies) {
    client.cookies.setCookieSync(new Cookie({ key, value, path: '/' }), client.resolve('').href, { ignoreError: true });
  }
  return client;
}

/** A lawful assertion from this system. */
export async function assertionFor(context: Context, system: Client, user: Clearance): Promise<LawfulAssertion> {
  const issuer =
    system.identity.entityId ??
    entityOf(await federationOf(context), system.identity)?.entityId ??
    untested("needs the consumer's entity id: set --entity-id, the account's entityId, or options.trustFabric");
  return userAssertion(issuer, user, context.now());
}

export async function logOut(context: Context, user: Client): Promise<Reply> {
  return user.get((await federationOf(context)).logout);
}

/** Sends any body to the login service, with no cookie. A session that comes of it is ended after the check. */
export async function postLogin(context: Context, system: Client, body: string): Promise<Reply> {
  const reply = await system.as(system.identity).send({
    method: 'POST',
    url: (await federationOf(context)).login,
    headers: { 'Content-Type': 'application/xml' },
    body,
    writes: false,
    followRedirects: false, // A redirect could take the assertion to another origin.
  });
  const cookies = cookiesOf(reply);
  if (cookies.length > 0) {
    context.cleanup.add('a session', () => logOut(context, carrying(system.as(system.identity), cookies)));
  }
  return reply;
}

async function tryLogin(context: Context, system: Client, user: Clearance): Promise<Reply> {
  const signer = signerOf(context, system);
  return postLogin(context, system, signedAssertion(await assertionFor(context, system, user), signer));
}

async function guessIndicators(context: Context, system: Client, nations: string[]): Promise<readonly string[]> {
  const memory = guessed.get(context.target) ?? new Map<string | undefined, readonly string[]>();
  guessed.set(context.target, memory);
  const name = system.identity.tls?.cert;
  for (const indicators of GUESSES) {
    if (memory.has(name)) break;
    if ((await tryLogin(context, system, { indicators, nations })).status === 200) memory.set(name, indicators);
  }
  return memory.get(name) ?? ['COI'];
}

/** What a system holds, which is the most that it may assert of a user. */
export async function clearanceOf(context: Context, system: Client): Promise<Clearance> {
  const { unprivileged, foreign } = context.target.accounts;
  const isAccount = (account: typeof foreign): boolean => !!account?.tls && account.tls === system.identity.tls;
  const set = isMain(context, system) ? securityOptionsOf(context).user : undefined;
  const listed = readClearance('entity', entityOf(await federationOf(context), system.identity)?.attributes ?? {});
  const nations = [set?.citizenship ?? listed.nations[0] ?? (isAccount(foreign) ? 'CAN' : 'USA')];
  const fabricSays = listed.indicators.length + listed.nations.length > 0;
  const indicators =
    set?.indicators ??
    (fabricSays || isAccount(unprivileged) ? listed.indicators : await guessIndicators(context, system, nations));
  return { indicators: [...new Set([...indicators, 'COI'])], nations };
}

/**
 * Logs a user in, and leaves the session in the jar of `client`, which it returns. By default the user holds all that
 * the system does. A refusal blocks the check.
 */
export function logIn(context: Context, client: Client, user?: Clearance): Promise<Client> {
  return setUp('log in', async () => {
    const reply = await tryLogin(context, client, user ?? (await clearanceOf(context, client)));
    expect(reply).toHaveStatus('2xx');
    expect(reply).toHaveHeader('Set-Cookie');
    return carrying(client, cookiesOf(reply));
  });
}
