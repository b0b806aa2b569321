/** The routes of the two MISE interfaces, each with the good request that a refusal there is held against. */
import { RECORD_TYPES, type RecordType } from '../../../formats/mise/namespaces.js';
import { expect, route, type Context, type Route, type Sent } from '../../harness/index.js';
import type { Mise } from './client.js';
import type { Draft, Drafts, Specimen } from './drafts.js';

/** What a suite gives its twins to work with. */
export interface TwinKit {
  context: Context;
  draft: Drafts;
  publisher(): Mise;
  reader(): Mise | Promise<Mise>;
  /** A record that the reader may see. By default one is published. */
  record?: (type: RecordType) => Promise<Specimen>;
}

/** The two ways to read one record. Each edition of search has one of them, and a target may have both. */
export type Lookup = 'retrieve' | 'positSearch';

/** The type that a path names. `track` and an unknown type count as `pos`. */
function typeIn({ path }: Sent): RecordType {
  return RECORD_TYPES.find((type) => type === path.split('/')[1]) ?? 'pos';
}

/** One route for each record type, since a gateway may close one and leave the others open. */
function forEachType<Fixtures>(
  method: string,
  prefix: string,
  twin: (fixtures: Fixtures, type: RecordType) => Promise<unknown>,
): Route<Fixtures>[] {
  // Only a delete has more after the type: the record's id.
  const pattern = new RegExp(`^${prefix}/[^/]+${method === 'DELETE' ? '/' : '/?$'}`);
  return RECORD_TYPES.map((type) => ({
    name: `${method} ${prefix}/${type}`,
    matches: (sent) => sent.method === method && pattern.test(sent.path) && typeIn(sent) === type,
    twin: (fixtures) => twin(fixtures, type),
  }));
}

async function published({ draft, publisher }: TwinKit, type: RecordType): Promise<Draft> {
  const record = draft.ofType(type);
  expect(await publisher().publish([record]), 'publishing a record').toHaveStatus('2xx');
  return record;
}

async function readRecord(kit: TwinKit, type: RecordType, way: Lookup | 'search'): Promise<void> {
  const record = await (kit.record ? kit.record(type) : published(kit, type));
  const reader = await kit.reader();
  await kit.context.eventually(`publication of ${type}, for ${way}`, async () => {
    const asking =
      way === 'search' ? reader.search(type, { VesselName: record.values.VesselName }) : reader[way](record);
    expect(await asking).toHaveStatus('2xx');
  });
}

/** `offers` says whether the target has a lookup. A refusal from one that it does not have needs no twin. */
export function miseRoutes<Fixtures, Facts>(
  kitOf: (fixtures: Fixtures) => TwinKit,
  offers: (lookup: Lookup, facts: Facts) => boolean,
): Route<Fixtures, Facts>[] {
  const ifOffered = (lookup: Lookup, each: Route<Fixtures>): Route<Fixtures, Facts> => ({
    ...each,
    matches: (sent, facts) => offers(lookup, facts) && each.matches(sent, facts),
  });
  return [
    ...forEachType<Fixtures>('GET', 'search', async (fixtures, type) => {
      const kit = kitOf(fixtures);
      const { status } = await (await kit.reader()).search(type, { VesselName: kit.draft.vesselName });
      // A server may answer 404 whenever nothing matches.
      if (status === 404) await readRecord(kit, type, 'search');
    }),
    route<Fixtures>('GET', 'publish/version', (fixtures) => kitOf(fixtures).publisher().version()),
    ...forEachType<Fixtures>('PUT', 'publish', (fixtures, type) => published(kitOf(fixtures), type)),
    ...forEachType<Fixtures>('DELETE', 'publish', async (fixtures, type) => {
      const kit = kitOf(fixtures);
      await kit.publisher().delete(await published(kit, type));
    }),
    route<Fixtures>('PUT', 'update/', async (fixtures) => {
      const kit = kitOf(fixtures);
      const record = await published(kit, 'pos');
      await kit.context.eventually('publication, as updates see it', async () =>
        expect(await kit.publisher().update(record, kit.draft.update([kit.draft.point()]))).toHaveStatus('2xx'),
      );
    }),
    ...forEachType<Fixtures>('GET', 'retrieve', (fixtures, type) => readRecord(kitOf(fixtures), type, 'retrieve')).map(
      (each) => ifOffered('retrieve', each),
    ),
    ifOffered(
      'positSearch',
      route<Fixtures>('GET', 'positSearch/', (fixtures) => readRecord(kitOf(fixtures), 'pos', 'positSearch')),
    ),
  ];
}
