import { recordset } from '../../../fixtures/mise/records.js';
import { DAY, isoDateTime } from '../../../formats/time.js';
import { toXmlDocument, type XmlElement } from '../../../formats/xml/index.js';
import {
  fail,
  statusMatches,
  untested,
  type Client,
  type Context,
  type HttpRequest,
  type Query,
  type Reply,
} from '../../harness/index.js';
import type { Draft, Specimen } from './drafts.js';
import { TEST_RECORDS } from './effects.js';
import { deleteRecord, Deletions } from './removal.js';
import { withoutZones } from './spellings.js';
import { stayLoggedIn } from './user-session.js';

/** What the probe learns that every request needs. */
export interface Addressing {
  entityId?: string;
  /** The prose calls Position records `pos`; the examples call them `track`. */
  posName: 'pos' | 'track';
  /** Reading needs a user's login, as in the trust-fabric profile. */
  logsIn?: boolean;
}

export interface PublishOptions {
  query?: Query;
  /** Sent in place of the recordset of the records. */
  body?: XmlElement | string;
  /** Sent in place of the records' own type. */
  type?: string;
}

type RecordKey = Pick<Specimen, 'type' | 'id' | 'entityId'>;

const XML = { 'Content-Type': 'application/xml; charset=UTF-8' };
const serialised = (body: XmlElement | string): string => (typeof body === 'string' ? body : toXmlDocument(body));

/** The two MISE interfaces, for one caller. Whatever it publishes is deleted when the check ends. */
export class Mise {
  readonly http: Client;
  private readonly context: Context;
  private readonly addressing: Addressing;
  private readonly deletions: Deletions;

  constructor(context: Context, http: Client, addressing: Addressing, deletions = new Deletions(context, http)) {
    this.context = context;
    this.http = http;
    this.addressing = addressing;
    this.deletions = deletions;
  }

  get entityId(): string {
    return this.addressing.entityId ?? untested("needs the provider's entity id: set --entity-id");
  }

  /** The same provider's records, asked for with other credentials. Clean-up still uses the provider's. */
  via(http: Client): Mise {
    return new Mise(this.context, http, this.addressing, this.deletions);
  }

  /** Another provider, with records of its own. */
  provider(http: Client): Mise {
    return new Mise(this.context, http, { ...this.addressing, entityId: http.identity.entityId });
  }

  version(headers?: Record<string, string>): Promise<Reply> {
    return this.http.send({ url: 'publish/version', headers });
  }

  async publish(records: readonly Draft[], { query, body, type }: PublishOptions = {}): Promise<Reply> {
    this.context.causes(TEST_RECORDS);
    const path = type ?? records[0]?.type ?? 'pos';
    const content = serialised(body ?? recordset(records.map(({ xml }) => xml)));
    const names = records.map(({ id }) => ({ type: path, id }));
    const settle = this.deletions.publishing(names, this.http);
    let reply: Reply | undefined;
    try {
      reply = await this.http.send({
        method: 'PUT',
        url: `publish/${path}/`,
        query,
        headers: XML,
        body: content,
      });
      return reply;
    } finally {
      settle(reply);
    }
  }

  /** `query` overrides the two ids; `type` replaces `pos` in the path. */
  async update(
    record: RecordKey,
    body: XmlElement | string,
    { query, type = 'pos' }: PublishOptions = {},
  ): Promise<Reply> {
    const ids = { ...this.idsOf(record), ...query };
    this.deleteLater([record]);
    return this.http.send({ method: 'PUT', url: `update/${type}/`, query: ids, headers: XML, body: serialised(body) });
  }

  async delete(record: RecordKey): Promise<Reply> {
    this.context.causes(TEST_RECORDS);
    return deleteRecord(this.http, record);
  }

  /** A request to the read interface, after a login where one is needed. */
  async read(request: HttpRequest): Promise<Reply> {
    if (this.addressing.logsIn) await stayLoggedIn(this.context, this.http);
    return this.http.send(request);
  }

  search(type: string, query: Query, headers?: Record<string, string>): Promise<Reply> {
    return this.read({ url: `search/${this.nameOf(type)}`, query, headers });
  }

  /** Falls back to the other name for Position records before it reports that nothing is there. */
  async retrieve(record: RecordKey, query: Query = {}): Promise<Reply> {
    const ask = (name: string): Promise<Reply> =>
      this.read({ url: `retrieve/${name}`, query: { ...this.idsOf(record), ...query } });
    const name = this.nameOf(record.type);
    const reply = await ask(name);
    if (record.type !== 'pos' || !statusMatches(reply.status, 400, 404)) return reply;
    const other = await ask(name === 'pos' ? 'track' : 'pos');
    return other.status === 200 ? other : reply;
  }

  /** positSearch, with the query as it is given. */
  positions(query: Query, headers?: Record<string, string>): Promise<Reply> {
    return this.read({ url: 'positSearch/', query, headers });
  }

  /** The whole track, through the later search edition. */
  positSearch(record: Specimen): Promise<Reply> {
    return this.track(record, { start: isoDateTime(record.earliest - DAY), end: isoDateTime(record.latest + DAY) });
  }

  /** One record's positions. The texts spell the two ids in three ways, which are tried until one finds any. */
  async track(record: RecordKey, query: Query = {}): Promise<Reply> {
    const { entityid, recordid } = this.idsOf(record);
    const replies: Reply[] = [];
    for (const spelled of [
      { ...query, recordid, entityid },
      { ...withoutZones(query), RecordID: recordid, EntityID: entityid },
      { ...withoutZones(query), recordID: recordid, entityID: entityid },
      { ...withoutZones(query), recordid, entityid },
    ]) {
      const reply = await this.positions(spelled);
      if (reply.status === 200 && reply.text().includes('Position')) return reply;
      replies.push(reply);
    }
    const [first] = replies as [Reply];
    return replies.find(({ status }) => status === 200) ?? replies.find(({ status }) => status !== 400) ?? first;
  }

  /** Follows a link from the target. One to another origin goes without credentials, and must still lead somewhere. */
  async follow(link: URL): Promise<Reply> {
    const reply = await this.read({ url: link });
    if (this.http.isTarget(reply.url) || statusMatches(reply.status, '2xx')) return reply;
    const { origin, protocol } = reply.url;
    const outcome = `the target links to ${link.href}, which answers ${reply.status}`;
    if (protocol === 'http:' && this.context.target.url.startsWith('https:'))
      fail(`${outcome}. The target is served over TLS, and the link is plain HTTP`, reply);
    if (statusMatches(reply.status, 401, 403))
      untested(`${outcome} without credentials. They go only to the origin of --target: use ${origin} there`);
    return fail(outcome, reply);
  }

  /** Has records deleted after the check, in case a request that should not create them does. */
  deleteLater(records: readonly RecordKey[]): void {
    this.context.causes(TEST_RECORDS);
    this.deletions.suspect(records, this.http);
  }

  /** Leaves records out of the clean-up, because they are known not to exist. */
  forget(records: readonly RecordKey[]): void {
    this.deletions.forget(records);
  }

  private nameOf(type: string): string {
    return type === 'pos' ? this.addressing.posName : type;
  }

  private idsOf({ id, entityId }: RecordKey): { entityid: string; recordid: string } {
    return { entityid: entityId ?? this.entityId, recordid: id };
  }
}
