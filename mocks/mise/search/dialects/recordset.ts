/** Other lawful readings of the later search edition. */
import { element, toXmlDocument } from '../../../../formats/xml/index.js';
import type { Variant } from '../../../host/variant.js';
import { problem } from '../../../host/responses.js';
import { oneTrack, onValues, refusesWith } from '../../core/alterations.js';
import { RECORDSET } from '../../core/documents.js';
import { Refusal } from '../../core/refusal.js';
import { whole, XML_TYPE } from '../../core/replies.js';
import { required } from '../../core/request.js';
import { byPositionTime, dialect, onAttributes, type Alter } from '../alterations.js';

/** Knows the two ids of a track under one spelling only. */
const idsSpelled =
  (...names: string[]): Alter =>
  (reference) => ({
    readValues(call, known) {
      const isOther = (name: string): boolean => /^(record|entity)id$/i.test(name) && !names.includes(name);
      if (oneTrack(call) && [...call.url.searchParams.keys()].some(isOther)) {
        throw new Refusal('unknown-parameter', `Use ${names.join(' and ')}.`);
      }
      return reference.readValues(call, known);
    },
    locationOf: (...given) =>
      reference.locationOf(...given).replace(/(?<=&)(Record|Entity)ID(?==)/g, (name) => {
        return names.find((each) => each.toLowerCase() === name.toLowerCase()) ?? name;
      }),
  });

const opaqueLinks: Alter = (reference) => ({
  nextQueryOf(...given) {
    const url = reference.nextQueryOf(...given);
    return new URL(`?page=${Buffer.from(url.search.slice(1)).toString('base64url')}`, url);
  },
  answer(call) {
    const token = call.url.searchParams.get('page');
    const url = token && URL.parse(`?${Buffer.from(token, 'base64url').toString()}`, call.url.href);
    return reference.answer(url ? { ...call, url } : call);
  },
});

export const recordsetDialects: Variant[] = [
  dialect('pages-of-100', 'A page has at most 100 records.', () => ({ pageSize: () => 100 })),
  dialect('pages-by-position-time', "A search selects and pages by each record's latest position.", byPositionTime),
  dialect('next-query-is-opaque', 'nextQuery carries the query inside one token.', opaqueLinks),
  dialect(
    'next-query-is-relative',
    'query and nextQuery have no scheme or host.',
    onAttributes((attributes, { url: { origin } }) => ({
      ...attributes,
      query: attributes.query?.slice(origin.length),
      nextQuery: attributes.nextQuery?.slice(origin.length),
    })),
  ),
  dialect(
    'pages-have-no-range',
    'pageStart and pageEnd are left out, as in the example.',
    onAttributes(({ pageStart, pageEnd, ...others }) => others),
  ),
  dialect('box-overrides-eid', 'With a box, eid is dropped like any term.', (reference) => ({
    governing: (criteria) =>
      reference
        .governing(criteria)
        .filter(({ kind }) => kind !== 'provider' || criteria.every((each) => each.kind !== 'box')),
  })),
  dialect(
    'half-a-period-is-refused',
    'start and end come together or not at all.',
    onValues('search', (values) => {
      if ((values.start ?? values.end) && !values.nextTime) for (const name of ['start', 'end']) required(values, name);
      return values;
    }),
  ),
  dialect('recordset-has-no-retrieve', 'There is no retrieve operation.', () => ({
    retrieve: () => problem(404, 'Not found.'),
  })),
  dialect(
    'unknown-track-is-empty',
    'A track that does not exist is an empty recordset.',
    refusesWith(oneTrack, ['no-such-record'], () =>
      whole(toXmlDocument(element(RECORDSET, { pageElements: 0 })), XML_TYPE),
    ),
  ),
  ...Object.entries({ table: ['recordID', 'entityID'], example: ['recordid', 'entityid'] }).map(([where, names]) => ({
    ...dialect(
      `track-ids-as-in-the-${where}`,
      `A track is asked for by ${names.join(' and ')} only.`,
      idsSpelled(...names),
    ),
    choice: 'track ids',
  })),
];
