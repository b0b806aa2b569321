import { HOUR } from '../../../../formats/time.js';
import type { Variant } from '../../../host/variant.js';
import { problem } from '../../../host/responses.js';
import { dialect, onJson, onQuery, onTransaction, prose, refusesWith, together } from '../alterations.js';
import { refuse } from '../reference/refusal.js';

const BEYOND_FLOATS = 2n ** 63n + 10n ** 6n;

/** A multiplicative hash, so that the identifiers neither repeat nor sort. */
const scrambled = (number: number): string => (Math.imul(number, 0x9e3779b1) >>> 0).toString(16).padStart(8, '0');

export const apiDialects: Variant[] = [
  dialect('ids-are-64-bit', 'Has identifiers beyond 2^63, which a float cannot tell apart.', () => ({
    idOf: ({ number }) => String(BEYOND_FLOATS + BigInt(number)),
  })),
  dialect('ids-are-opaque', 'Has identifiers that are not numbers, and are ordered only by the list.', () => ({
    idOf: ({ number }) => `tx-${scrambled(number)}`,
  })),
  dialect('ids-are-padded', 'Writes identifiers with leading zeros.', () => ({
    idOf: ({ number }) => String(number).padStart(10, '0'),
  })),
  prose(
    dialect('history-has-no-gap', 'Has a history with no gapped identifier.', () => ({ samplesHaveGap: () => false })),
  ),
  prose(
    dialect('paths-have-v1', 'Puts v1 before the paths, as the OpenAPI text does.', () => ({ prefix: () => 'v1/' })),
  ),
  dialect(
    'dates-have-an-offset',
    'Writes transactionDate in local time, with its offset.',
    onTransaction((_, { at }) => ({ transactionDate: new Date(at - 6 * HOUR).toISOString().replace('Z', '-06:00') })),
  ),
  dialect(
    'json-has-more-members',
    'Adds members of its own, and a charset to the media type.',
    together(
      onJson(undefined, (body) => ({ server: 'si-1', ...body })),
      onTransaction(() => ({ provider: 'county' })),
      (reference) => ({
        json(body, call) {
          const response = reference.json(body, call);
          response.headers.set('Content-Type', 'application/json; charset=utf-8');
          return response;
        },
      }),
    ),
  ),
  prose(
    dialect('format-has-mime-type', 'Calls the media type of a format mimeType.', (reference) => ({
      describeFormat(format) {
        const { mediaType: mimeType, ...rest } = reference.describeFormat(format);
        return { ...rest, mimeType };
      },
    })),
  ),
  dialect('pages-are-small', 'Sends at most three items in a page.', () => ({ largestPage: () => 3 })),
  dialect('past-the-end-is-refused', 'Refuses a start beyond the last item.', (reference, live) => ({
    page: (all, call) =>
      live.paging(call).start > Math.max(all.length, 1)
        ? refuse('bad-parameter', 'start is beyond the last item.')
        : reference.page(all, call),
  })),
  dialect(
    'bad-parameters-are-400',
    'Answers 400 for a bad or missing parameter.',
    refusesWith(400, 'bad-parameter', 'missing-parameter'),
  ),
  dialect(
    'bad-parameters-are-422',
    'Answers 422 for a bad or missing parameter.',
    refusesWith(422, 'bad-parameter', 'missing-parameter'),
  ),
  dialect(
    'strangers-get-401',
    'Answers 401 to a client without a good certificate.',
    refusesWith(401, 'unauthenticated'),
  ),
  dialect(
    'strangers-are-cut-off',
    'Drops the connection of a client without a good certificate, as a TLS 1.3 server does when it fails the handshake.',
    (reference) => ({
      async serve(request, connection) {
        if (!connection.drop || connection.client?.trusted) return reference.serve(request, connection);
        connection.drop();
        return problem(403, 'The connection was dropped.');
      },
    }),
  ),

  dialect(
    'not-committed-starts-at-subscribing',
    'Lists as not committed only what happened since the client subscribed.',
    (reference) => ({
      outstandingFor: (subscriber) =>
        reference.outstandingFor(subscriber).filter(({ number }) => number > subscriber.joined),
    }),
  ),
  prose(
    dialect('not-committed-lists-gaps', 'Lists gapped identifiers as not committed.', (_, live) => ({
      outstandingFor(subscriber) {
        const commits = live.commitsOf(subscriber);
        return live.log().filter(({ number }) => !commits.has(number));
      },
    })),
  ),
  prose(
    dialect(
      'subscriptions-are-short',
      'Grants ten minutes at most, whatever is asked for.',
      onQuery((query, { endpoint }) => {
        const expiry = query.get('expiry') ?? '600';
        if (endpoint === 'subscribe' && /^\d+$/.test(expiry))
          query.set('expiry', String(Math.min(Number(expiry), 600)));
      }),
    ),
  ),

  dialect(
    'notification-is-an-array-of-objects',
    'Announces all that is waiting as an array of objects.',
    (_, live) => ({
      nextBatch: (queue) => queue,
      notificationBody: (batch) => JSON.stringify(batch.map((each) => live.announcement(each))),
    }),
  ),
  dialect(
    'notification-is-an-array-of-ids',
    "Announces all that is waiting as an array of identifiers, like the text's example.",
    (_, live) => ({
      nextBatch: (queue) => queue,
      notificationBody: (batch) => JSON.stringify(batch.map((each) => live.idOf(each))),
    }),
  ),
  dialect('notification-has-id-and-count', 'Calls the members of a notification id and count.', (reference) => ({
    announcement(transaction) {
      const { transactionId: id, operationsCount: count } = reference.announcement(transaction);
      return { id, count };
    },
  })),
  dialect('hmac-is-base64', 'Sends the HMAC in base64, under another header.', (reference) => ({
    signatureHeaders(body, secret) {
      const [signature = ''] = Object.values(reference.signatureHeaders(body, secret));
      return { 'X-SI-Hmac': Buffer.from(signature.replace('sha256=', ''), 'hex').toString('base64') };
    },
  })),
];
