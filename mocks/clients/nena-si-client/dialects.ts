import type { TLSSocket } from 'node:tls';
import { withChoices, type Variant } from '../../host/variant.js';
import { dialect, inOneRequest, polling, prose } from './alterations.js';
import type { Transaction } from './reference/api.js';

/** Such as 96:97;99:103. */
function asRanges(ids: string[]): string {
  const firsts = ids.filter((id) => !ids.includes(String(BigInt(id) - 1n)));
  const lasts = ids.filter((id) => !ids.includes(String(BigInt(id) + 1n)));
  return firsts.map((first, index) => `${first}:${lasts[index]}`).join(';');
}

const all: Variant[] = [
  prose(
    dialect(
      'fetches-a-list',
      'Asks for a backlog in one request, as a list.',
      inOneRequest((ids) => ids.join(';')),
    ),
  ),
  prose(
    dialect('fetches-ranges', 'Asks for a backlog in one request, as ranges around the gaps.', inOneRequest(asRanges)),
  ),
  prose(
    dialect('fetches-by-path', 'Asks for each package at transactions/ID.', (_, live) => ({
      download: (id) => live.call('GET', `transactions/${id}`),
    })),
  ),
  prose(
    dialect(
      'fetches-snapshots',
      'Takes a new snapshot for any change, and commits the newest transaction.',
      (_, live) => ({
        async catchUp(progress) {
          const newest = (await live.pending(progress)).at(-1)?.id;
          if (newest === undefined) return;
          await live.apply(await live.snapshot());
          progress.last = newest;
          if (progress.subscriberId) await live.commit(progress.subscriberId, newest);
        },
      }),
    ),
  ),
  dialect(
    'fetches-in-parallel',
    'Downloads a backlog all at once, newest first, and applies it in order.',
    (reference, live) => {
      const ready = new Map<string, Buffer>();
      return {
        async pending(progress) {
          const pending = await reference.pending(progress);
          await live.formatName();
          await Promise.all(pending.toReversed().map(async ({ id }) => ready.set(id, await reference.download(id))));
          return pending;
        },
        download: async (id) => ready.get(id) ?? reference.download(id),
      };
    },
  ),
  {
    ...dialect('fetches-from-an-id', 'Asks for a backlog with export/from.', (_, live) => ({
      async catchUp(progress) {
        const ids = (await live.pending(progress)).map(({ id }) => id);
        const [transactionId] = ids;
        if (transactionId === undefined) return;
        const query = { transactionId, formatName: await live.formatName() };
        await live.apply(await live.call('GET', 'transactions/export/from', query), ...ids);
        progress.last = ids.at(-1) ?? null;
        if (progress.subscriberId) for (const id of ids) await live.commit(progress.subscriberId, id);
      },
    })),
    profiles: ['openapi'],
  },
  dialect(
    'lists-not-committed',
    'Asks the server what it has not committed, once it has subscribed.',
    (reference, live) => ({
      async pending(progress) {
        if (!progress.subscriberId) return reference.pending(progress);
        const open = await live.list<Transaction>(`subscribers/${progress.subscriberId}/notCommitted`, 'transactions');
        return open.filter((each) => BigInt(each.id) > BigInt(progress.last ?? 0) && !live.isGap(each));
      },
    }),
  ),
  dialect('pages-by-two', 'Sets a small limit of its own.', (reference) => ({
    page: (path, member, query) => reference.page(path, member, { ...query, limit: '2' }),
  })),
  dialect('replays-the-history', 'Fills an empty copy from the transactions, with no snapshot.', () => ({
    load: () => Promise.resolve(),
  })),
  dialect('commits-twice', 'Repeats each commit.', (reference) => ({
    commit: (...commit) => reference.commit(...commit).then(() => reference.commit(...commit)),
  })),
  dialect('polls', 'Accepts notifications, but reads the list on a timer.', polling),
  dialect('endpoint-answers-403', 'Lets a stranger finish the handshake, and refuses it with 403.', (reference) => ({
    endpointTls: async () => ({ ...(await reference.endpointTls()), rejectUnauthorized: false }),
    receive: (body, request) => ((request.socket as TLSSocket).authorized ? reference.receive(body, request) : 403),
  })),
  dialect('endpoint-is-busy-at-first', 'Answers 503 to its first notification, and 204 to the others.', (reference) => {
    let count = 0;
    return {
      async receive(body, request) {
        if (count++ === 0) return 503;
        const status = await reference.receive(body, request);
        return status === 200 ? 204 : status;
      },
    };
  }),
  dialect('asks-with-head-first', 'Sends a HEAD before each GET.', (reference) => ({
    async exchange(outgoing) {
      if (outgoing.method === 'GET') await reference.exchange({ ...outgoing, method: 'HEAD' });
      return reference.exchange(outgoing);
    },
  })),
  dialect('looks-around', 'Reads Versions, and tries a path that the server does not have.', (reference, live) => ({
    async perform() {
      for (const url of ['Versions', 'v2/transactions']) await live.exchange({ url });
      return reference.perform();
    },
  })),
];

export const dialects = withChoices(all, { fetching: /^fetches-/ });
