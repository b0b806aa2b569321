import { STAND_IN_FIELDS } from '../../fixtures/mise/records.js';
import { InputError } from '../../formats/errors.js';
import { RECORD_TYPES, type RecordType } from '../../formats/mise/namespaces.js';
import { plural } from '../../formats/text.js';
import { DAY, HOUR, isoDateTime, MINUTE, parseInstant } from '../../formats/time.js';
import type { XmlElement } from '../../formats/xml/index.js';
import { firstContact, quietly, statusMatches, type Context, type Findings } from '../harness/index.js';
import { Mise, type Addressing } from '../common/mise/client.js';
import { checkSamples, emptySearch, entityIdOf, publisherOf } from '../common/mise/discovery.js';
import { Drafts, type Specimen, type Values } from '../common/mise/drafts.js';
import { TEST_RECORDS } from '../common/mise/effects.js';
import { NS, parameterOf, RECORDSET, resultsOf, type Entry } from '../common/mise/feed.js';
import {
  editionOf,
  listedEntityId,
  loginObstacle,
  needsLogin,
  profileFound,
  type Edition,
} from '../common/mise/profile.js';
import { optionsOf } from '../common/mise/settings.js';
import { instantOf, viewOf } from '../common/mise/view.js';

export interface Facts extends Addressing {
  /** Why records cannot be planted; absent when they can. */
  obstacle?: string;
  /** Records that the target already has, which stand in for planted ones. */
  found: Specimen[];
}

const MOST_FOUND = 40;

function ownValues(context: Context, type: RecordType, record: XmlElement): Values {
  if (type === 'pos') return {};
  const standIn = (): Values =>
    Object.fromEntries(STAND_IN_FIELDS[type].map((name) => [name, record.textOf(`*:${name}`)]));
  return new Drafts(context).sample(type)?.valuesIn(record) ?? standIn();
}

async function specimenOf(context: Context, mise: Mise, type: RecordType, entry: Entry): Promise<Specimen[]> {
  const { link } = entry;
  const retrieved =
    link && context.http.isTarget(link) ? await quietly(async () => (await mise.follow(link)).xml()) : undefined;
  const record = retrieved?.localName === 'Message' ? retrieved : (entry.content.first('//*:Message') ?? entry.content);
  const { id = parameterOf(link, 'recordid') ?? entry.id, vessel, positions } = viewOf(record);
  // Another run's test records could vanish at any moment.
  if (id === undefined || /^(urn:)?plb-/.test(id)) return [];
  const times = [context.now(), ...positions.flatMap((fix) => instantOf(fix) ?? [])];
  const updated = parseInstant(entry.element.textOf('atom:updated', NS) ?? '') ?? context.now();
  return [
    {
      type,
      id,
      entityId: parameterOf(link, 'entityid'),
      values: { ...vessel, ...ownValues(context, type, record) },
      positions,
      // When it was first published is not shown, so allow for long ago.
      earliest: times.reduce((a, b) => Math.min(a, b), updated) - 365 * DAY,
      latest: times.reduce((a, b) => Math.max(a, b), updated),
    },
  ];
}

/** Asks ever narrower questions until one is neither refused nor empty. */
async function explore(context: Context, mise: Mise, type: RecordType): Promise<Specimen[]> {
  const periods = [31 * DAY, DAY, HOUR, MINUTE].map((age) => ({ start: isoDateTime(context.now() - age) }));
  for (const query of [{}, ...periods]) {
    const results = await quietly(async () => resultsOf(await mise.search(type, query)));
    const entries = results?.entries ?? [];
    const specimens: Specimen[] = [];
    for (const entry of entries.slice(0, MOST_FOUND)) specimens.push(...(await specimenOf(context, mise, type, entry)));
    // In the later edition, a record from before the default period would be missed by most questions.
    if (specimens.length > 0 || results?.root.localName === RECORDSET) return specimens;
  }
  return [];
}

async function withoutPlanting(
  context: Context,
  mise: Mise,
  addressing: Addressing,
  obstacle: string,
): Promise<Findings<Facts>> {
  const { samples, standIns } = optionsOf(context);
  const found: Specimen[] = [];
  for (const type of RECORD_TYPES) {
    if (type === 'pos' || samples?.[type] || standIns) found.push(...(await explore(context, mise, type)));
  }
  const note = `No record is planted; the questions come from ${plural(found.length, 'record')} that the target has.`;
  return { facts: { ...addressing, obstacle, found }, notes: [note] };
}

/** Logs in where the profile asks for it. Without a login no check could run, so its failure ends the run. */
async function addressingOf(context: Context): Promise<Addressing> {
  const publisher = publisherOf(context);
  const entityId = publisher.identity.entityId ?? context.target.entityId;
  if (!(await needsLogin(context, context.http))) return { posName: 'pos', entityId };
  // An assertion is dated by the target's clock, which even a refusal shows.
  const { reply } = await emptySearch(context, context.http);
  const skew = Date.parse(reply.header('date') ?? '') - Date.now();
  if (Math.abs(skew) > MINUTE) context.setClockSkew(skew);
  const obstacle = await loginObstacle(context, context.http);
  if (obstacle) throw new InputError(`a search needs a user's login (--profile trust-fabric), but: ${obstacle}`);
  return { posName: 'pos', logsIn: true, entityId: entityId ?? (await listedEntityId(context, publisher)) };
}

/** Plants one record, to learn whether the checks can. */
async function planting(context: Context, mise: Mise, addressing: Addressing): Promise<Findings<Facts>> {
  if (context.readOnly)
    return withoutPlanting(context, mise, addressing, 'needs to plant records, which --read-only rules out');
  if (!context.mayCause(TEST_RECORDS))
    return withoutPlanting(context, mise, addressing, 'needs to plant records, which this run did not announce');

  const record = new Drafts(context).position();
  const reply = await quietly(() => new Mise(context, publisherOf(context), addressing).publish([record]));
  if (!reply || !statusMatches(reply.status, '2xx')) {
    const obstacle = `needs to plant records, but publishing got ${reply?.status ?? 'no answer'}: set accounts.publisher`;
    return withoutPlanting(context, mise, addressing, obstacle);
  }
  addressing.entityId ??= await entityIdOf(context, mise, record);
  return { facts: { ...addressing, found: [] } };
}

export async function probe(context: Context): Promise<Findings<Facts>> {
  checkSamples(context);
  const addressing = await addressingOf(context);
  const mise = new Mise(context, context.http, addressing);
  let edition: Edition | undefined;
  await firstContact(
    context,
    [
      async () => {
        const { reply, posName } = await emptySearch(context, context.http, addressing.logsIn);
        addressing.posName = posName;
        edition = await editionOf(reply);
        return reply;
      },
      () => mise.search('noa', { VesselName: new Drafts(context).vesselName }),
    ],
    // A server may answer 404 whenever nothing matches.
    () => mise.search('pos', { start: 'not-a-time' }),
  );

  const { facts, notes = [] } = await planting(context, mise, addressing);
  edition ??= await editionOf(await quietly(() => mise.search('pos', {})));
  const chosen = profileFound(context, addressing.logsIn ?? false, edition);
  return { facts, profile: chosen.profile, notes: [...chosen.notes, ...notes] };
}
