import { MISE_PROFILES } from '../../formats/mise/profiles.js';
import { defineSuite, withoutCredentials, withWrongCredentials, type Client, type Context } from '../harness/index.js';
import { Mise } from '../common/mise/client.js';
import { Drafts } from '../common/mise/drafts.js';
import { causesUnlessReadOnly, SESSIONS } from '../common/mise/effects.js';
import { miseRoutes } from '../common/mise/routes.js';
import { Scope } from '../common/mise/scope.js';
import { Given } from './given.js';
import { probe, readerOf, type Facts } from './probe.js';
import { ReadBack } from './read-back.js';
import { requirements } from './requirements.js';

export interface Provider {
  mise: Mise;
  readBack: ReadBack;
  given: Given;
}

export interface Fixtures extends Provider {
  context: Context;
  draft: Drafts;
  scope: Scope;
  /** The credentials that read records back. */
  reader: Mise;
  /** The same provider's records, asked for by someone else. */
  callers: { anonymous(): Mise; impostor(): Mise; restricted(): Mise };
  secondProvider(): Provider;
  /** Reads as the least privileged consumer that the user named. */
  consumer: ReadBack;
}

function fixtures(context: Context, facts: Facts): Fixtures {
  causesUnlessReadOnly(context, SESSIONS);
  const draft = new Drafts(context);
  const reader = readerOf(context);
  const providerOf = (mise: Mise): Provider => {
    const readBack = new ReadBack(context, mise.via(reader), facts.reading);
    return { mise, readBack, given: new Given(mise, readBack, draft) };
  };
  const mise = new Mise(context, context.http, facts);
  const { unprivileged } = context.target.accounts;
  const second = (): Client => context.account('second', 'a second provider');
  return {
    ...providerOf(mise),
    context,
    draft,
    reader: mise.via(reader),
    scope: new Scope(context, mise, draft),
    callers: {
      anonymous: () => mise.via(withoutCredentials(context)),
      impostor: () => mise.via(withWrongCredentials(context)),
      restricted: () => mise.provider(context.account('restricted', 'an account that may not use one record type')),
    },
    secondProvider: () => providerOf(mise.provider(second())),
    consumer: new ReadBack(context, mise.via(unprivileged ? context.http.as(unprivileged) : reader), facts.reading),
  };
}

const defined = defineSuite({
  id: 'mise-publish',
  title: 'MISE Publish Specification',
  document: 'MISE Publish',
  mock: 'mise',
  profiles: MISE_PROFILES,
  module: import.meta.url,
  requirements,
  probe,
  fixtures,
  routes: miseRoutes<Fixtures, Facts>(
    ({ context, draft, mise, reader }) => ({ context, draft, publisher: () => mise, reader: () => reader }),
    (lookup, { reading }) =>
      'way' in reading && (reading.way === lookup || (lookup === 'positSearch' && !!reading.hasTracks)),
  ),
});

export const { suite } = defined;
export const check = defined.check.with(SESSIONS);
