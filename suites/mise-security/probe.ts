import { signedAssertion } from '../../fixtures/mise/assertions.js';
import { RECORDSET_EDITION } from '../../formats/mise/profiles.js';
import { Mise } from '../common/mise/client.js';
import { checkSamples, emptySearch, publisherOf } from '../common/mise/discovery.js';
import { Drafts } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { entityOf, federationOf, signerOf } from '../common/mise/federation.js';
import { assertionFor, logIn, postLogin } from '../common/mise/login.js';
import { Blocked, firstContact, quietly, Untested, type Context, type Findings, type Reply } from '../harness/index.js';
import type { Edition, Facts } from './facts.js';
import { Readings } from './readings.js';
import { Scene } from './scene.js';
import { Systems } from './systems.js';

const EDITION_BY_ROOT: Partial<Record<string, Edition>> = { feed: 'atom', 'mise-recordset': 'recordset' };

async function plainestLogin(context: Context): Promise<Reply> {
  const assertion = await assertionFor(context, context.http, { indicators: ['COI'], nations: ['USA'] });
  return postLogin(context, context.http, signedAssertion(assertion, signerOf(context, context.http)));
}

/** Nothing, when a step fails or cannot be tried. That is left for the checks to report. */
async function unlessStopped<T>(step: () => Promise<T>): Promise<T | undefined> {
  try {
    return await step();
  } catch (error) {
    if (error instanceof Blocked || error instanceof Untested) return undefined;
    throw error;
  }
}

async function askAboutSearch(context: Context): Promise<Partial<Facts>> {
  const user = await logIn(context, context.http.as(context.http.identity));
  const answer = await quietly(() => emptySearch(context, user));
  const root = await quietly(() => answer?.reply.xml().localName);
  return { posName: answer?.posName, edition: EDITION_BY_ROOT[root ?? ''] };
}

/** Plants a record and asks for it by each route. */
async function findExtraRoutes(context: Context, facts: Facts): Promise<string[]> {
  if (!context.mayCause(TEST_RECORDS)) return [];
  const drafts = new Drafts(context);
  const scene = new Scene(context, new Mise(context, publisherOf(context), facts), drafts);
  const systems = new Systems(context);
  const names = await unlessStopped(async () => {
    const record = scene.record('COI', (await systems.home()).nation);
    await scene.plant(record);
    return new Readings(context, facts, scene).findExtraRoutes(await systems.main.user(), record);
  });
  return names ?? [];
}

export async function probe(context: Context): Promise<Findings<Facts>> {
  checkSamples(context);
  const version = (): Promise<Reply> => new Mise(context, context.http, { posName: 'pos' }).version();
  await firstContact(context, [version, () => plainestLogin(context)]);

  const federation = await federationOf(context);
  const { identity } = publisherOf(context);
  const stated = RECORDSET_EDITION.includes(context.profile ?? '') ? 'recordset' : 'atom';
  const { posName = 'pos', edition = stated } = (await unlessStopped(() => askAboutSearch(context))) ?? {};
  const entityId = identity.entityId ?? entityOf(federation, identity)?.entityId;
  const services = { login: federation.login.pathname, logout: federation.logout.pathname };
  const facts = { posName, edition, entityId, services, extraRoutes: [] };
  return {
    facts: { ...facts, extraRoutes: await findExtraRoutes(context, facts) },
    profile: edition === 'recordset' ? 'trust-fabric+recordset' : 'trust-fabric',
    notes: [
      ...(edition === stated ? [] : [`The target's search answers in the ${edition} edition, so that is assumed.`]),
      ...(federation.source ? [] : ['No trust fabric was found: set options.trustFabric.']),
    ],
  };
}
