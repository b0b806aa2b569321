/** For each operation of the OpenAPI documents, a request that ought to succeed and can be changed one value at a time. */
import { JSON_TYPE, type Operation } from '../../formats/openapi.js';
import { STAND_INS, SUBSCRIBERS } from '../common/nena/effects.js';
import { isGap } from '../common/nena/si/model.js';
import { expect, setUp, untested, type Effect, type Query, type Reply } from '../harness/index.js';
import type { Fixtures } from './fixtures.js';

export interface GoodRequest {
  /** With its path parameters filled in. */
  path: string;
  /** Sends it with these parameters changed. `undefined` leaves one out. */
  send(changes?: Query): Promise<Reply>;
}

export const TWENTY_YEARS_IN_SECONDS = 20 * 365 * 86_400;

/** The oldest where a long list is wanted, else the newest, which has the least data after it. */
async function transactionFor({ history }: Fixtures, { id }: Operation): Promise<string | undefined> {
  const real = (await history(1)).filter((each) => !isGap(each));
  return real.at(id === 'since' ? 0 : -1)?.id;
}

/** One of our own. Where the target lets it commit an earlier transaction, its list of commits is not empty. */
async function subscriberFor(fixtures: Fixtures, operation: Operation): Promise<string> {
  const { id } = await fixtures.subscribers.add();
  const earlier = operation.id === 'committed' && (await fixtures.history()).findLast((each) => !isGap(each));
  if (earlier) await fixtures.si.commit(id, earlier.id);
  return id;
}

/** A target may let a subscriber commit only what happened after it subscribed. */
async function committable(fixtures: Fixtures, subscriberId: string, earlier: string): Promise<string> {
  const { si, context, standIns } = fixtures;
  if ((await si.commit(subscriberId, earlier)).status !== 481) return earlier;
  if (!context.hasHook) untested('needs a transaction for a new subscriber to commit: set --hook');
  return (await standIns.transact()).id;
}

async function goodValue(fixtures: Fixtures, operation: Operation, name: string): Promise<Query[string]> {
  switch (name) {
    case 'subscriberId':
      return subscriberFor(fixtures, operation);
    case 'transactionId':
    case 'transactionIdsList':
      return transactionFor(fixtures, operation);
    case 'timeLapse':
      return TWENTY_YEARS_IN_SECONDS;
    case 'formatName':
      return fixtures.survey.formatName ?? untested("needs the target's name for GeoPackage: set options.formatName");
    case 'transferCoding':
      return fixtures.survey.codings.find((each) => each === 'gzip') ?? fixtures.survey.codings[0];
    default:
      throw new Error(`No good value is known for the parameter ${name} of ${operation.template}.`);
  }
}

/** Each subscription has a name and a URL of its own, so that none is refused for repeating another. */
function subscribing({ subscribers }: Fixtures): GoodRequest {
  return {
    path: 'subscribers/subscribe',
    send: async (changes) => subscribers.send({ ...(await subscribers.draft()).request, ...changes }),
  };
}

async function goodRequest(fixtures: Fixtures, operation: Operation): Promise<GoodRequest> {
  if (operation.id === 'subscribe') return subscribing(fixtures);
  const { method, template, parameters, mediaTypes } = operation;
  const good: Query = {};
  for (const { name } of parameters.filter(({ required }) => required))
    good[name] = await goodValue(fixtures, operation, name);
  if (operation.id === 'commit')
    good.transactionId = await committable(fixtures, String(good.subscriberId), String(good.transactionId));

  const pathOf = (values: Query): string =>
    template.slice(1).replace(/\{(\w+)\}/g, (_, name: string) => encodeURIComponent(values[name] ?? ''));
  const mayBeLarge = mediaTypes.some((type) => type !== JSON_TYPE);
  return {
    path: pathOf(good),
    async send(changes) {
      const values = { ...good, ...changes };
      const query = Object.fromEntries(
        parameters.filter((each) => each.in === 'query').map(({ name }) => [name, values[name]]),
      );
      if (mayBeLarge) return (await fixtures.si.download(pathOf(values), query)).reply;
      return fixtures.si.send(method, pathOf(values), query);
    },
  };
}

/** What it takes to get a good request of this operation. */
export function effectsOf({ id, parameters }: Operation): Effect[] {
  const needs = (pattern: RegExp): boolean => parameters.some(({ name, required }) => required && pattern.test(name));
  return [
    ...(id === 'subscribe' || needs(/^subscriberId$/) ? [SUBSCRIBERS] : []),
    ...(needs(/^transactionId/) ? [STAND_INS] : []),
  ];
}

/** A request that has been seen to succeed, with that reply. */
export function provenRequest(fixtures: Fixtures, operation: Operation): Promise<GoodRequest & { reply: Reply }> {
  return setUp(`get a 200 from ${operation.method} ${operation.template}`, async () => {
    const request = await goodRequest(fixtures, operation);
    const reply = await request.send();
    expect(reply).toHaveStatus(200);
    return { ...request, reply };
  });
}
