import { spatialInterface, type Profile } from '../../../../formats/nena/api.js';
import { isObject } from '../../../../formats/values.js';
import { expect, fail, type Client, type Context, type Query, type Reply } from '../../../harness/index.js';
import { parseKeepingIds, type Format, type Page, type Transaction } from './model.js';

/** What the probe learns that every request needs. */
export interface Addressing {
  profile: Profile;
  /** Empty, or `v1/`: what comes before every path but Versions. */
  prefix: string;
}

/** One of the paged lists. */
export interface List<Item> {
  /** As the OpenAPI documents write it. */
  template: string;
  path: string;
  /** The member that holds the items. */
  member: string;
  query?: Query;
  /** Makes an item of what the reply has, which is known only to be an object. */
  read(item: Record<string, unknown>): Item;
}

const PAGE_SIZE = 1000;
const MOST_ITEMS = 200_000;
const MOST_PAGES = 2000;
/** How many of the largest bodies a whole list may fill. */
const MOST_BODIES = 4;

const transaction = (item: Record<string, unknown>): Transaction => ({ ...item, id: String(item.id) });
const named = (item: Record<string, unknown>): Format => ({ ...item, name: String(item.name) });
const transactionList = (template: string, path = template.slice(1), query?: Query): List<Transaction> => ({
  template,
  path,
  query,
  member: 'transactions',
  read: transaction,
});

export const lists = {
  transactions: transactionList('/transactions'),
  since: (query: Query) => transactionList('/transactions/since', undefined, query),
  of: (subscriberId: string, kind: 'committed' | 'notCommitted') =>
    transactionList(`/subscribers/{subscriberId}/${kind}`, `subscribers/${encodeURIComponent(subscriberId)}/${kind}`),
  formats: { template: '/formats/supported', path: 'formats/supported', member: 'formats', read: named },
  codings: {
    template: '/formats/transferCodings',
    path: 'formats/transferCodings',
    member: 'transferCodings',
    read: named,
  },
};

/** The Spatial Interface, for one caller. */
export class SpatialInterface {
  readonly http: Client;
  readonly profile: Profile;
  private readonly context: Context;
  private readonly addressing: Addressing;

  constructor(context: Context, http: Client, addressing: Addressing) {
    this.context = context;
    this.http = http;
    this.addressing = addressing;
    this.profile = addressing.profile;
  }

  get prefix(): string {
    return this.addressing.prefix;
  }

  via(http: Client): SpatialInterface {
    return new SpatialInterface(this.context, http, this.addressing);
  }

  /** Any operation, by its path without the version prefix. */
  send(method: string, path: string, query?: Query): Promise<Reply> {
    return this.http.send({ method, url: this.urlOf(path), query, body: method === 'GET' ? undefined : '' });
  }

  get(path: string, query?: Query): Promise<Reply> {
    return this.send('GET', path, query);
  }

  /** Streams the body into a scratch file, exactly as it came: no coding is undone. */
  async download(path: string, query?: Query): Promise<{ reply: Reply; file: string }> {
    const file = this.context.scratchFile(`${this.context.unique()}.download`);
    return { reply: await this.http.send({ url: this.urlOf(path), query, saveTo: file }), file };
  }

  commit(subscriberId: string, transactionId: string): Promise<Reply> {
    return this.send('PUT', `subscribers/${encodeURIComponent(subscriberId)}/commit`, { transactionId });
  }

  /**
   * The body of a 200. It is held against the profile's schema; a departure is noted here and judged by the checks of the
   * schema, so that one missing member does not fail every check that passes through the reply.
   */
  async json(reply: Reply, method: string, template: string): Promise<Record<string, unknown>> {
    expect(reply).toHaveStatus(200);
    const [problem] = await this.schemaProblems(reply, method, template);
    const note = `The reply to ${method} ${template} does not fit the schema: ${problem}`;
    if (problem && this.context.notes.length === 0) this.context.notes.push(note);
    const body = parseKeepingIds(reply.text().replace(/^\uFEFF/, ''));
    return isObject(body) ? body : fail('the body is not a JSON object', reply);
  }

  async schemaProblems(reply: Reply, method: string, template: string): Promise<string[]> {
    return (await spatialInterface(this.profile)).problems(method, template, reply.status, reply.json());
  }

  ask<Item>(list: List<Item>, paging: Query = {}): Promise<Reply> {
    return this.get(list.path, { ...list.query, ...paging });
  }

  async page<Item>(list: List<Item>, paging: Query = {}): Promise<Page<Item>> {
    const reply = await this.ask(list, paging);
    const { count, totalCount, [list.member]: items } = await this.json(reply, 'GET', list.template);
    if (!Array.isArray(items)) return fail(`the reply has no array "${list.member}"`, reply);
    return {
      count,
      totalCount,
      items: items.map((item: unknown) => list.read(isObject(item) ? item : { id: item, name: item })),
    };
  }

  /** Pages to the end. No page size is promised, so only totalCount or a page with nothing new shows the end. */
  async all<Item extends Transaction | Format>(list: List<Item>): Promise<Item[]> {
    const { breaker, target } = this.context;
    const name = `${list.path} ${JSON.stringify(list.query ?? {})}`;
    const earlier = breaker.endless(name);
    if (earlier) fail(`${earlier} (found earlier in this run)`);
    const items: Item[] = [];
    let room = MOST_BODIES * target.maxResponseBytes;
    for (let pages = 0; pages < MOST_PAGES && items.length < MOST_ITEMS && room > 0; pages++) {
      const start = items.length > 0 ? items.length + 1 : undefined;
      const page = await this.page(list, { limit: PAGE_SIZE, start });
      // A target that ignores start sends its first page again; the checks of paging report that.
      if (page.items.length === 0 || (start && keyOf(page.items[0]) === keyOf(items[0]))) return items;
      for (const item of page.items) items.push(item);
      if (!(items.length < Number(page.totalCount))) return items;
      room -= JSON.stringify(page.items).length;
    }
    const message = `${list.template} has not ended after ${items.length} items`;
    breaker.markEndless(name, message);
    return fail(message);
  }

  transactions(): Promise<Transaction[]> {
    return this.all(lists.transactions);
  }

  private urlOf(path: string): string {
    return path === 'Versions' ? path : `${this.addressing.prefix}${path}`;
  }
}

export function keyOf(item: Transaction | Format | undefined): string | undefined {
  return item && ('id' in item ? item.id : item.name);
}
