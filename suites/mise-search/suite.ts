import { MISE_PROFILES, RECORDSET_EDITION } from '../../formats/mise/profiles.js';
import { defineSuite, withoutCredentials, withWrongCredentials, type Context } from '../harness/index.js';
import { Mise } from '../common/mise/client.js';
import { publisherOf } from '../common/mise/discovery.js';
import { Drafts } from '../common/mise/drafts.js';
import { causesUnlessReadOnly, SESSIONS } from '../common/mise/effects.js';
import { miseRoutes } from '../common/mise/routes.js';
import { Given } from './given.js';
import { probe, type Facts } from './probe.js';
import { Positions } from './positions.js';
import { requirements } from './requirements.js';
import { Search } from './search.js';
import { UTILITY_ROUTES } from './utilities.js';

export interface Fixtures {
  context: Context;
  mise: Mise;
  search: Search;
  positions: Positions;
  /** The target has the later edition of search. */
  paged: boolean;
  draft: Drafts;
  given: Given;
  /** The same records, asked for by someone else. `unprivileged` is the least privileged one that the user named. */
  callers: { anonymous(): Mise; impostor(): Mise; restricted(): Mise; unprivileged(): Mise; newcomer(): Mise };
}

function fixtures(context: Context, facts: Facts): Fixtures {
  causesUnlessReadOnly(context, SESSIONS);
  const draft = new Drafts(context);
  const mise = new Mise(context, context.http, facts);
  const given = new Given(context, mise, new Mise(context, publisherOf(context), facts), draft, facts);
  const { http, target } = context;
  return {
    context,
    mise,
    draft,
    given,
    search: new Search(mise),
    positions: new Positions(context, mise),
    paged: RECORDSET_EDITION.includes(context.profile ?? ''),
    callers: {
      anonymous: () => mise.via(withoutCredentials(context)),
      impostor: () => mise.via(withWrongCredentials(context)),
      restricted: () => mise.via(context.account('restricted', 'an account that may not use one record type')),
      unprivileged: () => mise.via(http.as(target.accounts.unprivileged ?? http.identity)),
      newcomer: () => mise.via(http.as(http.identity)),
    },
  };
}

const routes = miseRoutes<Fixtures, Facts>(
  ({ context, draft, mise, given }) => ({
    context,
    draft,
    publisher: () => given.publisher,
    reader: () => mise,
    record: (type) => given.record(type),
  }),
  () => true, // A check uses only the lookup of its own edition.
);

const defined = defineSuite({
  id: 'mise-search',
  title: 'MISE Search/Retrieve Interface Specification 1.0',
  document: 'MISE Search/Retrieve',
  mock: 'mise',
  profiles: MISE_PROFILES,
  module: import.meta.url,
  requirements,
  probe,
  fixtures,
  routes: [...routes, ...UTILITY_ROUTES],
});

export const { suite } = defined;
export const check = defined.check.with(SESSIONS);
