import { InputError } from '../../formats/errors.js';
import { ATOM } from '../../formats/mise/namespaces.js';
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
import { Mise, type Addressing } from '../mise/client.js';
import { checkSamples, emptySearch, entityIdOf } from '../mise/discovery.js';
import { Drafts, type Draft } from '../mise/drafts.js';

export type Way = 'retrieve' | 'positSearch';

export interface Facts extends Addressing {
  /** How records are read back, or why they cannot be. */
  reading: { way: Way } | { obstacle: string };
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
): Promise<Way | 'refused' | undefined> {
  let fallback: Way | undefined;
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

async function findReading(context: Context, mise: Mise, record: Draft): Promise<Facts> {
  const search = await quietly(() => emptySearch(context, readerOf(context)));
  const posName = search?.posName ?? 'pos';
  const readerAs = (entityId?: string): Mise => new Mise(context, readerOf(context), { posName, entityId });
  const canSearch = search?.reply.status === 200;
  const linked = async (): Promise<string | undefined> =>
    canSearch ? entityIdOf(context, readerAs(), record) : undefined;

  const entityId = context.target.entityId ?? (await linked());
  if (entityId === undefined)
    return { posName, reading: { obstacle: "needs the provider's entity id: set --entity-id" } };
  const hasAtom = canSearch && search.reply.text().includes(ATOM);
  const way = await findWay(context, readerAs(entityId), record, hasAtom);
  if (way === 'refused' || (!way && !canSearch)) {
    const cause = way
      ? 'these credentials may not read: set accounts.reader'
      : 'the target does not return what it was given';
    const advice = way ? '' : '. Check --entity-id, or set accounts.reader';
    return { posName, entityId, reading: { obstacle: `needs to read records back, but ${cause}${advice}` } };
  }
  const filedUnder = way ? entityId : await linked();
  if (
    filedUnder !== undefined &&
    filedUnder !== entityId &&
    (await readerAs(filedUnder).retrieve(record)).status === 200
  ) {
    throw new InputError(
      `the target knows these credentials as "${filedUnder}", not "${mise.entityId}". Correct --entity-id.`,
    );
  }
  // A target that can be searched but has lost the record is broken, and the checks will say how.
  return { posName, entityId, reading: { way: way ?? 'retrieve' } };
}

export async function probe(context: Context): Promise<Findings<Facts>> {
  checkSamples(context);
  const addressing: Addressing = { posName: 'pos', entityId: context.target.entityId };
  const mise = new Mise(context, context.http, addressing);
  const record = new Drafts(context).position();
  await firstContact(context, [
    () => mise.version(),
    () => (context.readOnly ? mise.search('pos', { VesselName: record.values.VesselName }) : mise.delete(record)),
  ]);

  const marker = new Drafts(context).position();
  const reply = context.readOnly ? undefined : await quietly(() => mise.publish([marker]));
  if (reply && statusMatches(reply.status, 401, 403)) credentialsRefused(reply);
  if (!reply || !statusMatches(reply.status, '2xx')) return { facts: { ...addressing, reading: { way: 'retrieve' } } };

  const facts = await findReading(context, mise, marker);
  const learned = context.target.entityId === undefined && facts.entityId !== undefined;
  return { facts, notes: learned ? [`The entity id is ${facts.entityId}, as the target's links show.`] : [] };
}
