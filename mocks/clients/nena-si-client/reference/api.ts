/** The operations of the Spatial Interface, in either profile. */
import { gunzipSync } from 'node:zlib';
import type { Job } from '../../definition.js';
import type { HttpParts } from '../../http.js';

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

export interface ApiParts {
  /** The body of a 200. An error of the server's is tried again; any other status rejects. */
  call(method: string, path: string, query?: Query): Promise<Buffer>;
  attempts(): number;
  page<Item>(path: string, member: string, query: Query): Promise<Page<Item>>;
  /** All the pages of a list. */
  list<Item>(path: string, member: string, query?: Query): Promise<Item[]>;
  transactionsAfter(id: string | null): Promise<Transaction[]>;
  /** What this server calls GeoPackage. */
  formatName(): Promise<string>;
  download(id: string): Promise<Buffer>;
  snapshot(): Promise<Buffer>;
  /** Returns the subscriber's id. */
  subscribe(notifyUrl: string): Promise<string>;
  commit(subscriberId: string, transactionId: string): Promise<unknown>;
}

const UNSPECIFIED_ERROR = 454;

export function api({ profile, root }: Job, live: ApiParts & HttpParts): ApiParts {
  const prose = profile === 'prose';
  let formatName: string | undefined;

  return {
    async call(method, path, query) {
      const url = new URL(`${prose ? '' : 'v1/'}${path}?${new URLSearchParams(query).toString()}`, root);
      for (let attempt = 1; ; attempt++) {
        const { status, body } = await live.exchange({ method, url });
        if (status === 200) return body;
        if (attempt >= live.attempts() || (status !== UNSPECIFIED_ERROR && status < 500))
          throw new Error(`${method} ${path} answered ${status}: ${body.toString()}`);
      }
    },

    attempts: () => 3,

    async page<Item>(path: string, member: string, query: Query) {
      const body = JSON.parse(String(await live.call('GET', path, query))) as Record<string, unknown>;
      return { items: body[member] as Item[], totalCount: Number(body.totalCount) };
    },

    // The server chooses the size of a page, so only totalCount shows the end.
    async list<Item>(path: string, member: string, query?: Query) {
      const all: Item[] = [];
      for (;;) {
        const { items, totalCount } = await live.page<Item>(path, member, { ...query, start: `${all.length + 1}` });
        all.push(...items);
        if (items.length === 0 || all.length >= totalCount) return all;
      }
    },

    async transactionsAfter(id) {
      if (prose && id !== null) return live.list('transactions/since', 'transactions', { transactionId: id });
      const all = await live.list<Transaction>('transactions', 'transactions');
      return all.slice(all.findIndex((each) => each.id === id) + 1);
    },

    async formatName() {
      if (formatName) return formatName;
      const formats = await live.list<Record<string, string>>('formats/supported', 'formats');
      formatName = formats.find(({ mediaType, mimeType }) => (mediaType ?? mimeType)?.includes('geopackage'))?.name;
      if (!formatName) throw new Error('The server does not list GeoPackage among its formats.');
      return formatName;
    },

    async download(id) {
      const format = { formatName: await live.formatName() };
      return prose
        ? live.call('GET', 'transactions/details', { transactionIdsList: id, ...format })
        : live.call('GET', 'transactions/export', { transactionId: id, ...format });
    },

    snapshot: async () =>
      gunzipSync(await live.call('GET', 'snapshot', { formatName: await live.formatName(), transferCoding: 'gzip' })),

    async subscribe(notifyUrl) {
      const body = await live.call('POST', 'subscribers/subscribe', { subscriberName: 'Reference ECRF', notifyUrl });
      return (JSON.parse(String(body)) as { id: string }).id;
    },

    commit: (subscriberId, transactionId) =>
      live.call('PUT', `subscribers/${encodeURIComponent(subscriberId)}/commit`, { transactionId }),
  };
}
