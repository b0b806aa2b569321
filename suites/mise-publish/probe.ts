import { InputError } from '../../formats/errors.js';
import {
  credentialsRefused,
  expect,
  firstContact,
  quietly,
  statusMatches,
  type Client,
  type Context,
  type Findings,
} from '../harness/index.js';
import { Mise, type Addressing } from '../common/mise/client.js';
import { checkSamples, emptySearch, entityIdOf } from '../common/mise/discovery.js';
import { Drafts, type Draft } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import {
  editionOf,
  listedEntityId,
  loginObstacle,
  needsLogin,
  profileFound,
  type Edition,
} from '../common/mise/profile.js';
import type { Lookup } from '../common/mise/routes.js';

export interface Facts extends Addressing {
  /** How records are read back, or why they cannot be. `hasTracks` says that positSearch serves them too. */
  reading: { way: Lookup; hasTracks?: boolean } | { obstacle: string };
}

export function readerOf(context: Context): Client {
  const { reader } = context.target.accounts;
  return reader ? context.http.as(reader) : context.http;
}

/**
 * Polls both editions of the read interface for a record that was just published. A target that searches in Atom should
 * have retrieve, so there positSearch is taken only once the deadline has passed.
 */
async function findWay(
  context: Context,
  reader: Mise,
  record: Draft,
  hasAtom: boolean,
): Promise<Lookup | 'refused' | undefined> {
  let fallback: Lookup | undefined;
  const way = await quietly(() =>
    context.eventually('publication', async () => {
      const track = await quietly(() => reader.positSearch(record));
      if (track?.status === 200 && track.text().includes(record.id)) fallback = 'positSearch';
      const reply = await reader.retrieve(record);
      if (reply.status === 200) return 'retrieve';
      if (fallback && !hasAtom) return fallback;
      expect(reply).toHaveStatus(401, 403);
      return fallback ?? 'refused';
    }),
  );
  return way ?? fallback;
}

/** What a first search shows of the read interface. */
interface ReadSide {
  http: Client;
  addressing: Addressing;
  canSearch: boolean;
  edition?: Edition;
  /** Why the reader cannot log in. */
  obstacle?: string;
}

async function findReadSide(context: Context): Promise<ReadSide> {
  const http = readerOf(context);
  const logsIn = await needsLogin(context, http);
  const entityId = context.target.entityId ?? (logsIn ? await listedEntityId(context, context.http) : undefined);
  const obstacle = logsIn ? await loginObstacle(context, http) : undefined;
  const search = obstacle ? undefined : await quietly(() => emptySearch(context, http, logsIn));
  const addressing = { posName: search?.posName ?? 'pos', entityId, logsIn };
  return {
    http,
    addressing,
    obstacle,
    canSearch: search?.reply.status === 200,
    edition: await editionOf(search?.reply),
  };
}

async function findReading(context: Context, side: ReadSide, record: Draft): Promise<Facts> {
  const { http, addressing, canSearch, edition } = side;
  const readerAs = (entityId?: string): Mise => new Mise(context, http, { ...addressing, entityId });
  const linked = async (): Promise<string | undefined> =>
    canSearch ? entityIdOf(context, readerAs(), record) : undefined;

  const entityId = addressing.entityId ?? (await linked());
  if (entityId === undefined)
    return { ...addressing, reading: { obstacle: "needs the provider's entity id: set --entity-id" } };
  const way = await findWay(context, readerAs(entityId), record, edition === 'atom');
  if (way === 'refused' || (!way && !canSearch)) {
    const cause = way
      ? 'these credentials may not read: set accounts.reader'
      : 'the target does not return what it was given';
    const advice = way ? '' : '. Check --entity-id, or set accounts.reader';
    return { ...addressing, entityId, reading: { obstacle: `needs to read records back, but ${cause}${advice}` } };
  }
  const filedUnder = way ? entityId : await linked();
  if (
    filedUnder !== undefined &&
    filedUnder !== entityId &&
    (await readerAs(filedUnder).retrieve(record)).status === 200
  ) {
    throw new InputError(
      `the target knows these credentials as "${filedUnder}", not "${entityId}". Correct --entity-id.`,
    );
  }
  // A target that can be searched but has lost the record is broken, and the checks will say how.
  const hasTracks = (await quietly(() => readerAs(entityId).positSearch(record)))?.status === 200;
  return { ...addressing, entityId, reading: { way: way ?? 'retrieve', hasTracks } };
}

export async function probe(context: Context): Promise<Findings<Facts>> {
  checkSamples(context);
  const addressing: Addressing = { posName: 'pos', entityId: context.target.entityId };
  const mise = new Mise(context, context.http, addressing);
  const record = new Drafts(context).position();
  const mayPlant = context.mayCause(TEST_RECORDS);
  await firstContact(context, [
    () => mise.version(),
    () => (mayPlant ? mise.delete(record) : mise.search('pos', { VesselName: record.values.VesselName })),
  ]);

  const side = await findReadSide(context);
  const { profile, notes } = profileFound(context, side.addressing.logsIn ?? false, side.edition);
  const marker = new Drafts(context).position();
  const reply = mayPlant ? await quietly(() => mise.publish([marker])) : undefined;
  if (reply && statusMatches(reply.status, 401, 403)) credentialsRefused(reply);
  if (side.obstacle) {
    const obstacle = `needs a login to read records back, from these credentials or accounts.reader: ${side.obstacle}`;
    return { facts: { ...side.addressing, logsIn: false, reading: { obstacle } }, profile, notes };
  }
  if (!reply || !statusMatches(reply.status, '2xx')) {
    return { facts: { ...side.addressing, reading: { way: 'retrieve' } }, profile, notes };
  }

  const facts = await findReading(context, side, marker);
  const learned = side.addressing.entityId === undefined && facts.entityId !== undefined;
  if (learned) notes.push(`The entity id is ${facts.entityId}, as the target's links show.`);
  return { facts, profile, notes };
}
