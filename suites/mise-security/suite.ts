import { TRUST_FABRIC } from '../../formats/mise/profiles.js';
import { Mise } from '../common/mise/client.js';
import { publisherOf } from '../common/mise/discovery.js';
import { Drafts } from '../common/mise/drafts.js';
import { causesUnlessReadOnly, SESSIONS } from '../common/mise/effects.js';
import { logOut } from '../common/mise/login.js';
import { miseRoutes } from '../common/mise/routes.js';
import { defineSuite, type Context, type Route } from '../harness/index.js';
import type { Facts } from './facts.js';
import { probe } from './probe.js';
import { isOffered, Readings } from './readings.js';
import { requirements } from './requirements.js';
import { RETRIEVE, TRACK } from './routes.js';
import { Scene } from './scene.js';
import { Systems } from './systems.js';

export interface Fixtures {
  context: Context;
  /** The provider that plants records. */
  mise: Mise;
  draft: Drafts;
  systems: Systems;
  scene: Scene;
  read: Readings;
}

function fixtures(context: Context, facts: Facts): Fixtures {
  causesUnlessReadOnly(context, SESSIONS);
  const draft = new Drafts(context);
  const mise = new Mise(context, publisherOf(context), facts);
  const scene = new Scene(context, mise, draft);
  return { context, mise, draft, scene, systems: new Systems(context), read: new Readings(context, facts, scene) };
}

const routes: Route<Fixtures, Facts>[] = [
  {
    name: 'the login service',
    matches: ({ method, url }, { services }) => method === 'POST' && url.pathname === services.login,
    twin: async ({ systems: { main } }) => main.login(await main.assertion()),
  },
  {
    name: 'the logout service',
    matches: ({ method, url }, { services }) => method === 'GET' && url.pathname === services.logout,
    twin: async ({ context, systems }) => logOut(context, (await systems.main.user()).via()),
  },
  ...miseRoutes<Fixtures, Facts>(
    ({ context, draft, mise, systems, scene }) => ({
      context,
      draft,
      publisher: () => mise,
      reader: async () => mise.via((await systems.main.user()).via()),
      async record(type) {
        const { nation } = await systems.home();
        const record = scene.remarked(draft.ofType(type), 'releasableNationsCode', nation);
        await scene.plant(record);
        return record;
      },
    }),
    (lookup, facts) => isOffered(lookup === 'retrieve' ? RETRIEVE : TRACK, facts),
  ),
];

const defined = defineSuite({
  id: 'mise-security',
  title: 'MISE Interface Security Specification and Attribute Specification',
  document: 'MISE Security',
  mock: 'mise',
  profiles: TRUST_FABRIC,
  module: import.meta.url,
  requirements,
  probe,
  fixtures,
  routes,
});

export const { suite } = defined;
export const check = defined.check.with(SESSIONS);
