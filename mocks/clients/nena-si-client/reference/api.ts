/** The operations of the Spatial Interface, in either profile. */
import { gunzipSync } from 'node:zlib';
import type { Job } from '../../definition.js';
import type { Http } from '../../http.js';

export interface Transaction {
  /** Stays text: a 64-bit counter does not fit into a float. */
  id: string;
  operationsCount?: number;
}

export type Query = Record<string, string>;

export interface Page<Item> {
  items: Item[];
  totalCount: number;
}

const UNSPECIFIED_ERROR = 454;

export class Api {
  private knownFormat: string | undefined;

  constructor(
    private readonly job: Job,
    private readonly http: Http,
  ) {}

  /** The body of a 200. An error of the server's is tried again; any other status rejects. */
  async call(method: string, path: string, query?: Query): Promise<Buffer> {
    const url = new URL(`${this.isProse ? '' : 'v1/'}${path}?${new URLSearchParams(query).toString()}`, this.job.root);
    for (let attempt = 1; ; attempt++) {
      const { status, body } = await this.http.exchange({ method, url });
      if (status === 200) return body;
      if (attempt >= this.attempts() || (status !== UNSPECIFIED_ERROR && status < 500))
        throw new Error(`${method} ${path} answered ${status}: ${body.toString()}`);
    }
  }

  attempts(): number {
    return 3;
  }

  async page<Item>(path: string, member: string, query: Query): Promise<Page<Item>> {
    const body = JSON.parse(String(await this.call('GET', path, query))) as Record<string, unknown>;
    return { items: body[member] as Item[], totalCount: Number(body.totalCount) };
  }

  /** All the pages of a list. */
  async list<Item>(path: string, member: string, query?: Query): Promise<Item[]> {
    // The server chooses the size of a page, so only totalCount shows the end.
    const all: Item[] = [];
    for (;;) {
      const { items, totalCount } = await this.page<Item>(path, member, { ...query, start: `${all.length + 1}` });
      all.push(...items);
      if (items.length === 0 || all.length >= totalCount) return all;
    }
  }

  async transactionsAfter(id: string | null): Promise<Transaction[]> {
    if (this.isProse && id !== null) return this.list('transactions/since', 'transactions', { transactionId: id });
    const all = await this.list<Transaction>('transactions', 'transactions');
    return all.slice(all.findIndex((each) => each.id === id) + 1);
  }

  /** What this server calls GeoPackage. */
  async formatName(): Promise<string> {
    if (this.knownFormat) return this.knownFormat;
    const formats = await this.list<Record<string, string>>('formats/supported', 'formats');
    this.knownFormat = formats.find(({ mediaType, mimeType }) => (mediaType ?? mimeType)?.includes('geopackage'))?.name;
    if (!this.knownFormat) throw new Error('The server does not list GeoPackage among its formats.');
    return this.knownFormat;
  }

  async download(id: string): Promise<Buffer> {
    const format = { formatName: await this.formatName() };
    return this.isProse
      ? this.call('GET', 'transactions/details', { transactionIdsList: id, ...format })
      : this.call('GET', 'transactions/export', { transactionId: id, ...format });
  }

  async snapshot(): Promise<Buffer> {
    return gunzipSync(
      await this.call('GET', 'snapshot', { formatName: await this.formatName(), transferCoding: 'gzip' }),
    );
  }

  /** Returns the subscriber's id. */
  async subscribe(notifyUrl: string): Promise<string> {
    const body = await this.call('POST', 'subscribers/subscribe', { subscriberName: 'Reference ECRF', notifyUrl });
    return (JSON.parse(String(body)) as { id: string }).id;
  }

  commit(subscriberId: string, transactionId: string): Promise<unknown> {
    return this.call('PUT', `subscribers/${encodeURIComponent(subscriberId)}/commit`, { transactionId });
  }

  private get isProse(): boolean {
    return this.job.profile === 'prose';
  }
}
