/** Faults in which transactions the client asks for, and how it applies them. */
import type { Variant } from '../../../host/variant.js';
import { fault, fromNotifications, inOneRequest, prose } from '../alterations.js';
import type { Query } from '../reference/api.js';

const sequenceFaults: Variant[] = [
  fault('compares-ids-as-text', 'copy.catches-up', 'Takes 100 to be earlier than 99.', (reference) => ({
    pending: async (progress) => (await reference.pending(progress)).filter(({ id }) => id > (progress.last ?? '')),
  })),
  fault('reads-one-page', 'paging.to-the-end', 'Reads only the first page of a list.', (_, live) => ({
    list: async <Item>(path: string, member: string, query: Query = {}) =>
      (await live.page<Item>(path, member, query)).items,
  })),
  fault('pages-overshoot', 'paging.to-the-end', 'Starts each later page one item too far on.', (reference) => ({
    page: (path, member, query) =>
      reference.page(path, member, { ...query, start: query.start === '1' ? '1' : `${Number(query.start) + 1}` }),
  })),
  fault('ends-when-idle', 'notify.followed', 'Catches up once, and ends instead of waiting to be notified.', () => ({
    notified: () => Promise.reject(new Error('There is nothing left to do.')),
  })),
  fault('applies-newest-first', 'sequence.kept', 'Works through a backlog from its end.', (_, live) => ({
    async catchUp(progress) {
      const pending = await live.pending(progress);
      for (const { id } of pending.toReversed()) await live.take(id, progress);
      progress.last = pending.at(-1)?.id ?? progress.last;
    },
  })),
  fault(
    'takes-only-what-is-announced',
    'sequence.after-a-jump',
    'Takes a jump in the announced identifiers for a gap.',
    fromNotifications((announced, last) =>
      announced.filter((each) => BigInt(each.id) > last && each.operationsCount !== 0),
    ),
  ),
  fault(
    'applies-a-repeat',
    'notify.repeats',
    'Applies whatever is announced, even a transaction that it has.',
    fromNotifications((announced) => announced),
  ),
  fault('ids-are-floats', 'sequence.64-bit', 'Keeps its place as a floating-point number.', (reference) => ({
    download: (id) => reference.download(String(Number(id))),
  })),
  fault('never-retries', 'errors.retried', 'Gives up at the first 454.', () => ({ attempts: () => 1 })),
  fault('keeps-deleted-features', 'copy.geopackage', 'Does not read the marker of a feature.', (reference) => ({
    change: (addresses, feature) => reference.change(addresses, { ...feature, TransactionType: null }),
  })),
  fault('drops-updates', 'copy.geopackage', 'Leaves a feature that it has as it is.', (reference) => ({
    change: (addresses, feature) => void (feature.TransactionType === 'Update' || reference.change(addresses, feature)),
  })),
];

const gapFaults: Variant[] = [
  fault('fails-on-a-zero-count', 'sequence.survives-gaps', 'Takes a count of zero for corrupt data.', () => ({
    isGap({ id, operationsCount }) {
      if (operationsCount === 0) throw new Error(`Transaction ${id} is empty.`);
      return false;
    },
  })),
  fault(
    'stops-at-a-missing-id',
    'sequence.survives-gaps',
    'Goes on only while the next number is listed.',
    (reference) => ({
      transactionsAfter: async (last) =>
        (await reference.transactionsAfter(last)).filter(
          ({ id }, index) => last === null || BigInt(id) === BigInt(last) + BigInt(index + 1),
        ),
    }),
  ),
  fault('applies-gaps', 'gaps.ignored', 'Treats a gap as any other transaction.', () => ({ isGap: () => false })),
  fault('commits-gaps', 'gaps.ignored', 'Downloads no gap, but commits it.', (reference, live) => ({
    async catchUp(progress) {
      for (const each of await live.transactionsAfter(progress.last)) {
        if (!reference.isGap(each)) await live.take(each.id, progress);
        else if (progress.subscriberId) await live.commit(progress.subscriberId, each.id);
      }
    },
  })),
  fault(
    'range-spans-a-gap',
    'gaps.not-requested',
    'Asks for a backlog as one range, from its first identifier to its last.',
    inOneRequest((ids) => `${ids[0]}:${ids.at(-1)}`),
  ),
].map(prose);

const requestFaults: Variant[] = [
  fault('counts-from-zero', 'requests.well-formed', 'Counts start from 0.', (reference) => ({
    page: (path, member, query) => reference.page(path, member, { ...query, start: `${Number(query.start) - 1}` }),
  })),
  fault('commit-is-a-post', 'requests.well-formed', 'Commits with POST.', (reference) => ({
    call: (method, path, query) => reference.call(method === 'PUT' ? 'POST' : method, path, query),
  })),
  fault('assumes-the-format-name', 'formats.listed-name', 'Never reads the list of formats.', () => ({
    formatName: () => Promise.resolve('GeoPackage'),
  })),
  fault(
    'commits-before-downloading',
    'commit.truthful',
    'Commits a transaction on hearing of it.',
    (reference, live) => ({
      async take(id, progress) {
        if (progress.subscriberId) await live.commit(progress.subscriberId, id);
        await reference.take(id, progress);
      },
    }),
  ),
  fault(
    'commits-a-failed-download',
    'commit.truthful',
    'Commits even when the download failed.',
    (reference, live) => ({
      attempts: () => 1,
      take: (id, progress) =>
        reference.take(id, progress).catch(async () => {
          progress.last = id;
          if (progress.subscriberId) await live.commit(progress.subscriberId, id);
        }),
    }),
  ),
  fault('never-commits', 'commit.each', 'Tells the server of nothing that it has applied.', () => ({
    commit: () => Promise.resolve(),
  })),
  fault(
    'commits-newest-first',
    'commit.in-order',
    'Applies a batch in order, and commits it backwards.',
    (reference) => {
      const stack: [string, string][] = [];
      return {
        commit: (...commit) => Promise.resolve(stack.push(commit)),
        async catchUp(progress) {
          await reference.catchUp(progress);
          for (const commit of stack.splice(0).reverse()) await reference.commit(...commit);
        },
      };
    },
  ),
];

export const transactionFaults = [sequenceFaults, gapFaults, requestFaults].flat();
