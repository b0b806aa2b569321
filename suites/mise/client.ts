import { recordset } from '../../fixtures/mise/records.js';
import type { RecordType } from '../../formats/mise/namespaces.js';
import { DAY, isoDateTime } from '../../formats/time.js';
import { toXmlDocument, type XmlElement } from '../../formats/xml/index.js';
import {
  expect,
  fail,
  statusMatches,
  untested,
  type Client,
  type Context,
  type HttpRequest,
  type Query,
  type Reply,
} from '../harness/index.js';
import type { Draft, Specimen } from './drafts.js';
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
const keyOf = ({ type, id }: RecordKey): string => `the ${type} record ${id}`;
const serialised = (body: XmlElement | string): string => (typeof body === 'string' ? body : toXmlDocument(body));

/** The two MISE interfaces, for one caller. Whatever it publishes is deleted when the check ends. */
export class Mise {
  readonly http: Client;
  private readonly context: Context;
  private readonly addressing: Addressing;
  private readonly owner: Mise;
  /** Each record that awaits clean-up, and whether the target may have stored it. */
  private readonly published = new Map<string, { mayExist: boolean }>();

  constructor(context: Context, http: Client, addressing: Addressing, owner?: Mise) {
    this.context = context;
    this.http = http;
    this.addressing = addressing;
    this.owner = owner ?? this;
  }

  get entityId(): string {
    return this.addressing.entityId ?? untested("needs the provider's entity id: set --entity-id");
  }

  /** The same provider's records, asked for with other credentials. Clean-up still uses the provider's. */
  via(http: Client): Mise {
    return new Mise(this.context, http, this.addressing, this.owner);
  }

  /** Another provider, with records of its own. */
  provider(http: Client): Mise {
    return new Mise(this.context, http, { ...this.addressing, entityId: http.identity.entityId });
  }

  version(headers?: Record<string, string>): Promise<Reply> {
    return this.http.send({ url: 'publish/version', headers });
  }

  async publish(records: readonly Draft[], { query, body, type }: PublishOptions = {}): Promise<Reply> {
    const path = type ?? records[0]?.type ?? 'pos';
    const states = this.owner.deleteLater(records.map(({ id }) => ({ type: path as RecordType, id })));
    const content = serialised(body ?? recordset(records.map(({ xml }) => xml)));
    let refused = false;
    try {
      const reply = await this.http.send({
        method: 'PUT',
        url: `publish/${path}/`,
        query,
        headers: XML,
        body: content,
      });
      refused = statusMatches(reply.status, '4xx');
      return reply;
    } finally {
      for (const state of states) state.mayExist ||= !refused;
    }
  }

  /** `query` overrides the two ids; `type` replaces `pos` in the path. */
  update(record: RecordKey, body: XmlElement | string, { query, type = 'pos' }: PublishOptions = {}): Promise<Reply> {
    const ids = { ...this.idsOf(record), ...query };
    return this.http.send({ method: 'PUT', url: `update/${type}/`, query: ids, headers: XML, body: serialised(body) });
  }

  delete({ type, id }: RecordKey): Promise<Reply> {
    return this.http.send({ method: 'DELETE', url: `publish/${type}/${encodeURIComponent(id)}` });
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

  /** Has records deleted after the check, once each. */
  deleteLater(records: readonly RecordKey[]): { mayExist: boolean }[] {
    this.context.requireWrites();
    const fresh = records.filter((record) => !this.published.has(keyOf(record)));
    const removals = fresh.map((record) => {
      const state = { mayExist: false };
      this.published.set(keyOf(record), state);
      const remove = async (): Promise<void> => {
        if (!this.published.has(keyOf(record))) return;
        const reply = await this.delete(record);
        if (state.mayExist) expect(reply, 'delete').toHaveStatus('2xx', 404);
      };
      return { what: keyOf(record), remove };
    });
    for (const { what, remove } of removals) this.context.cleanup.add(what, remove);
    return records.flatMap((record) => this.published.get(keyOf(record)) ?? []);
  }

  /** Leaves records out of the clean-up, because they are known not to exist. */
  forget(records: readonly RecordKey[]): void {
    for (const record of records) this.published.delete(keyOf(record));
  }

  private nameOf(type: string): string {
    return type === 'pos' ? this.addressing.posName : type;
  }

  private idsOf({ id, entityId }: RecordKey): { entityid: string; recordid: string } {
    return { entityid: entityId ?? this.entityId, recordid: id };
  }
}
