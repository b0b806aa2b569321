import { recordset } from '../../fixtures/mise/records.js';
import type { RecordType } from '../../formats/mise/namespaces.js';
import { DAY, isoDateTime } from '../../formats/time.js';
import { toXmlDocument, type XmlElement } from '../../formats/xml/index.js';
import {
  expect,
  statusMatches,
  untested,
  type Client,
  type Context,
  type Query,
  type Reply,
} from '../harness/index.js';
import type { Draft, Specimen } from './drafts.js';

/** What the probe learns that every request needs. */
export interface Addressing {
  entityId?: string;
  /** The prose calls Position records `pos`; the examples call them `track`. */
  posName: 'pos' | 'track';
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

  search(type: string, query: Query, headers?: Record<string, string>): Promise<Reply> {
    return this.http.send({ url: `search/${this.nameOf(type)}`, query, headers });
  }

  /** Falls back to the other name for Position records before it reports that nothing is there. */
  async retrieve(record: RecordKey, query: Query = {}): Promise<Reply> {
    const ask = (name: string): Promise<Reply> =>
      this.http.get(`retrieve/${name}`, { ...this.idsOf(record), ...query });
    const name = this.nameOf(record.type);
    const reply = await ask(name);
    if (record.type !== 'pos' || !statusMatches(reply.status, 400, 404)) return reply;
    const other = await ask(name === 'pos' ? 'track' : 'pos');
    return other.status === 200 ? other : reply;
  }

  /** The whole track, through the later search edition. Falls back to the spelling of the Publish text's example. */
  async positSearch(record: Specimen): Promise<Reply> {
    const period = { start: isoDateTime(record.earliest - DAY), end: isoDateTime(record.latest + DAY) };
    const { entityid, recordid } = this.idsOf(record);
    const reply = await this.http.get('positSearch/', { ...period, recordid, entityid });
    if (reply.status === 200 && reply.text().includes('Position')) return reply;
    const [start, end] = [period.start.slice(0, -1), period.end.slice(0, -1)];
    const other = await this.http.get('positSearch/', { start, end, RecordID: recordid, EntityID: entityid });
    return other.status === 200 || reply.status === 400 ? other : reply;
  }

  /** Follows a link from the target. One to another origin would go without credentials, so it cannot be judged. */
  follow(link: URL): Promise<Reply> {
    if (this.http.isTarget(link)) return this.http.get(link);
    return untested(`the target links to ${link.origin}, which gets no credentials: use that origin in --target`);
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
    this.context.cleanup.addAll(removals);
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
