/** Faults in which the policy is right, but one way of reading does not apply it. */
import { RECORDSET_EDITION } from '../../../../formats/mise/profiles.js';
import type { Variant } from '../../../host/variant.js';
import { INDICATORS, type Account } from '../../core/accounts.js';
import { among, oneTrack, tracksInBox, type Calls } from '../../core/alterations.js';
import { fault, type Alter } from '../alterations.js';

const mentions =
  (pattern: RegExp): Calls =>
  (call) =>
    call.operation === 'search' && pattern.test(call.url.search);
const asKml: Calls = ({ headers }) => headers.get('accept')?.includes('kml') === true;

export const asEverybody = (caller: Account): Account => ({
  ...caller,
  indicators: INDICATORS,
  nation: 'USA',
  onBehalfOf: { indicators: INDICATORS, nations: ['USA'] },
});
const asTheSystem = (caller: Account): Account => ({
  ...caller,
  onBehalfOf: { indicators: caller.indicators, nations: [caller.nation] },
});
const ofNoNation = (caller: Account): Account => ({
  ...caller,
  nation: 'USA',
  onBehalfOf: { indicators: caller.onBehalfOf?.indicators ?? [], nations: ['USA'] },
});

const reads =
  (calls: Calls, as: (caller: Account) => Account): Alter =>
  (reference) => ({
    authenticate: (call) => (among(calls, call) ? as(reference.authenticate(call)) : reference.authenticate(call)),
  });

export const leakFaults: Variant[] = [
  fault(
    'box-search-is-unguarded',
    'policy.search',
    'A search by box skips the policy.',
    reads(mentions(/ulat=/), asEverybody),
  ),
  fault('kml-is-unguarded', 'policy.kml', 'KML skips the policy.', reads(asKml, asEverybody)),
  fault(
    'retrieve-ignores-the-user',
    'policy.retrieve',
    'Retrieve judges the system only.',
    reads('retrieve', asTheSystem),
  ),
  fault(
    'track-ignores-nations',
    'policy.track',
    'positSearch by id judges indicators only.',
    reads(oneTrack, ofNoNation),
  ),
  fault(
    'whole-track-is-unguarded',
    'policy.track',
    'positSearch by id skips the policy when it has no period.',
    reads((call) => among(oneTrack, call) && !call.url.searchParams.has('start'), asEverybody),
  ),
  fault(
    'position-search-ignores-the-user',
    'policy.positions',
    'positSearch by box judges the system only.',
    reads(tracksInBox, asTheSystem),
  ),
  {
    ...fault(
      'later-pages-are-unguarded',
      'policy.later-pages',
      'Only the first page is filtered.',
      reads(mentions(/nextTime=/), asEverybody),
    ),
    profiles: RECORDSET_EDITION,
  },
];
