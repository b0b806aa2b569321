/** What both MISE probes find out by asking. */
import {
  expect,
  quietly,
  statusMatches,
  violationOf,
  type Client,
  type Context,
  type Reply,
} from '../../harness/index.js';
import { Mise, type Addressing } from './client.js';
import { Drafts, type Draft } from './drafts.js';
import { entriesFor, feedOf, parameterOf } from './feed.js';
import { OTHER_TYPES } from './settings.js';

/** Reads the user's sample records, so that a mistake in one stops the run once instead of blocking many checks. */
export function checkSamples(context: Context): void {
  for (const type of OTHER_TYPES) new Drafts(context).sample(type);
}

/** A search that matches nothing, under whichever name the target has for Position records. */
export async function emptySearch(
  context: Context,
  http: Client,
  logsIn = false,
): Promise<{ reply: Reply; posName: Addressing['posName'] }> {
  const query = { VesselName: new Drafts(context).vesselName };
  const reply = await new Mise(context, http, { posName: 'pos', logsIn }).search('pos', query);
  if (!statusMatches(reply.status, 400, 404)) return { reply, posName: 'pos' };
  const other = await new Mise(context, http, { posName: 'track', logsIn }).search('pos', query);
  return statusMatches(other.status, 400, 404) ? { reply, posName: 'pos' } : { reply: other, posName: 'track' };
}

/** The entity id under which the target filed a record of ours, from the link in a search result. */
export async function entityIdOf(context: Context, reader: Mise, record: Draft): Promise<string | undefined> {
  const search = (): Promise<Reply> => reader.search('pos', { VesselName: record.values.VesselName });
  if (await violationOf(async () => feedOf(await search()))) return undefined;
  const entry = await quietly(() =>
    context.eventually('indexing', async () =>
      expect(entriesFor(feedOf(await search()), record)[0], 'entry').toBePresent(),
    ),
  );
  return parameterOf(entry?.link, 'entityid');
}

export function publisherOf(context: Context): Client {
  const { publisher } = context.target.accounts;
  return publisher ? context.http.as(publisher) : context.http;
}
