/** JSON, parameters and paging, which every operation shares. */
import type { Variant } from '../../../host/variant.js';
import {
  fault,
  inBoth,
  onJson,
  onQuery,
  onTransaction,
  openapi,
  prose,
  refusesWith,
  unlessRefused,
  type Alter,
} from '../alterations.js';
import { isGap, type Endpoint } from '../reference/model.js';
import { GEOPACKAGE } from '../reference/offers.js';
import type { Page } from '../reference/parameters.js';

const LISTS: [name: string, endpoint: Endpoint][] = [
  ['transactions', 'transactions'],
  ['since', 'since'],
  ['committed', 'committed'],
  ['not-committed', 'notCommitted'],
  ['formats', 'formats'],
  ['codings', 'codings'],
];

const onPage =
  (edit: <Item>(page: Page<Item>, all: readonly Item[]) => Page<Item>): Alter =>
  (reference) => ({ page: (all, call) => edit(reference.page(all, call), all) });

const fillsInParameters = onQuery((query, _call, live) => {
  const newest = live.log().findLast((each) => !isGap(each));
  const id = newest ? live.idOf(newest) : '';
  const defaults = {
    subscriberName: 'unnamed',
    transactionId: id,
    transactionIdsList: id,
    timeLapse: '0',
    formatName: GEOPACKAGE.name,
    transferCoding: 'identity',
  };
  for (const [name, value] of Object.entries(defaults)) if (!query.has(name)) query.set(name, value);
});

export const apiFaults: Variant[] = [
  fault(
    'versions-is-empty',
    'versions.listed',
    'Lists no version.',
    onJson('versions', () => ({ versions: [] })),
  ),
  fault(
    'versions-are-strings',
    'json.schema',
    'Gives each version as text, such as "1.0".',
    onJson('versions', () => ({ versions: ['1.0'] })),
  ),
  fault(
    'ids-are-json-numbers',
    'json.schema',
    'Writes transaction identifiers as numbers.',
    onTransaction((_, { number }) => ({ id: number })),
  ),
  fault(
    'dates-have-no-zone',
    'json.schema',
    "Writes transactionDate in SQL's form, with no T and no zone.",
    onTransaction(({ transactionDate }) => ({
      transactionDate: String(transactionDate).slice(0, 19).replace('T', ' '),
    })),
  ),
  openapi(
    fault(
      'modified-items-are-names',
      'json.schema',
      'Lists only the names of the modified items.',
      onTransaction((_, { items }) => ({ modifiedItems: items.map(({ itemName }) => itemName) })),
    ),
  ),
  fault(
    'counts-are-strings',
    'json.schema',
    'Writes count as text.',
    onJson(undefined, (body) => ('count' in body ? { ...body, count: String(body.count) } : body)),
  ),
  fault(
    'subscriber-lacks-its-url',
    'json.schema',
    'Calls the url of a subscriber notifyUrl.',
    onJson('subscribe', ({ url, ...rest }) => ({ ...rest, notifyUrl: url })),
  ),
  ...inBoth(
    fault('json-is-sent-as-text', 'json.media-type', 'Sends JSON as text/plain.', () => ({
      json: (body) => new Response(JSON.stringify(body), { headers: { 'Content-Type': 'text/plain' } }),
    })),
  ),

  ...inBoth(
    fault(
      'mandatory-parameters-have-defaults',
      'parameters.required',
      'Makes up a value for a mandatory parameter that is missing.',
      fillsInParameters,
    ),
  ),
  ...inBoth(
    fault(
      'bad-numbers-are-ignored',
      'parameters.typed',
      'Uses a default in place of a number that it cannot read.',
      (reference) => ({
        integer: (text, name, least) =>
          unlessRefused(
            () => reference.integer(text, name, least),
            () => 100,
            'bad-parameter',
          ),
      }),
    ),
  ),
  fault('start-1-is-refused', 'parameters.boundaries', 'Treats the least start as exclusive.', (reference) => ({
    integer: (text, name, least) => reference.integer(text, name, name === 'start' ? least + 1 : least),
  })),
  fault(
    'greatest-limit-overflows',
    'parameters.boundaries',
    'Adds start and limit in 32 bits, so the greatest limit gives no items.',
    (reference) => ({
      paging(call) {
        const paging = reference.paging(call);
        return ((paging.start + Number(call.query.get('limit'))) | 0) < 0 ? { ...paging, limit: 0 } : paging;
      },
    }),
  ),
  ...inBoth(
    fault(
      'bad-parameters-are-500',
      'statuses.declared',
      'Lets a bad parameter end in a 500.',
      refusesWith(500, 'missing-parameter', 'bad-parameter', 'not-found', 'unknown-transaction'),
    ),
  ),

  fault(
    'limit-is-ignored',
    'paging.limit',
    'Sends a whole page whatever the limit.',
    onQuery((query) => query.delete('limit')),
  ),
  fault('limit-is-inclusive', 'paging.limit', 'Sends one item more than the limit.', (reference) => ({
    paging: (call) => ({ ...reference.paging(call), limit: reference.paging(call).limit + 1 }),
  })),
  ...LISTS.map(([name, endpoint]) =>
    fault(
      `${name}-start-is-0-based`,
      'paging.start',
      `Counts start from 0 in the ${name.replace('-', ' ')} list.`,
      (reference) => ({
        paging(call) {
          const paging = reference.paging(call);
          return call.endpoint === endpoint && call.query.has('start')
            ? { ...paging, start: paging.start + 1 }
            : paging;
        },
      }),
    ),
  ).map((each) => (each.id.startsWith('codings') ? prose(each) : each)),
  fault('start-is-a-page-number', 'paging.start', 'Takes start as the number of a page.', (reference) => ({
    paging(call) {
      const { start, limit } = reference.paging(call);
      return { start: (start - 1) * limit + 1, limit };
    },
  })),
  fault(
    'count-is-the-total',
    'paging.count',
    'Gives the total in count.',
    onPage((page) => ({ ...page, count: page.totalCount })),
  ),
  fault(
    'total-is-the-page',
    'paging.total-count',
    "Gives the page's length in totalCount.",
    onPage((page) => ({ ...page, totalCount: page.count })),
  ),
  fault(
    'past-the-end-repeats-the-last',
    'paging.past-the-end',
    'Moves a start beyond the end back to the last item.',
    onPage((page, all) => (page.count > 0 || all.length === 0 ? page : { ...page, count: 1, items: all.slice(-1) })),
  ),
];
