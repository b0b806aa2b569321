import { withChoices, type Variant } from '../../host/variant.js';
import { challenged } from '../alterations.js';
import { dialect, inAddress, inSearchUrl } from './alterations.js';

const all = [
  dialect('credentials-on-challenge', 'Authorization is sent only after a 401.', challenged),
  dialect('retrieves-at-once', 'The records of a feed are retrieved side by side.', (_, live) => ({
    retrieveEach: async (entries, scope) =>
      (await Promise.all(entries.map(({ link }) => live.retrieve(link, scope)))).flat(),
  })),
  dialect('reads-the-documentation', 'Each step starts with a look at the documentation.', (reference, live) => ({
    carryOut: (step) => live.get(`search/${step.type}/documentation`).then(() => reference.carryOut(step)),
  })),
  dialect('searches-twice', 'Each search is sent twice at once.', (reference) => ({
    async get(address) {
      if (!String(address).startsWith('search/')) return reference.get(address);
      return (await Promise.all([reference.get(address), reference.get(address)]))[1];
    },
  })),
  dialect(
    'spelled-as-in-examples',
    'Searches say track, llon and scope.',
    inSearchUrl((url) => url.replace('/pos?', '/track?').replace('llng=', 'llon=').replace('Scope=', 'scope=')),
  ),
  dialect(
    'plus-for-space',
    'A space is sent as a plus sign.',
    inSearchUrl((url) => url.replaceAll('%20', '+')),
  ),
  dialect(
    'lower-case-escapes',
    'Percent-escapes are in lower case.',
    inAddress((url) => url.replace(/%[\dA-F]{2}/g, (escape) => escape.toLowerCase())),
  ),
  dialect('times-without-zone', 'Times are in GMT and do not say so.', (reference) => ({
    timeOf: (local) => reference.timeOf(local).replace('Z', ''),
  })),
  dialect('times-with-fractions', 'Times have seven fractional digits.', (reference) => ({
    timeOf: (local) => reference.timeOf(local).replace('Z', '.0000000Z'),
  })),
  dialect('narrows-the-box', 'After a 413, only the northern half of the box is searched.', () => ({
    narrow: ({ box, ...rest }) => (box ? [{ ...rest, box: { ...box, south: (box.north + box.south) / 2 } }] : []),
  })),
  dialect('narrows-by-criteria', 'After a 413, one more parameter is added.', () => ({
    narrow(search) {
      const [name, value] = search.parameters.num ? ['VesselNationalFlag', 'USA'] : ['num', '1'];
      return [{ ...search, parameters: { ...search.parameters, [name]: value } }];
    },
  })),
];

export const dialects: Variant[] = withChoices(all, { times: /^times-/, narrowing: /^narrows-/ });
